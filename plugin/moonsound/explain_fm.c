/* The FM registers in words. */
#include "opl4/timers.h"
#include "plugin/moonsound/instance.h"

const char *fm_key_name(unsigned key)
{
    static const char *const names[FM_KEYS] = {
        "fm 1",  "fm 2",  "fm 3",   "fm 4",   "fm 5",  "fm 6",  "fm 7",     "fm 8",
        "fm 9",  "fm 10", "fm 11",  "fm 12",  "fm 13", "fm 14", "fm 15",    "fm 16",
        "fm 17", "fm 18", "hi-hat", "cymbal", "tom",   "snare", "bass drum"};
    return names[key];
}

static void explain_slot(words *out, const fm_registers *fm, unsigned row, unsigned offset)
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

static void explain_channel(words *out, const fm_registers *fm, unsigned row, unsigned offset)
{
    if (row == FM_CHANNEL_ROUTING) {
        say(out, "%s, feedback %u, %s", words_for_sides(fm_outputs(fm, offset)),
            fm_feedback(fm, offset), fm_additive(fm, offset) ? "additive" : "modulated");
        return;
    }
    if (row == FM_CHANNEL_KEY)
        say(out, "key %s, ", fm_key(fm, offset) ? "on" : "off");
    unsigned f_number = fm_f_number(fm, offset), block = fm_block(fm, offset);
    say(out, "F-number %u, block %u (%u Hz)", f_number, block,
        words_rate(out, opl4_fm_hertz(f_number, block)));
}

static void explain_timers(words *out, unsigned number, uint8_t value)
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

static void explain_setting(words *out, const fm_registers *fm, unsigned number, uint8_t value)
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

void explain_fm(words *out, opl4_view chip, const uint8_t *value)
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
            explain_setting(out, chip.fm, number, *value);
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
