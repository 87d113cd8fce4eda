/* The FM registers, the timers and the DAC in words. */
#include "plugin/opn/explain.h"

static void say_operator(words *out, const opn_registers *fm, unsigned row, unsigned offset)
{
    static const char *const detunes[] = {"0", "+1", "+2", "+3", "0", "-1", "-2", "-3"};
    unsigned multiple = opn_multiple(fm, offset), type = opn_ssg_type(fm, offset);
    if (row == OPN_MULTIPLE)
        say(out, "pitch times %u%s, detune %s", multiple, multiple ? "" : ".5",
            detunes[opn_detune(fm, offset)]);
    else if (row == OPN_TOTAL_LEVEL)
        say_total_level(out, opn_total_level(fm, offset));
    else if (row == OPN_ATTACK)
        say(out, "attack %u, key scaling %u", opn_attack_rate(fm, offset),
            opn_key_scale(fm, offset));
    else if (row == OPN_DECAY)
        say(out, "decay %u%s", opn_decay_rate(fm, offset),
            opn_has_tremolo(fm, offset) ? ", tremolo" : "");
    else if (row == OPN_SUSTAIN)
        say(out, "sustain rate %u", opn_sustain_rate(fm, offset));
    else if (row == OPN_RELEASE)
        say(out, "sustain level %u, release %u", opn_sustain_level(fm, offset),
            opn_release_rate(fm, offset));
    else if (type >= 8)
        say(out, "SSG-type envelope %u", type);
    else
        say(out, "plain envelope");
}

static void explain_operator(topic *about, unsigned channel)
{
    static const char *const rows[] = {
        "pitch multiple and detune", "level",        "attack", "decay", "sustain rate",
        "sustain level and release", "envelope type"};
    static const uint8_t numbers[OPN_OPERATORS] = {1, 3, 2, 4};
    unsigned number = about->chip.selected, row = number & 0xF0;
    say(&about->out, "fm %u, operator %u: ", channel + 1, numbers[bit_field(number, 2, 2)]);
    if (topic_field(about, rows[(row - OPN_MULTIPLE) / 16]))
        say_operator(&about->out, about->chip.registers, row, number - row);
}

static void explain_pitch(topic *about, bool is_high)
{
    unsigned number = about->chip.selected;
    if (!topic_field(about, is_high ? "block and pitch" : "pitch"))
        return;
    if (is_high) {
        say(&about->out, "block %u, latched until the low byte", opn_block(*about->value * 256U));
        return;
    }
    unsigned frequency =
        opn_word(about->chip.registers, number, number + OPN_FREQUENCY_HIGH - OPN_FREQUENCY_LOW);
    say(&about->out, "F-number %u, block %u (%u Hz)", opn_f_number(frequency), opn_block(frequency),
        words_rate(&about->out, opn_fm_hertz(frequency)));
}

static bool explain_channel(topic *about, unsigned channel)
{
    static const uint8_t special_operators[] = {3, 1, 2};
    const opn_registers *fm = about->chip.registers;
    unsigned offset = opn_channel_offset(channel), row = about->chip.selected - offset;
    if (row == OPN_SPECIAL_LOW && channel >= 3)
        return false;
    if (row == OPN_SPECIAL_LOW || row == OPN_SPECIAL_HIGH)
        say(&about->out, "fm 3, operator %u: ", special_operators[channel % 3]);
    else
        topic_voice(about, "fm", channel);

    if (row < OPN_CONNECTION)
        explain_pitch(about, row == OPN_FREQUENCY_HIGH || row == OPN_SPECIAL_HIGH);
    if (row == OPN_CONNECTION && topic_field(about, "algorithm and feedback"))
        say(&about->out, "algorithm %u, feedback %u", opn_algorithm(fm, offset),
            opn_feedback(fm, offset));
    if (row == OPN_PAN && topic_field(about, "pan and LFO depths"))
        say(&about->out, "%s, tremolo depth %u, vibrato depth %u", selected_sides(about),
            opn_tremolo_depth(fm, offset), opn_vibrato_depth(fm, offset));
    return true;
}

static void explain_key(topic *about)
{
    if (!topic_field(about, "key on and off"))
        return;
    unsigned channel = opn_keyed_channel(*about->value), keys = *about->value >> 4;
    if (channel == OPN_CHANNELS || (about->chip.model == OPN_YM2610 && channel % 3 == 0)) {
        say(&about->out, "ignored: the key of a channel that this chip does not have");
        return;
    }
    topic_voice(about, "fm", channel);
    say(&about->out, "key %s", keys ? "on" : "off");
    if (keys && keys != 0xF) {
        say(&about->out, " for operators");
        say_members(&about->out, keys);
    }
}

static void say_timer_control(words *out, const opn_registers *fm)
{
    for (unsigned timer = 0; timer < 2; timer++)
        say(out, "%s%c %s%s%s", timer ? "; " : "", 'A' + timer,
            opn_timer_is_loaded(fm, timer) ? "runs" : "stopped",
            opn_timer_is_enabled(fm, timer) ? ", flag enabled" : "",
            opn_timer_is_cleared(fm, timer) ? ", flag cleared" : "");
    if (opn_special_mode(fm))
        say(out, "; fm 3 in %s mode", opn_csm_mode(fm) ? "CSM" : "special");
}

static void say_lfo(words *out, const opn_registers *fm)
{
    if (opn_lfo_is_on(fm))
        say(out, "on, rate %u", opn_lfo_rate(fm));
    else
        say(out, "off");
}

static bool explain_setting(topic *about)
{
    static const char *const names[OPN_MULTIPLE] = {
        [OPN_LFO] = "LFO",         [OPN_TIMER_A_HIGH] = "timer A", [OPN_TIMER_A_LOW] = "timer A",
        [OPN_TIMER_B] = "timer B", [OPN_TIMER_CONTROL] = "timers", [OPN_DAC_VALUE] = "DAC value",
        [OPN_DAC_SWITCH] = "DAC"};
    const opn_registers *fm = about->chip.registers;
    words *out = &about->out;
    unsigned number = about->chip.selected;
    if (!names[number] || (number >= OPN_DAC_VALUE && about->chip.model != OPN_YM3438))
        return false;
    if (!topic_setting(about, names[number]))
        return true;
    if (number == OPN_LFO)
        say_lfo(out, fm);
    else if (number < OPN_TIMER_B)
        say_period(out, (1024 - opn_timer_preset(fm, 0)) * OPN_FM_FRAME_CYCLES, OPN_CLOCK);
    else if (number == OPN_TIMER_B)
        say_period(out, (256 - opn_timer_preset(fm, 1)) * 16 * OPN_FM_FRAME_CYCLES, OPN_CLOCK);
    else if (number == OPN_TIMER_CONTROL)
        say_timer_control(out, fm);
    else if (number == OPN_DAC_VALUE)
        say(out, "%d", *about->value - 128);
    else
        say(out, "%s", opn_dac_is_on(fm) ? "on, in place of fm 6" : "off");
    return true;
}

bool explain_fm(topic *about)
{
    unsigned number = about->chip.selected, in_bank = number % OPN_BANK_SIZE;
    unsigned channel = number % 4 + 3 * (number / OPN_BANK_SIZE);
    if (number == OPN_KEY)
        explain_key(about);
    else if (number < OPN_MULTIPLE)
        return explain_setting(about);
    else if (in_bank < OPN_MULTIPLE || in_bank > OPN_PAN + 2 || number % 4 == 3)
        return false;
    else if (in_bank < OPN_FREQUENCY_LOW)
        explain_operator(about, channel);
    else
        return explain_channel(about, channel);
    return true;
}
