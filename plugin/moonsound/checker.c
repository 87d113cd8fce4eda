/* The checks of locks, timing, keys and routing. */
#include "plugin/moonsound/instance.h"

static void check_busy(const msx_instance *self, opl4_view chip, uint64_t cycle, const char *access)
{
    warning_check_wait(&self->checker.watcher, TOO_EARLY, self->time.latest, access, cycle,
                       chip.busy_until);
}

/* Sets of FM_KEYS. */
typedef struct fm_keys {
    uint32_t on, unwired;
} fm_keys;

static unsigned outputs_of(const fm_registers *registers, unsigned channel)
{
    return fm_outputs(registers, fm_channel_offset(channel));
}

/* Of the channels that have the voice's carriers. */
static unsigned voice_outputs(const fm_registers *registers, unsigned channel)
{
    if (!fm_is_paired(registers, channel))
        return outputs_of(registers, channel);
    bool lower_is_heard = fm_additive(registers, fm_channel_offset(channel)) ||
                          fm_additive(registers, fm_channel_offset(channel + 3));
    return outputs_of(registers, channel + 3) |
           (lower_is_heard ? outputs_of(registers, channel) : 0);
}

static fm_keys keys_of(const fm_registers *registers)
{
    static const uint8_t drum_channel[] = {7, 8, 8, 7, 6};
    fm_keys keys = {0};
    for (unsigned key = 0; key < FM_KEYS; key++) {
        unsigned drum = key - OPL4_FM_VOICES,
                 channel = key < OPL4_FM_VOICES ? key : drum_channel[drum];
        bool on = key < OPL4_FM_VOICES
                      ? fm_leading_channel(registers, key) == key &&
                            fm_key(registers, fm_channel_offset(key))
                      : fm_rhythm_mode(registers) && bit_field(fm_drum_keys(registers), drum, 1);
        if (!on)
            continue;
        unsigned outputs = voice_outputs(registers, channel);
        keys.on |= 1U << key;
        if (outputs && outputs % 4 == 0)
            keys.unwired |= 1U << key;
    }
    return keys;
}

static void check_fm_keys(msx_instance *self, uint64_t cycle, fm_keys before, fm_keys after)
{
    for (unsigned key = 0; key < FM_KEYS; key++) {
        uint64_t *released_until = &self->checker.fm_released_until[key];
        if (bit_field(before.on & ~after.on, key, 1))
            *released_until = cycle + OPL4_FM_FRAME_CYCLES;
        if (bit_field(after.on & ~before.on, key, 1) && cycle < *released_until)
            WARN(self, FM_RETRIGGER, "%s: " WARNING_EARLY_KEY, fm_key_name(key),
                 (unsigned)(cycle + OPL4_FM_FRAME_CYCLES - *released_until));
        if (bit_field(after.unwired & ~before.unwired, key, 1))
            WARN(self, FM_NOT_WIRED,
                 "%s: the note goes only to output C or D, which the cartridge does not connect",
                 fm_key_name(key));
    }
}

static void write_fm(msx_instance *self, opl4_view chip, uint64_t cycle, opl4_address address,
                     uint8_t value)
{
    check_busy(self, chip, cycle, "write");
    bool selects = address == OPL4_FM_SELECT_0 || address == OPL4_FM_SELECT_1;
    if (selects)
        self->checker.asked_for_bank_1 = address == OPL4_FM_SELECT_1;
    else if (self->checker.asked_for_bank_1 && chip.fm_selected < FM_BANK_SIZE)
        WARN(self, LOCKED_BANK_1,
             "FM register 1%02Xh is written while NEW = 0, so it lands in bank 0",
             chip.fm_selected);

    fm_keys before = selects ? (fm_keys){0} : keys_of(chip.fm);
    opl4_write(self->chip, cycle, address, value);
    if (!selects)
        check_fm_keys(self, cycle, before, keys_of(chip.fm));
}

static void check_wave_key(msx_instance *self, opl4_view chip, uint64_t cycle, bool was_on,
                           bool was_unwired)
{
    unsigned voice = wave_register_voice(chip.wave_selected);
    uint64_t *released_until = &self->checker.wave_released_until[voice];
    bool on = wave_key(chip.wave, voice);
    if (was_on && !on)
        *released_until = cycle + OPL4_WAVE_FRAME_CYCLES;
    if (on && !was_unwired && wave_other_output(chip.wave, voice))
        WARN(self, WAVE_NOT_WIRED,
             "wave %u: CH = 1 sends the note to an output that the cartridge does not connect",
             voice + 1);
    if (!on || was_on)
        return;
    if (cycle < *released_until)
        WARN(self, WAVE_RETRIGGER, "wave %u: " WARNING_EARLY_KEY, voice + 1,
             (unsigned)(cycle + OPL4_WAVE_FRAME_CYCLES - *released_until));
    if (wave_memory_access(chip.wave))
        WARN(self, MEMORY_MODE_ON, "wave %u: key-on while MA = 1, when the wave part is silent",
             voice + 1);
    check_step(self, voice);
}

static void write_voice(msx_instance *self, opl4_view chip, uint64_t cycle, uint8_t value)
{
    unsigned voice = wave_register_voice(chip.wave_selected), row = chip.wave_selected - voice;
    uint64_t *loading_until = &self->checker.loading_until[voice];
    if ((row == WAVE_TONE || row >= WAVE_LFO) && cycle < *loading_until)
        WARN(self, STILL_LOADING,
             "wave %u: register %02Xh is written %u cycles before its header is loaded", voice + 1,
             chip.wave_selected, (unsigned)(*loading_until - cycle));

    bool was_on = wave_key(chip.wave, voice),
         was_unwired = was_on && wave_other_output(chip.wave, voice);
    opl4_write(self->chip, cycle, OPL4_WAVE_DATA, value);
    if (row == WAVE_TONE) {
        *loading_until = opl4_look(self->chip).loading_until;
        check_tone(self, voice);
    }
    if (row == WAVE_KEY)
        check_wave_key(self, chip, cycle, was_on, was_unwired);
    else if (was_on && row <= WAVE_PITCH_HIGH)
        check_step(self, voice);
}

void checker_write(msx_instance *self, uint64_t cycle, opl4_address address, uint8_t value)
{
    opl4_view chip = opl4_look(self->chip);
    if (address < OPL4_WAVE_SELECT) {
        write_fm(self, chip, cycle, address, value);
        return;
    }
    if (!fm_new2(chip.fm)) {
        WARN(self, LOCKED_WAVE, "a write to the wave part is ignored while NEW2 = 0");
        return;
    }
    check_busy(self, chip, cycle, "write");
    if (address == OPL4_WAVE_DATA && chip.wave_selected == WAVE_MEMORY_DATA)
        check_memory_access(self, chip, true);
    if (address == OPL4_WAVE_DATA && wave_is_voice_register(chip.wave_selected))
        write_voice(self, chip, cycle, value);
    else
        opl4_write(self->chip, cycle, address, value);
}

uint8_t checker_read(msx_instance *self, uint64_t cycle, opl4_address address)
{
    opl4_view chip = opl4_look(self->chip);
    if (address == OPL4_FM_DATA_0 || address == OPL4_FM_DATA_1 || address == OPL4_WAVE_DATA)
        check_busy(self, chip, cycle, "read");
    if (address == OPL4_WAVE_DATA && chip.wave_selected == WAVE_MEMORY_DATA)
        check_memory_access(self, chip, false);
    return opl4_read(self->chip, cycle, address);
}

void checker_restart(msx_instance *self)
{
    judge_strays(self);
    self->checker = (checker){.watcher = self->checker.watcher};
}
