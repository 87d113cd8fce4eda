#include "drivers/driver.h"

#include "drivers/basic/basic.h"
#include "drivers/trace/trace.h"
#include "drivers/vgm/vgm.h"
#include "util/error.h"

const msx_warning_tag driver_timer_irq_tag = {DRIVER_TIMER_IRQ, false};

/* The trace driver takes any text, so it comes last. */
static const driver *const drivers[] = {&vgm_driver, &basic_driver, &trace_driver, NULL};

/* Files that people may well try. */
static const struct {
    const char *start, *message;
} other_files[] = {
    {"AB", "an MSX cartridge image; run it with 'moonsound openmsx -cart FILE'"},
    {"\x1F\xA6\xDE\xBA", "an MSX tape image; run it with 'moonsound openmsx -cassetteplayer FILE'"},
    {"\xFE", "machine code for BLOAD; put it on a disk, and run that with 'moonsound openmsx'"},
    {"MThd", "a MIDI file, which needs a player for the MSX, in 'moonsound openmsx'"},
    {"RIFF", "a sound file, not a program for the cartridge"},
    {"fLaC", "a sound file, not a program for the cartridge"},
    {"OggS", "a sound file, not a program for the cartridge"},
    {"ID3", "a sound file, not a program for the cartridge"},
};

const driver *driver_for(const input *source, msx_error *error)
{
    size_t size;
    const uint8_t *head = input_head(source, &size);
    for (const driver *const *candidate = drivers; *candidate; candidate++)
        if ((*candidate)->recognise(head, size))
            return *candidate;
    for (size_t i = 0; i < sizeof other_files / sizeof *other_files; i++) {
        size_t length = strlen(other_files[i].start);
        if (size >= length && memcmp(head, other_files[i].start, length) == 0) {
            error_set(error, "this is %s", other_files[i].message);
            return NULL;
        }
    }
    error_set(error, "this is binary data; give a trace, an MSX-BASIC program or a VGM log");
    return NULL;
}
