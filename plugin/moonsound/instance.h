/* What the parts of the MoonSound plugin share. */
#ifndef MOONSOUND_INSTANCE_H
#define MOONSOUND_INSTANCE_H

#include "opl4/opl4.h"
#include "plugin/timebase.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { WAVE_PORTS = 0x7E, FM_PORTS = 0xC4 };

struct msx_instance {
    timebase time;
    opl4 *chip;
    void (*rom_played)(void *context, const char *key); /* NULL once it has been called */
    void *context;

    const uint8_t *rom; /* NULL if the host gave none */
    bool rom_is_hashed; /* not until a state needs it */
    uint32_t rom_crc;
    size_t sram_size;
    uint8_t sram[];
};

extern const msx_state_extension moonsound_states;
extern const msx_voices_extension moonsound_voices;
extern const msx_registers_extension moonsound_registers;

#endif
