#include "drivers/driver.h"

#include "drivers/basic/basic.h"
#include "drivers/trace/trace.h"
#include "drivers/vgm/vgm.h"
#include "util/error.h"

const msx_warning_tag driver_timer_irq_tag = {DRIVER_TIMER_IRQ, false};

/* The trace driver takes any text, so it comes last. */
static const driver *const drivers[] = {&vgm_driver, &basic_driver, &trace_driver, NULL};

const driver *driver_for(const input *source, msx_error *error)
{
    size_t size;
    const uint8_t *head = input_head(source, &size);
    for (const driver *const *candidate = drivers; *candidate; candidate++)
        if ((*candidate)->recognise(head, size))
            return *candidate;
    error_set(error, "this is binary data; give a trace, an MSX-BASIC program or a VGM log");
    return NULL;
}
