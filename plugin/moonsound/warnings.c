/* Warnings and remarks: the accesses that would go wrong on a real cartridge, or are forbidden. */
#include <stdio.h>

#include "opl4/wave_arithmetic.h"
#include "plugin/moonsound/instance.h"
#include "plugin/moonsound/memory_map.h"

enum { LOCKED, BUSY, LOADING, MODE_OFF, MODE_ON, NO_MEMORY, NOT_WIRED, RETRIGGER, BAD_HEADER };
enum { FIRST_REMARK = BAD_HEADER + 1, TEST = FIRST_REMARK, OCTAVE, MEMORY_TYPE, BAD_READ, NO_TONE };

static const msx_warning_tag tags[] = {
    [LOCKED] = {"locked", false},           [BUSY] = {"busy", true},
    [LOADING] = {"loading", true},          [MODE_OFF] = {"memory-mode-off", false},
    [MODE_ON] = {"memory-mode-on", false},  [NO_MEMORY] = {"no-memory", false},
    [NOT_WIRED] = {"not-wired", false},     [RETRIGGER] = {"retrigger", true},
    [BAD_HEADER] = {"bad-header", false},   [TEST] = {"test-register", false},
    [OCTAVE] = {"octave", false},           [MEMORY_TYPE] = {"memory-type", false},
    [BAD_READ] = {"forbidden-read", false}, [NO_TONE] = {"no-tone", false},
};

enum {
    LOCKED_WAVE,
    LOCKED_BANK_1,
    TOO_EARLY,
    STILL_LOADING,
    MEMORY_MODE_OFF,
    MEMORY_MODE_ON,
    ROM_WRITE,
    ACCESS_BEYOND_SRAM,
    TONE_BEYOND_SRAM,
    FM_NOT_WIRED,
    WAVE_NOT_WIRED,
    FM_RETRIGGER,
    WAVE_RETRIGGER,
    BAD_FORMAT,
    BAD_LOOP,
    BAD_STEP,
    FM_TEST,
    WAVE_TEST,
    OCTAVE_8,
    MEMORY_TYPE_1,
    READ_LOCKED,
    READ_LOADING,
    NO_TONE_LOADED,
    BLANK_HEADER,
};

const warning_rule warning_rules[] = {
    [LOCKED_WAVE] = {LOCKED, "first write 3 to FM register 105h (OUT &HC6,5:OUT &HC5,3)"},
    [LOCKED_BANK_1] = {LOCKED, "first set bit 0 of FM register 105h (OUT &HC6,5:OUT &HC5,3)"},
    [TOO_EARLY] = {BUSY, "wait until bit 0 of the status is clear"},
    [STILL_LOADING] = {LOADING, "wait until bit 1 of the status is clear, about 300 microseconds"},
    [MEMORY_MODE_OFF] = {MODE_OFF, "first set bit 0 of wave register 02h"},
    [MEMORY_MODE_ON] = {MODE_ON, "clear bit 0 of wave register 02h when the transfer is done"},
    [ROM_WRITE] = {NO_MEMORY, "SRAM starts at 200000h, and only a write to 05h sets the address"},
    [ACCESS_BEYOND_SRAM] = {NO_MEMORY, "measure the SRAM first, and stay within it"},
    [TONE_BEYOND_SRAM] =
        {NO_MEMORY, "keep headers and samples within the SRAM, and the header area in 02h at 4"},
    [FM_NOT_WIRED] = {NOT_WIRED,
                      "set bit 4 (left) or 5 (right) of the channel's register in C0h-C8h"},
    [WAVE_NOT_WIRED] = {NOT_WIRED, "clear bit 4 of the voice's register in 68h-7Fh"},
    [FM_RETRIGGER] = {RETRIGGER, "leave 21 microseconds between them"},
    [WAVE_RETRIGGER] = {RETRIGGER, "leave 23 microseconds between them"},
    [BAD_FORMAT] = {BAD_HEADER,
                    "the top two bits of its first byte must be 0, 1 or 2, for 8, 12 or 16 bits"},
    [BAD_LOOP] = {BAD_HEADER,
                  "the header holds the loop's first sample, and then 65536 less the length"},
    [BAD_STEP] = {BAD_HEADER, "make the loop longer or the note lower"},
    [FM_TEST] = {TEST, "leave it at 0"},
    [WAVE_TEST] = {TEST, "leave it at 0"},
    [OCTAVE_8] = {OCTAVE, "use -7 to 7"},
    [MEMORY_TYPE_1] = {MEMORY_TYPE, "keep bit 1 of wave register 02h clear"},
    [READ_LOCKED] = {BAD_READ, "first write 3 to FM register 105h (OUT &HC6,5:OUT &HC5,3)"},
    [READ_LOADING] = {BAD_READ, "wait until bit 1 of the status is clear, about 300 microseconds"},
    [NO_TONE_LOADED] = {NO_TONE, "first write the voice's tone number, in 08h-1Fh"},
    [BLANK_HEADER] = {NO_TONE, "upload the header first, or use a ROM tone, 0 to 383"},
};

/* Sample memory and tone headers. */

static bool is_fitted(const msx_instance *self, uint32_t address, uint32_t size)
{
    return moonsound_is_fitted(self->sram_size, wave_memory_type(opl4_look(self->chip).wave),
                               address, size);
}

static void warn_about_range(const msx_instance *self, const missing_range *bytes)
{
    char cause[100];
    snprintf(cause, sizeof cause, "a %s %06lXh is beyond the %zu KiB of SRAM",
             bytes->written ? "write to" : "read of", (unsigned long)bytes->address,
             self->sram_size / 1024);
    warning_deliver(&self->checker.watcher, ACCESS_BEYOND_SRAM, bytes->time, bytes->place, cause);
}

static void report_missing_ranges(msx_instance *self)
{
    checker *state = &self->checker;
    for (const missing_range *bytes = state->missing; bytes < state->missing + state->missing_count;
         bytes++)
        if (!bytes->excused)
            warn_about_range(self, bytes);
    state->missing_count = 0;
}

/* Adds the byte to a range that ends just before it. A size probe's mark does not grow, since an
 * upload may overrun just there. */
static bool extend_missing_range(msx_instance *self, uint32_t address)
{
    checker *state = &self->checker;
    for (missing_range *bytes = state->missing; bytes < state->missing + state->missing_count;
         bytes++) {
        bool reported = bytes->size > LONGEST_PROBE;
        if (address != bytes->address + bytes->size || (bytes->excused && !reported))
            continue;
        if (++bytes->size > LONGEST_PROBE && !reported) {
            warn_about_range(self, bytes);
            bytes->excused = true;
        }
        return true;
    }
    return false;
}

/* Notes an access beyond the SRAM. Reading back one written byte excuses all written ranges, and
 * later accesses to them: a size probe marks several places, may stop reading at the first mark
 * that is lost, and then restores them. */
static void note_missing_byte(msx_instance *self, uint32_t address, bool writing)
{
    checker *state = &self->checker;
    missing_range *end = state->missing + state->missing_count, *found = state->missing;
    while (found < end && address - found->address >= found->size)
        found++;
    if (found < end) {
        if (!writing && found->written)
            for (missing_range *bytes = state->missing; bytes < end; bytes++)
                bytes->excused |= bytes->written;
        found->written |= writing;
        return;
    }

    if (extend_missing_range(self, address))
        return;
    if (state->missing_count == MAX_MISSING_RANGES) {
        end[-1].excused = false; /* too many for a probe */
        report_missing_ranges(self);
    }
    state->missing[state->missing_count++] = (missing_range){
        address,          1, writing, false, state->watcher.place(state->watcher.context),
        self->time.latest};
}

static void check_memory_access(msx_instance *self, opl4_view chip, bool writing)
{
    if (!wave_memory_access(chip.wave))
        WARN(self, MEMORY_MODE_OFF, "register 06h is %s while MA = 0, so the memory is not reached",
             writing ? "written" : "read");
    else if (writing && chip.memory_address < MOONSOUND_ROM_SIZE)
        WARN(self, ROM_WRITE, "a write to %06lXh is lost, since that is ROM",
             (unsigned long)chip.memory_address);
    else if (!is_fitted(self, chip.memory_address, 1))
        note_missing_byte(self, chip.memory_address, writing);
}

/* Whether the tone's header is known. Without the ROM, those in it are not. */
static bool is_known(const msx_instance *self, opl4_tone tone)
{
    return tone.loaded && (self->rom.data || tone.header >= MOONSOUND_ROM_SIZE);
}

static void check_tone(const msx_instance *self, unsigned voice)
{
    opl4_tone tone = opl4_voice_tone(self->chip, voice);
    unsigned number = wave_tone(opl4_look(self->chip).wave, voice);
    size_t kib = self->sram_size / 1024;
    if (!is_known(self, tone))
        return;
    if (!is_fitted(self, tone.header, TONE_HEADER_SIZE))
        WARN(self, TONE_BEYOND_SRAM,
             "wave %u: tone %u has its header at %06lXh, beyond the %zu KiB of SRAM", voice + 1,
             number, (unsigned long)tone.header, kib);
    else if (tone.format >= WAVE_FORMATS)
        WARN(self, BAD_FORMAT, "wave %u: tone %u has format 3, which does not exist", voice + 1,
             number);
    else if (tone.loop >= tone.length)
        WARN(self, BAD_LOOP, "wave %u: tone %u loops from sample %lu, but has only %lu", voice + 1,
             number, (unsigned long)tone.loop, (unsigned long)tone.length);
    else if (!is_fitted(self, tone.start, tone.size))
        WARN(self, TONE_BEYOND_SRAM,
             "wave %u: tone %u has samples up to %06lXh, beyond the %zu KiB of SRAM", voice + 1,
             number, (unsigned long)(tone.start + tone.size - 1), kib);
}

static void check_step(const msx_instance *self, unsigned voice)
{
    const wave_registers *registers = opl4_look(self->chip).wave;
    opl4_tone tone = opl4_voice_tone(self->chip, voice);
    float step = opl4_samples_per_frame(registers, voice);
    if (is_known(self, tone) && tone.format < WAVE_FORMATS && tone.loop < tone.length &&
        step > (float)(tone.length - tone.loop))
        WARN(self, BAD_STEP, "wave %u: a step of %u.%02u samples leaves tone %u's loop of %lu",
             voice + 1, (unsigned)step, (unsigned)(100 * step) % 100, wave_tone(registers, voice),
             (unsigned long)(tone.length - tone.loop));
}

/* Locks, timing, keys and routing. */

enum { LAST_TEST_REGISTER = 1 }; /* in each FM bank, and in the wave part */

static void check_busy(const msx_instance *self, opl4_view chip, uint64_t cycle, const char *access)
{
    /* BUSY lasts 88 cycles after a wave register is selected, but an R800's 85 were measured to
     * work on a real cartridge. */
    enum { SELECTION_SLACK = 3 };
    if (chip.busy_until == self->checker.selection_busy_until &&
        cycle + SELECTION_SLACK >= chip.busy_until)
        return;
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

/* The outputs of the channels that have the voice's carriers. */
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

    /* Bit 5 of 01h is the OPL2's waveform switch, which its programs all set. */
    unsigned test_bits = chip.fm_selected == 1 ? value & ~0x20U : value;
    if (!selects && chip.fm_selected % FM_BANK_SIZE <= LAST_TEST_REGISTER && test_bits)
        REMARK(self, FM_TEST, "FM register %02Xh is for the factory's tests", chip.fm_selected);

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

    opl4_tone tone = opl4_voice_tone(self->chip, voice);
    if (!tone.loaded)
        REMARK(self, NO_TONE_LOADED, "wave %u: key-on with no tone loaded", voice + 1);
    else if (tone.header >= MOONSOUND_ROM_SIZE && !tone.format && !tone.start && !tone.loop &&
             tone.length > UINT16_MAX)
        REMARK(self, BLANK_HEADER, "wave %u: tone %u has a header in the SRAM that is all 0",
               voice + 1, wave_tone(chip.wave, voice));
}

/* Whether the selected register is one that a header load is still writing. */
static bool is_loading(const msx_instance *self, opl4_view chip, uint64_t cycle)
{
    unsigned voice = wave_register_voice(chip.wave_selected), row = chip.wave_selected - voice;
    return (row == WAVE_TONE || row >= WAVE_LFO) && cycle < self->checker.loading_until[voice];
}

static void write_voice(msx_instance *self, opl4_view chip, uint64_t cycle, uint8_t value)
{
    unsigned voice = wave_register_voice(chip.wave_selected), row = chip.wave_selected - voice;
    uint64_t *loading_until = &self->checker.loading_until[voice];
    if (is_loading(self, chip, cycle))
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
    if (row == WAVE_PITCH_HIGH && wave_octave(chip.wave, voice) == -8)
        REMARK(self, OCTAVE_8,
               "wave %u: the manual forbids octave -8, at which a voice stands still", voice + 1);
    if (row == WAVE_KEY)
        check_wave_key(self, chip, cycle, was_on, was_unwired);
    else if (was_on && row <= WAVE_PITCH_HIGH)
        check_step(self, voice);
}

static void write_global(msx_instance *self, opl4_view chip, uint64_t cycle, uint8_t value)
{
    if (chip.wave_selected == WAVE_MEMORY_DATA)
        check_memory_access(self, chip, true);
    opl4_write(self->chip, cycle, OPL4_WAVE_DATA, value);
    if (chip.wave_selected <= LAST_TEST_REGISTER && value)
        REMARK(self, WAVE_TEST, "wave register %02Xh is for the factory's tests",
               chip.wave_selected);
    if (chip.wave_selected == WAVE_MEMORY_MODE && wave_memory_type(chip.wave))
        REMARK(self, MEMORY_TYPE_1, "a MoonSound is wired for memory type 0, and this is type 1");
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
    self->checker.selection_busy_until = 0;
    if (address == OPL4_WAVE_SELECT) {
        opl4_write(self->chip, cycle, address, value);
        self->checker.selection_busy_until = opl4_look(self->chip).busy_until;
    } else if (wave_is_voice_register(chip.wave_selected)) {
        write_voice(self, chip, cycle, value);
    } else {
        write_global(self, chip, cycle, value);
    }
}

uint8_t checker_read(msx_instance *self, uint64_t cycle, opl4_address address)
{
    opl4_view chip = opl4_look(self->chip);
    if (address == OPL4_FM_DATA_0 || address == OPL4_FM_DATA_1 || address == OPL4_WAVE_DATA)
        check_busy(self, chip, cycle, "read");
    if (address == OPL4_WAVE_DATA && chip.wave_selected == WAVE_MEMORY_DATA)
        check_memory_access(self, chip, false);
    if (address == OPL4_WAVE_DATA && !fm_new2(chip.fm))
        REMARK(self, READ_LOCKED, "the wave part is read while NEW2 = 0");
    else if (address == OPL4_WAVE_DATA && wave_is_voice_register(chip.wave_selected) &&
             is_loading(self, chip, cycle))
        REMARK(self, READ_LOADING, "wave %u: register %02Xh is read before its header is loaded",
               wave_register_voice(chip.wave_selected) + 1, chip.wave_selected);
    return opl4_read(self->chip, cycle, address);
}

void checker_restart(msx_instance *self)
{
    report_missing_ranges(self);
    self->checker = (checker){self->checker.watcher, .remarks = self->checker.remarks};
}

static void watch(msx_instance *self, const msx_watcher *watcher)
{
    checker_restart(self);
    self->checker.watcher = warning_watcher(watcher);
    self->checker.remarks = false;
}

static void watch_with_remarks(msx_instance *self, const msx_watcher *watcher)
{
    watch(self, watcher);
    self->checker.remarks = true;
}

const msx_warnings_extension plugin_warnings = {tags, FIRST_REMARK, watch};
const msx_warnings_extension plugin_remarks = {tags + FIRST_REMARK, COUNT(tags) - FIRST_REMARK,
                                               watch_with_remarks};
