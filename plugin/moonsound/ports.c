/* Where an instance's six ports are. */
#include <stdlib.h>
#include <string.h>

#include "plugin/moonsound/instance.h"
#include "util/error.h"

static const char *const status_bits[8] = {"BUSY", "LD", NULL, NULL, NULL, "FT2", "FT1", "IRQ"};

const msx_port moonsound_default_ports[MOONSOUND_PORTS] = {
    {0x7E, "wave register", NULL},
    {0x7F, "wave data", NULL},
    {0xC4, "FM register in bank 0, status", status_bits},
    {0xC5, "FM data", NULL},
    {0xC6, "FM register in bank 1, status", status_bits},
    {0xC7, "FM data", NULL},
};

bool moonsound_place_ports(const char *base, msx_port ports[MOONSOUND_PORTS], msx_error *error)
{
    static const char digits[] = "0123456789ABCDEFabcdef";
    bool well_formed =
        strspn(base, digits) == 2 && base[2] == ',' && strspn(base + 3, digits) == 2 && !base[5];
    unsigned long fm = well_formed ? strtoul(base, NULL, 16) : 0;
    unsigned long wave = well_formed ? strtoul(base + 3, NULL, 16) : 0;
    if (fm % 4 || wave % 2 || wave / 4 == fm / 4)
        return error_set(
            error,
            "'%.100s' is no base; give the first of four FM ports and of two other wave "
            "ports, each a multiple of that number, as in " MOONSOUND_BASE,
            base);
    for (unsigned i = 0; i < MOONSOUND_PORTS; i++) {
        ports[i] = moonsound_default_ports[i];
        ports[i].number = (uint8_t)(i < FIRST_FM_PORT ? wave + i : fm + i - FIRST_FM_PORT);
    }
    return true;
}
