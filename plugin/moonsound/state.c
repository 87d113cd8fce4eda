/* The MoonSound's saved state: which ROM it had, the chip, and the SRAM. */
#include <stdio.h>
#include <string.h>

#include "plugin/config.h"
#include "plugin/moonsound/instance.h"
#include "plugin/moonsound/memory_map.h"
#include "plugin/state_frame.h"

enum {
    FORMAT_VERSION = 1,
    ROM_CRC_AT = STATE_HEADER_SIZE,
    SRAM_SIZE_AT = ROM_CRC_AT + 4,
    HAS_ROM_AT = SRAM_SIZE_AT + 4,
    CHIP_AT = HAS_ROM_AT + 2,
    SRAM_AT = CHIP_AT + OPL4_STATE_SIZE,
};

_Static_assert(SRAM_AT % 4 == 0, "the checksum takes whole words");

static size_t state_size(const msx_instance *self)
{
    return SRAM_AT + self->sram_size + STATE_CHECKSUM_SIZE;
}

static uint32_t rom_crc(msx_instance *self)
{
    if (self->rom && !self->rom_is_hashed)
        self->rom_crc = state_crc32(self->rom, MOONSOUND_ROM_SIZE);
    self->rom_is_hashed = true;
    return self->rom_crc;
}

static size_t save(msx_instance *self, msx_ticks now, uint8_t *state, size_t capacity)
{
    size_t size = state_size(self);
    if (capacity < size)
        return 0;
    state_put(state + ROM_CRC_AT, rom_crc(self), 4);
    state_put(state + SRAM_SIZE_AT, self->sram_size, 4);
    state_put(state + HAS_ROM_AT, self->rom != NULL, 2);
    opl4_save(self->chip, timebase_advance(&self->time, now), state + CHIP_AT);
    memcpy(state + SRAM_AT, self->sram, self->sram_size);
    state_seal(msx_plugin_entry()->name,
               (state_header){FORMAT_VERSION, self->time.latest, self->time.tick_rate}, state,
               size);
    return size;
}

typedef struct rom_name {
    char text[40];
} rom_name;

static rom_name name_rom(bool present, uint32_t crc)
{
    rom_name name = {"no ROM"};
    if (present)
        snprintf(name.text, sizeof name.text, "the ROM with CRC-32 %08lx", (unsigned long)crc);
    return name;
}

static bool fits(msx_instance *self, const uint8_t *state, size_t size, msx_error *error)
{
    if (size < SRAM_AT ||
        size != SRAM_AT + state_get(state + SRAM_SIZE_AT, 4) + STATE_CHECKSUM_SIZE)
        return config_fail(error, "the state is damaged: its parts do not add up to its size");
    if (size != state_size(self))
        return config_fail(error, "the state has %zu KiB of SRAM, but this cartridge has %zu",
                           (size - SRAM_AT) / 1024, self->sram_size / 1024);

    rom_name then =
        name_rom(state_get(state + HAS_ROM_AT, 2), (uint32_t)state_get(state + ROM_CRC_AT, 4));
    rom_name present = name_rom(self->rom, rom_crc(self));
    return !strcmp(then.text, present.text) ||
           config_fail(error, "the state was saved with %s, but this cartridge has %s", then.text,
                       present.text);
}

static bool load(msx_instance *self, const uint8_t *state, size_t size, msx_ticks *now,
                 msx_error *error)
{
    state_header header = {.version = FORMAT_VERSION};
    if (!state_open(msx_plugin_entry()->name, &header, state, size, error) ||
        !fits(self, state, size, error))
        return false;
    timebase then = timebase_make(header.tick_rate, OPL4_CLOCK);
    uint64_t cycle = timebase_cycle(&then, header.time);
    msx_ticks tick = header.tick_rate == self->time.tick_rate
                         ? header.time
                         : timebase_first_tick(&self->time, cycle);
    if (tick == MSX_NEVER || cycle == TIMEBASE_LAST_CYCLE)
        return config_fail(error, "the state's time is beyond what this host can count");
    const char *out_of_range = opl4_load(self->chip, cycle, state + CHIP_AT);
    if (out_of_range)
        return config_fail(error, "the state is damaged: %s is out of range", out_of_range);

    checker_restart(self);
    memcpy(self->sram, state + SRAM_AT, self->sram_size);
    *now = self->time.latest = tick;
    return true;
}

const msx_state_extension moonsound_states = {state_size, save, load};
