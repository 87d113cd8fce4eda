/* The explain extension: says in words what an access does. */
#include "opl4/timers.h"
#include "plugin/explanation.h"
#include "plugin/moonsound/instance.h"
#include "util/note_name.h"

/* The FM registers. */

const char *fm_key_name(unsigned key)
{
    static const char *const names[FM_KEYS] = {
        "fm 1",  "fm 2",  "fm 3",   "fm 4",   "fm 5",  "fm 6",  "fm 7",     "fm 8",
        "fm 9",  "fm 10", "fm 11",  "fm 12",  "fm 13", "fm 14", "fm 15",    "fm 16",
        "fm 17", "fm 18", "hi-hat", "cymbal", "tom",   "snare", "bass drum"};
    return names[key];
}

static void explain_slot(explanation *out, const fm_registers *fm, unsigned row, unsigned offset)
{
    static const char *const multiples[] = {"0.5", "1", "2",  "3",  "4",  "5",  "6",  "7",
                                            "8",   "9", "10", "10", "12", "12", "15", "15"};
    static const char *const waveforms[] = {"sine",           "half sine",
                                            "rectified sine", "quarter sine",
                                            "alternate sine", "alternate rectified sine",
                                            "square",         "sawtooth"};
    if (row == FM_SLOT_LEVEL)
        say_total_level(out, fm_total_level(fm, offset));
    if (row == FM_SLOT_FLAGS)
        say(out, "pitch times %s, %s%s%s%s", multiples[fm_multiple(fm, offset)],
            fm_sustains(fm, offset) ? "sustains" : "dies away",
            fm_has_tremolo(fm, offset) ? ", tremolo" : "",
            fm_has_vibrato(fm, offset) ? ", vibrato" : "",
            fm_key_scales_rate(fm, offset) ? ", key-scaled rates" : "");
    else if (row == FM_SLOT_LEVEL)
        say(out, ", key scaling %u", fm_key_scale_level(fm, offset));
    else if (row == FM_SLOT_ATTACK_DECAY)
        say(out, "attack %u, decay %u", fm_attack_rate(fm, offset), fm_decay_rate(fm, offset));
    else if (row == FM_SLOT_SUSTAIN_RELEASE)
        say(out, "sustain level %u, release %u", fm_sustain_level(fm, offset),
            fm_release_rate(fm, offset));
    else
        say(out, "%s", waveforms[fm_waveform(fm, offset)]);
}

static void explain_channel(explanation *out, const fm_registers *fm, unsigned row, unsigned offset)
{
    if (row == FM_CHANNEL_ROUTING) {
        say(out, "%s, feedback %u, %s", name_of_sides(fm_outputs(fm, offset)),
            fm_feedback(fm, offset), fm_additive(fm, offset) ? "additive" : "modulated");
        return;
    }
    if (row == FM_CHANNEL_KEY)
        say(out, "key %s, ", fm_key(fm, offset) ? "on" : "off");
    unsigned f_number = fm_f_number(fm, offset), block = fm_block(fm, offset);
    say(out, "F-number %u, block %u (%u Hz)", f_number, block,
        explanation_hertz(out, opl4_fm_hertz(f_number, block)));
}

static void explain_timers(explanation *out, unsigned number, uint8_t value)
{
    if (number != TIMER_CONTROL_REGISTER) {
        uint64_t cycles =
            (uint64_t)(256 - value) * opl4_timer_wiring[number - TIMER_1_REGISTER].tick_cycles;
        say_period(out, cycles, OPL4_CLOCK);
    } else if (value & TIMER_CLEAR_FLAGS) {
        say(out, "clear the flags");
    } else {
        for (unsigned i = 0; i < 2; i++)
            say(out, "%s%u %s%s", i ? ", " : "", i + 1,
                value & opl4_timer_wiring[i].start_bit ? "runs" : "stopped",
                value & opl4_timer_wiring[i].mask_bit ? " and masked" : "");
    }
}

static void explain_fm_setting(explanation *out, const fm_registers *fm, unsigned number,
                               uint8_t value)
{
    if (number == FM_MODE) {
        say(out, "%s, wave part %s", fm_new(fm) ? "OPL3" : "OPL2",
            fm_new2(fm) ? "unlocked" : "locked");
    } else if (number == FM_NOTE_SELECT) {
        say(out, "on bit %u of the F-number", 9 - fm_note_select(fm));
    } else if (number == FM_PAIRS) {
        say(out, "%s", fm_pairs(fm) ? "fm" : "none");
        for (unsigned channel = 0; channel < OPL4_FM_VOICES; channel++)
            if (fm_leading_channel(fm, channel) != channel)
                say(out, " %u+%u", channel - 2, channel + 1);
    } else if (number == FM_RHYTHM) {
        say(out, "drums %s", fm_rhythm_mode(fm) ? "on" : "off");
        for (unsigned drum = 0; drum < FM_KEYS - OPL4_FM_VOICES; drum++)
            if (bit_field(fm_drum_keys(fm), drum, 1))
                say(out, ", %s", fm_key_name(OPL4_FM_VOICES + drum));
        say(out, "%s%s", fm_deep_tremolo(fm) ? ", deep tremolo" : "",
            fm_deep_vibrato(fm) ? ", deep vibrato" : "");
    } else {
        explain_timers(out, number, value);
    }
}

static const char *setting_name(unsigned number)
{
    static const char *const names[FM_MODE + 1] = {[TIMER_1_REGISTER] = "timer 1",
                                                   [TIMER_2_REGISTER] = "timer 2",
                                                   [TIMER_CONTROL_REGISTER] = "timers",
                                                   [FM_NOTE_SELECT] = "keyboard split",
                                                   [FM_RHYTHM] = "rhythm",
                                                   [FM_PAIRS] = "four-operator pairs",
                                                   [FM_MODE] = "mode"};
    return number < COUNT(names) ? names[number] : NULL;
}

/* Says what the selected FM register is for, or with `value` what it now holds. */
static void explain_fm(explanation *out, opl4_view chip, const uint8_t *value)
{
    static const char *const rows[16] = {[2] = "pitch multiple and effects",
                                         [4] = "level",
                                         [6] = "attack and decay",
                                         [8] = "sustain and release",
                                         [0xA] = "pitch",
                                         [0xB] = "key and pitch",
                                         [0xC] = "routing",
                                         [0xE] = "waveform"};
    unsigned number = chip.fm_selected;
    unsigned slot = fm_register_slot(number), channel = fm_register_channel(number);
    if (setting_name(number)) {
        say(out, "%s%s", setting_name(number), value ? ": " : "");
        if (value)
            explain_fm_setting(out, chip.fm, number, *value);
    } else if (slot != FM_NONE) {
        unsigned row = number - fm_slot_offset(slot);
        say(out, "%s, operator %u: %s", fm_key_name(fm_slot_channel(slot)),
            1 + fm_slot_is_second(slot), value ? "" : rows[row / 16]);
        if (value)
            explain_slot(out, chip.fm, row, number - row);
    } else if (channel != FM_NONE) {
        unsigned row = number - fm_channel_offset(channel);
        say(out, "%s: %s", fm_key_name(channel), value ? "" : rows[row / 16]);
        if (value)
            explain_channel(out, chip.fm, row, number - row);
    } else {
        say(out, "unused");
    }
}

/* The wave registers. */

static void explain_key(explanation *out, const wave_registers *wave, unsigned voice)
{
    static const char *const pans[16] = {
        "centre", "right 1", "right 2", "right 3", "right 4", "right 5", "right 6", "right",
        "off",    "left",    "left 6",  "left 5",  "left 4",  "left 3",  "left 2",  "left 1"};
    say(out, "key %s, pan %s%s%s%s", wave_key(wave, voice) ? "on" : "off",
        pans[wave_pan(wave, voice)], wave_damp(wave, voice) ? ", damped" : "",
        wave_lfo_held(wave, voice) ? ", LFO held" : "",
        wave_other_output(wave, voice) ? ", to the unconnected output" : "");
}

/* For a value above 0, within a fiftieth of a semitone. The plugins do without libm. */
static double semitones_in(double ratio)
{
    int octaves = 0;
    for (; ratio >= 2; octaves++)
        ratio /= 2;
    for (; ratio < 1; octaves--)
        ratio *= 2;
    double over = ratio - 1;
    return 12 * (octaves + over * (1.4235 - over * (0.5877 - over * 0.1642)));
}

/* Adds " (grand piano 6, C4)" for a tone of the ROM. */
static void name_tone(explanation *out, const msx_instance *self, unsigned voice, bool with_note)
{
    opl4_tone loaded = opl4_voice_tone(self->chip, voice);
    const msx_tone *tone =
        loaded.loaded ? plugin_tones->find(self, (int32_t)(loaded.header / TONE_HEADER_SIZE))
                      : NULL;
    if (!tone)
        return;
    double speed = opl4_samples_per_frame(opl4_look(self->chip).wave, voice) * out->speed;
    say(out, " (%s", tone->name);
    if (with_note && tone->is_pitched && speed > 0)
        say(out, ", %s", name_note(tone->root + semitones_in(speed)).text);
    say(out, ")");
}

static void explain_voice(explanation *out, const wave_registers *wave, unsigned row,
                          unsigned voice)
{
    unsigned millibels = 375U * wave_target_total_level(wave, voice);
    float rate = opl4_samples_per_frame(wave, voice) * ((float)OPL4_CLOCK / OPL4_WAVE_FRAME_CYCLES);
    if (row == WAVE_TONE)
        say(out, "tone %u", wave_tone(wave, voice));
    else if (row <= WAVE_PITCH_HIGH)
        say(out, "octave %d, F-number %u (%u samples a second)%s%s", wave_octave(wave, voice),
            wave_f_number(wave, voice), explanation_hertz(out, rate),
            row == WAVE_PITCH_LOW && wave_tone_high(wave, voice) ? ", tones from 256" : "",
            row == WAVE_PITCH_HIGH && wave_pseudo_reverb(wave, voice) ? ", pseudo-reverb" : "");
    else if (row == WAVE_LEVEL)
        say(out, "level %s%u.%03u dB, %s", millibels ? "-" : "", millibels / 1000, millibels % 1000,
            wave_level_direct(wave, voice) ? "at once" : "gliding");
    else if (row == WAVE_KEY)
        explain_key(out, wave, voice);
    else if (row == WAVE_LFO)
        say(out, "LFO speed %u, vibrato %u", wave_lfo_speed(wave, voice),
            wave_vibrato(wave, voice));
    else if (row == WAVE_ATTACK_DECAY)
        say(out, "attack %u, first decay %u", wave_attack_rate(wave, voice),
            wave_decay_1_rate(wave, voice));
    else if (row == WAVE_DECAY_2)
        say(out, "decay level %u, second decay %u", wave_decay_level(wave, voice),
            wave_decay_2_rate(wave, voice));
    else if (row == WAVE_RELEASE)
        say(out, "rate correction %u, release %u", wave_rate_correction(wave, voice),
            wave_release_rate(wave, voice));
    else
        say(out, "tremolo %u", wave_tremolo(wave, voice));
}

static void explain_wave_setting(explanation *out, opl4_view chip, unsigned number, uint8_t value)
{
    static const char *const levels[] = {"0 dB",   "-3 dB",  "-6 dB",  "-9 dB",
                                         "-12 dB", "-15 dB", "-18 dB", "off"};
    const wave_registers *wave = chip.wave;
    if (number == WAVE_MEMORY_MODE)
        say(out, "access %s, type %u, header area %u", wave_memory_access(wave) ? "on" : "off",
            wave_memory_type(wave), wave_header_area(wave));
    else if (number == WAVE_ADDRESS_LOW)
        say(out, "%06lXh", (unsigned long)wave_memory_address(wave));
    else if (number < WAVE_ADDRESS_LOW)
        say(out, "%02Xh", value);
    else if (number != WAVE_MEMORY_DATA)
        say(out, "left %s, right %s", levels[value % 8], levels[value / 8 % 8]);
    else if (wave_memory_access(wave))
        say(out, "%02Xh at %06lXh", value,
            (unsigned long)((chip.memory_address - 1) % (OPL4_PAGES * OPL4_PAGE_SIZE)));
    else
        say(out, "access is off");
}

/* Says what the selected wave register is for, or with `value` what it now holds. */
static void explain_wave(explanation *out, const msx_instance *self, const uint8_t *value)
{
    static const char *const rows[] = {
        "tone",        "fine pitch", "octave and pitch",       "level",
        "key and pan", "LFO",        "attack and first decay", "second decay",
        "release",     "tremolo"};
    static const char *const settings[256] = {[WAVE_MEMORY_MODE] = "memory mode",
                                              [WAVE_ADDRESS_HIGH] = "memory address, high byte",
                                              [WAVE_ADDRESS_MIDDLE] = "memory address, middle byte",
                                              [WAVE_ADDRESS_LOW] = "memory address",
                                              [WAVE_MEMORY_DATA] = "memory data",
                                              [WAVE_FM_MIX] = "FM mix",
                                              [WAVE_WAVE_MIX] = "wave mix"};
    opl4_view chip = opl4_look(self->chip);
    unsigned number = chip.wave_selected;
    if (wave_is_voice_register(number)) {
        unsigned voice = wave_register_voice(number);
        say(out, "wave %u: %s", voice + 1, value ? "" : rows[(number - WAVE_TONE) / WAVE_VOICES]);
        if (value)
            explain_voice(out, chip.wave, number - voice, voice);
        bool is_key_on = number - voice == WAVE_KEY && wave_key(chip.wave, voice);
        if (value && (is_key_on || number - voice == WAVE_TONE))
            name_tone(out, self, voice, is_key_on);
    } else if (settings[number]) {
        say(out, "%s%s", settings[number], value ? ": " : "");
        if (value)
            explain_wave_setting(out, chip, number, *value);
    } else {
        say(out, "unused");
    }
}

/* The ports. */

static void explain_status(explanation *out, uint8_t status)
{
    say(out, "status:%s%s%s%s%s", status ? "" : " ready",
        status & OPL4_STATUS_FT1 ? " timer 1" : "", status & OPL4_STATUS_FT2 ? " timer 2" : "",
        status & OPL4_STATUS_LD ? " loading" : "", status & OPL4_STATUS_BUSY ? " busy" : "");
}

static void explain(const msx_instance *self, double speed, bool written, uint8_t port,
                    uint8_t value, char *text, size_t size)
{
    explanation out = explanation_start(text, size, speed);
    opl4_view chip = opl4_look(self->chip);
    opl4_address address;
    if (!moonsound_decode(self, port, &address) || (address == OPL4_WAVE_SELECT && !written)) {
        say(&out, "nothing answers here");
    } else if (address >= OPL4_WAVE_SELECT && written && !fm_new2(chip.fm)) {
        say(&out, "ignored: the wave part is locked");
    } else if (address == OPL4_WAVE_SELECT) {
        say(&out, "select wave register %02Xh (", chip.wave_selected);
        explain_wave(&out, self, NULL);
        say(&out, ")");
    } else if (address == OPL4_WAVE_DATA) {
        explain_wave(&out, self, &value);
    } else if (address == OPL4_FM_DATA_0 || address == OPL4_FM_DATA_1) {
        explain_fm(&out, chip, &value);
    } else if (written) {
        say(&out, "select FM register %02Xh (", chip.fm_selected);
        explain_fm(&out, chip, NULL);
        say(&out, ")");
    } else {
        explain_status(&out, value);
    }
}

const msx_explain_at_speed_extension plugin_explanations = {explain};
const msx_irq_advice_extension plugin_irq_advice = {"mask the timer in FM register 04h"};
