/* What the parts of the MoonSound plugin share. */
#ifndef MOONSOUND_INSTANCE_H
#define MOONSOUND_INSTANCE_H

#include "plugin/extensions.h"
#include "plugin/moonsound/checker.h"
#include "plugin/moonsound/explain.h"
#include "plugin/rom.h"
#include "plugin/timebase.h"

#define MOONSOUND_BASE "C4,7E"

/* The two wave ports come first. */
enum { MOONSOUND_PORTS = 6, FIRST_FM_PORT = 2 };

struct msx_instance {
    timebase time;
    opl4 *chip;
    msx_port ports[MOONSOUND_PORTS];
    checker checker;

    plugin_rom rom;
    size_t sram_size;
    uint8_t sram[];
};

extern const msx_port moonsound_default_ports[MOONSOUND_PORTS];

bool moonsound_place_ports(const char *base, msx_port ports[MOONSOUND_PORTS], msx_error *error);

static inline bool moonsound_decode(const msx_instance *self, uint8_t port, opl4_address *address)
{
    bool fm = (port & ~3) == self->ports[FIRST_FM_PORT].number;
    *address = (opl4_address)(fm ? port & 3 : OPL4_WAVE_SELECT + (port & 1));
    return fm || (port & ~1) == self->ports[0].number;
}

#endif
