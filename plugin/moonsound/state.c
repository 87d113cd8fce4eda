/* The MoonSound's saved state: which ROM it had, the chip, and the SRAM. */
#include <stdlib.h>
#include <string.h>

#include "plugin/moonsound/instance.h"
#include "plugin/saved_state.h"
#include "util/error.h"
#include "util/little_endian.h"

enum {
    ROM_CRC_AT = STATE_HEADER_SIZE,
    SRAM_SIZE_AT = ROM_CRC_AT + 4,
    HAS_ROM_AT = SRAM_SIZE_AT + 4,
    IS_FREE_AT = HAS_ROM_AT + 1,
    CHIP_AT = IS_FREE_AT + 1,
    SRAM_AT = CHIP_AT + OPL4_STATE_SIZE,
};

_Static_assert(SRAM_AT % 4 == 0, "the checksum takes whole words");

static size_t plain_state_size(const msx_instance *self)
{
    return SRAM_AT + self->sram_size + STATE_CHECKSUM_SIZE;
}

static size_t state_size(const msx_instance *self)
{
    return plain_state_size(self) + mixer_state_room(self->feed);
}

static size_t save(msx_instance *self, msx_ticks now, uint8_t *state, size_t capacity)
{
    if (capacity < state_size(self))
        return 0;
    little_endian_put(state + ROM_CRC_AT, 4, rom_crc(&self->rom));
    little_endian_put(state + SRAM_SIZE_AT, 4, self->sram_size);
    state[HAS_ROM_AT] = self->rom.data != NULL;
    state[IS_FREE_AT] = self->has_free_rom;
    opl4_save(self->chip, timebase_advance(&self->time, now), state + CHIP_AT);
    memcpy(state + SRAM_AT, self->sram, self->sram_size);
    return state_end_save(msx_plugin_entry()->name, &self->time, self->feed, state,
                          plain_state_size(self));
}

/* Whether a voice has a 12-bit tone of the ROM, about as long as this image's. docs/states.md has
 * the offsets. */
static bool has_tone_like(const uint8_t *rom, const uint8_t *state)
{
    enum { VOICE_SIZE = 25, FORMAT_AT = 4, END_AT = 11, ROM_HEADERS = 384, TWELVE_BITS = 1 };
    enum { VOICES_END = SRAM_AT - 2 * 32 * 4, VOICES_AT = VOICES_END - WAVE_VOICES * VOICE_SIZE };
    for (const uint8_t *voice = state + VOICES_AT; voice < state + VOICES_END;
         voice += VOICE_SIZE) {
        uint32_t header = little_endian_32(voice);
        if (header >= ROM_HEADERS * TONE_HEADER_SIZE || voice[FORMAT_AT] != TWELVE_BITS)
            continue;
        int length = 0x10000 - (rom[header + 5] << 8 | rom[header + 6]);
        if (abs(0x10000 - (int)little_endian_get(voice + END_AT, 2) - length) <= length / 64)
            return true;
    }
    return false;
}

/* Whether the state had another free ROM than this cartridge has. One from version 0.2.0 does not
 * say that its ROM was free. That shows in the CRC-32 of Debian 12's build, or else in its tones.
 */
static bool stands_in(msx_instance *self, const uint8_t *state)
{
    enum { YRW801_CRC = 0x2A9D8D43, FIRST_FREE_CRC = 0x76CD66E9 };
    uint32_t crc = little_endian_32(state + ROM_CRC_AT);
    return self->has_free_rom && crc != rom_crc(&self->rom) && crc != YRW801_CRC &&
           (state[IS_FREE_AT] || crc == FIRST_FREE_CRC || has_tone_like(self->rom.data, state));
}

static bool fits(msx_instance *self, const uint8_t *state, size_t size, msx_error *error)
{
    if (size < SRAM_AT ||
        size != SRAM_AT + little_endian_get(state + SRAM_SIZE_AT, 4) + STATE_CHECKSUM_SIZE)
        return state_refuse_size(error);
    if (size != plain_state_size(self))
        return error_set(error, "the state has %zu KiB of SRAM, but this cartridge has %zu",
                         (size - SRAM_AT) / 1024, self->sram_size / 1024);
    return stands_in(self, state) ||
           rom_is_as_saved(&self->rom, "ROM", little_endian_get(state + HAS_ROM_AT, 2),
                           (uint32_t)little_endian_get(state + ROM_CRC_AT, 4), error);
}

static const char *apply(msx_instance *self, uint64_t cycle, const uint8_t *state)
{
    const char *out_of_range = opl4_load(self->chip, cycle, state + CHIP_AT);
    if (!out_of_range) {
        if (stands_in(self, state))
            opl4_reload_rom_tones(self->chip);
        checker_restart(self);
        memcpy(self->sram, state + SRAM_AT, self->sram_size);
    }
    return out_of_range;
}

static bool load(msx_instance *self, const uint8_t *state, size_t size, msx_ticks *now,
                 msx_error *error)
{
    static const state_loader loader = {msx_plugin_entry, fits, apply};
    return state_load(&loader, self, &self->time, self->feed, state, size, now, error);
}

const msx_state_extension plugin_states = {state_size, save, load};
