/* The saved state: which model and which ROMs it had, and the chip. */
#include <string.h>

#include "plugin/opn/instance.h"
#include "plugin/saved_state.h"
#include "util/error.h"
#include "util/little_endian.h"

enum {
    MODEL_AT = STATE_HEADER_SIZE,
    HAS_ROMS_AT = MODEL_AT + 2,
    ROM_CRCS_AT = HAS_ROMS_AT + OPN_ADPCM_UNITS,
    CHIP_AT = ROM_CRCS_AT + 4 * OPN_ADPCM_UNITS,
    SIZE = CHIP_AT + (OPN_STATE_SIZE + 3) / 4 * 4 + STATE_CHECKSUM_SIZE,
};

_Static_assert(SIZE % 4 == 0, "the checksum takes whole words");

static size_t state_size(const msx_instance *self)
{
    return SIZE + mixer_state_room(self->feed);
}

static size_t save(msx_instance *self, msx_ticks now, uint8_t *state, size_t capacity)
{
    if (capacity < state_size(self))
        return 0;
    memset(state, 0, SIZE);
    little_endian_put(state + MODEL_AT, 2, self->model);
    for (unsigned unit = 0; unit < OPN_ADPCM_UNITS; unit++) {
        state[HAS_ROMS_AT + unit] = self->roms[unit].data != NULL;
        little_endian_put(state + ROM_CRCS_AT + 4 * unit, 4, rom_crc(&self->roms[unit]));
    }
    opn_save(self->chip, timebase_advance(&self->time, now), state + CHIP_AT);
    return state_end_save(msx_plugin_entry()->name, &self->time, self->feed, state, SIZE);
}

static bool fits(msx_instance *self, const uint8_t *state, size_t size, msx_error *error)
{
    static const char *const models[] = {
        [OPN_YM3438] = "YM3438", [OPN_YM2610] = "YM2610", [OPN_YM2610B] = "YM2610B"};
    static const char *const nouns[OPN_ADPCM_UNITS] = {"ADPCM-A ROM", "ADPCM-B ROM"};
    if (size != SIZE)
        return state_refuse_size(error);
    uint64_t model = little_endian_get(state + MODEL_AT, 2);
    if (model >= COUNT(models))
        return state_refuse_value("the model", error);
    if (model != (uint64_t)self->model)
        return error_set(error, "the state is of a %s, but this cartridge has a %s", models[model],
                         models[self->model]);
    for (unsigned unit = 0; unit < OPN_ADPCM_UNITS; unit++)
        if (!rom_is_as_saved(&self->roms[unit], nouns[unit], state[HAS_ROMS_AT + unit],
                             (uint32_t)little_endian_get(state + ROM_CRCS_AT + 4 * unit, 4), error))
            return false;
    return true;
}

static const char *apply(msx_instance *self, uint64_t cycle, const uint8_t *state)
{
    const char *out_of_range = opn_load(self->chip, cycle, state + CHIP_AT);
    if (!out_of_range)
        checker_restart(self);
    return out_of_range;
}

static bool load(msx_instance *self, const uint8_t *state, size_t size, msx_ticks *now,
                 msx_error *error)
{
    static const state_loader loader = {msx_plugin_entry, fits, apply};
    return state_load(&loader, self, &self->time, self->feed, state, size, now, error);
}

const msx_state_extension plugin_states = {state_size, save, load};
