/* The explain extension: says in words what an access does. */
#include "plugin/explanation.h"
#include "plugin/opn/instance.h"

/* The selected register. Unless `value` is NULL, it has just been written or read. */
typedef struct selected_register {
    explanation out;
    opn_view chip;
    const uint8_t *value;
} selected_register;

/* Begins with the voice that the register belongs to. `channel` counts from 0. */
static void say_voice(selected_register *reg, const char *kind, unsigned channel)
{
    say(&reg->out, "%s %u: ", kind, channel + 1);
}

/* Names a voice's register, unless there is a value. Returns whether there is one to explain. */
static bool say_field_name(selected_register *reg, const char *name)
{
    say(&reg->out, "%s", reg->value ? "" : name);
    return reg->value;
}

/* Names a register that belongs to no voice. Returns whether there is a value to explain. */
static bool say_setting_name(selected_register *reg, const char *name)
{
    say(&reg->out, "%s%s", name, reg->value ? ": " : "");
    return reg->value;
}

/* " 1 3 6" for a set with these in bits 0, 2 and 5, or " none". */
static void say_members(explanation *out, unsigned set)
{
    say(out, "%s", set ? "" : " none");
    for (unsigned bit = 0; set >> bit; bit++)
        if (bit_field(set, bit, 1))
            say(out, " %u", bit + 1);
}

/* Where a register with LEFT and RIGHT sends the sound. */
static const char *selected_sides(const selected_register *reg)
{
    const opn_view *chip = &reg->chip;
    return name_of_sides(opn_is_panned_to(chip->registers, chip->selected, 0) +
                         2U * opn_is_panned_to(chip->registers, chip->selected, 1));
}

/* "adpcma 1 3, adpcmb 1" or "none". */
static void say_end_flags(explanation *out, uint8_t flags)
{
    unsigned a = bit_field(flags, 0, OPN_A_CHANNELS);
    if (a) {
        say(out, "adpcma");
        say_members(out, a);
    }
    if (flags & OPN_B_FLAG)
        say(out, "%sadpcmb 1", a ? ", " : "");
    else if (!a)
        say(out, "none");
}

/* The FM registers, the timers and the DAC. */

static void say_operator(explanation *out, const opn_registers *fm, unsigned row, unsigned offset)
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

static void explain_operator(selected_register *reg, unsigned channel)
{
    static const char *const rows[] = {
        "pitch multiple and detune", "level",        "attack", "decay", "sustain rate",
        "sustain level and release", "envelope type"};
    static const uint8_t numbers[OPN_OPERATORS] = {1, 3, 2, 4};
    unsigned number = reg->chip.selected, row = number & 0xF0;
    say(&reg->out, "fm %u, operator %u: ", channel + 1, numbers[bit_field(number, 2, 2)]);
    if (say_field_name(reg, rows[(row - OPN_MULTIPLE) / 16]))
        say_operator(&reg->out, reg->chip.registers, row, number - row);
}

static void explain_pitch(selected_register *reg, bool is_high)
{
    unsigned number = reg->chip.selected;
    if (!say_field_name(reg, is_high ? "block and pitch" : "pitch"))
        return;
    if (is_high) {
        say(&reg->out, "block %u, latched until the low byte", opn_block(*reg->value * 256U));
        return;
    }
    unsigned frequency =
        opn_word(reg->chip.registers, number, number + OPN_FREQUENCY_HIGH - OPN_FREQUENCY_LOW);
    say(&reg->out, "F-number %u, block %u (%u Hz)", opn_f_number(frequency), opn_block(frequency),
        explanation_hertz(&reg->out, opn_fm_hertz(frequency)));
}

static bool explain_channel(selected_register *reg, unsigned channel)
{
    static const uint8_t special_operators[] = {3, 1, 2};
    const opn_registers *fm = reg->chip.registers;
    unsigned offset = opn_channel_offset(channel), row = reg->chip.selected - offset;
    if (row == OPN_SPECIAL_LOW && channel >= 3)
        return false;
    if (row == OPN_SPECIAL_LOW || row == OPN_SPECIAL_HIGH)
        say(&reg->out, "fm 3, operator %u: ", special_operators[channel % 3]);
    else
        say_voice(reg, "fm", channel);

    if (row < OPN_CONNECTION)
        explain_pitch(reg, row == OPN_FREQUENCY_HIGH || row == OPN_SPECIAL_HIGH);
    if (row == OPN_CONNECTION && say_field_name(reg, "algorithm and feedback"))
        say(&reg->out, "algorithm %u, feedback %u", opn_algorithm(fm, offset),
            opn_feedback(fm, offset));
    if (row == OPN_PAN && say_field_name(reg, "pan and LFO depths"))
        say(&reg->out, "%s, tremolo depth %u, vibrato depth %u", selected_sides(reg),
            opn_tremolo_depth(fm, offset), opn_vibrato_depth(fm, offset));
    return true;
}

static void explain_key(selected_register *reg)
{
    if (!say_field_name(reg, "key on and off"))
        return;
    unsigned channel = opn_keyed_channel(*reg->value), keys = *reg->value >> 4;
    if (channel == OPN_CHANNELS || (reg->chip.model == OPN_YM2610 && channel % 3 == 0)) {
        say(&reg->out, "ignored: the key of a channel that this chip does not have");
        return;
    }
    say_voice(reg, "fm", channel);
    say(&reg->out, "key %s", keys ? "on" : "off");
    if (keys && keys != 0xF) {
        say(&reg->out, " for operators");
        say_members(&reg->out, keys);
    }
}

static void say_timer_control(explanation *out, const opn_registers *fm)
{
    for (unsigned timer = 0; timer < 2; timer++)
        say(out, "%s%c %s%s%s", timer ? "; " : "", 'A' + timer,
            opn_timer_is_loaded(fm, timer) ? "runs" : "stopped",
            opn_timer_is_enabled(fm, timer) ? ", flag enabled" : "",
            opn_timer_is_cleared(fm, timer) ? ", flag cleared" : "");
    if (opn_special_mode(fm))
        say(out, "; fm 3 in %s mode", opn_csm_mode(fm) ? "CSM" : "special");
}

static void say_lfo(explanation *out, const opn_registers *fm)
{
    if (opn_lfo_is_on(fm))
        say(out, "on, rate %u", opn_lfo_rate(fm));
    else
        say(out, "off");
}

static bool explain_setting(selected_register *reg)
{
    static const char *const names[OPN_MULTIPLE] = {
        [OPN_LFO] = "LFO",         [OPN_TIMER_A_HIGH] = "timer A", [OPN_TIMER_A_LOW] = "timer A",
        [OPN_TIMER_B] = "timer B", [OPN_TIMER_CONTROL] = "timers", [OPN_DAC_VALUE] = "DAC value",
        [OPN_DAC_SWITCH] = "DAC"};
    const opn_registers *fm = reg->chip.registers;
    explanation *out = &reg->out;
    unsigned number = reg->chip.selected;
    if (!names[number] || (number >= OPN_DAC_VALUE && reg->chip.model != OPN_YM3438))
        return false;
    if (!say_setting_name(reg, names[number]))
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
        say(out, "%d", *reg->value - 128);
    else
        say(out, "%s", opn_dac_is_on(fm) ? "on, in place of fm 6" : "off");
    return true;
}

/* Returns false, and says nothing, if the register is not one of these. */
static bool explain_fm(selected_register *reg)
{
    unsigned number = reg->chip.selected, in_bank = number % OPN_BANK_SIZE;
    unsigned channel = number % 4 + 3 * (number / OPN_BANK_SIZE);
    if (number == OPN_KEY)
        explain_key(reg);
    else if (number < OPN_MULTIPLE)
        return explain_setting(reg);
    else if (in_bank < OPN_MULTIPLE || in_bank > OPN_PAN + 2 || number % 4 == 3)
        return false;
    else if (in_bank < OPN_FREQUENCY_LOW)
        explain_operator(reg, channel);
    else
        return explain_channel(reg, channel);
    return true;
}

/* The YM2610's SSG and ADPCM registers. */

static void explain_ssg_channel(selected_register *reg, unsigned channel, bool is_volume)
{
    const opn_registers *ssg = reg->chip.registers;
    unsigned period = opn_ssg_tone_period(ssg, channel);
    say_voice(reg, "ssg", channel);
    if (!say_field_name(reg, is_volume ? "volume" : "pitch"))
        return;
    if (!is_volume)
        say(&reg->out, "period %u (%u Hz)", period,
            explanation_hertz(&reg->out, opn_ssg_hertz(period)));
    else if (opn_ssg_has_envelope(ssg, channel))
        say(&reg->out, "volume from the envelope");
    else
        say(&reg->out, "volume %u", opn_ssg_volume(ssg, channel));
}

static void say_mixer(explanation *out, const opn_registers *ssg)
{
    unsigned tones = 0, noises = 0;
    for (unsigned channel = 0; channel < OPN_SSG_CHANNELS; channel++) {
        tones |= (unsigned)opn_ssg_has_tone(ssg, channel) << channel;
        noises |= (unsigned)opn_ssg_has_noise(ssg, channel) << channel;
    }
    say(out, "tone on");
    say_members(out, tones);
    say(out, ", noise on");
    say_members(out, noises);
}

static void say_shape(explanation *out, unsigned shape)
{
    bool rises = shape & OPN_SSG_ATTACK, alternates = shape & OPN_SSG_ALTERNATE;
    const char *then = alternates ? "turns, again and again" : "repeats";
    if (!(shape & OPN_SSG_CONTINUE))
        then = "stays low";
    else if (shape & OPN_SSG_HOLD)
        then = rises != alternates ? "stays high" : "stays low";
    say(out, "%s, then %s", rises ? "rises" : "falls", then);
}

static void explain_ssg(selected_register *reg, unsigned number)
{
    const opn_registers *ssg = reg->chip.registers;
    if (number < OPN_SSG_NOISE)
        explain_ssg_channel(reg, number / 2, false);
    if (number == OPN_SSG_NOISE && say_setting_name(reg, "SSG noise"))
        say(&reg->out, "period %u", opn_ssg_noise_period(ssg));
    if (number == OPN_SSG_MIXER && say_setting_name(reg, "SSG mixer"))
        say_mixer(&reg->out, ssg);
    if (number - OPN_SSG_VOLUME < OPN_SSG_CHANNELS)
        explain_ssg_channel(reg, number - OPN_SSG_VOLUME, true);
    if (number - OPN_SSG_ENVELOPE < 2 && say_setting_name(reg, "SSG envelope period"))
        say(&reg->out, "%u", opn_ssg_envelope_period(ssg));
    if (number == OPN_SSG_SHAPE && say_setting_name(reg, "SSG envelope shape"))
        say_shape(&reg->out, *reg->value);
}

static void explain_page(selected_register *reg, bool is_end, unsigned page)
{
    const char *name = is_end ? "end page" : "start page";
    if (say_field_name(reg, name))
        say(&reg->out, "%s %04Xh", name, page);
}

static bool explain_adpcm_b(selected_register *reg, unsigned number)
{
    const opn_registers *b = reg->chip.registers;
    explanation *out = &reg->out;
    if (number > OPN_B_END + 1 && number < OPN_B_DELTA)
        return false;
    say_voice(reg, "adpcmb", 0);
    if (number == OPN_B_CONTROL && say_field_name(reg, "start and stop")) {
        unsigned value = *reg->value;
        bool resets = value & OPN_B_RESET_BIT, plays = !resets && value & OPN_B_START_BIT;
        say(out, "%s%s",
            resets  ? "reset"
            : plays ? "play"
                    : "stop",
            plays && value & OPN_B_REPEAT_BIT ? " and repeat" : "");
    }
    if (number == OPN_B_PAN && say_field_name(reg, "pan"))
        say(out, "%s", selected_sides(reg));
    if (number - OPN_B_START < 2)
        explain_page(reg, false, opn_b_start_page(b));
    if (number - OPN_B_END < 2)
        explain_page(reg, true, opn_b_end_page(b));
    if (number - OPN_B_DELTA < 2 && say_field_name(reg, "pitch"))
        say(out, "DELTA %u (%u samples a second)", opn_b_delta(b),
            explanation_hertz(out, opn_adpcm_b_hertz(opn_b_delta(b))));
    if (number == OPN_B_LEVEL && say_field_name(reg, "level"))
        say(out, "level %u of 255", *reg->value);
    return true;
}

static bool explain_adpcm_a_channel(selected_register *reg, unsigned number)
{
    const opn_registers *a = reg->chip.registers;
    unsigned channel = number % 8, row = number - channel;
    if (row < OPN_A_LEVEL || row > OPN_A_END_HIGH || channel >= OPN_A_CHANNELS)
        return false;
    say_voice(reg, "adpcma", channel);
    if (row >= OPN_A_END_LOW) {
        explain_page(reg, true, opn_a_end_page(a, channel));
    } else if (row >= OPN_A_START_LOW) {
        explain_page(reg, false, opn_a_start_page(a, channel));
    } else if (say_field_name(reg, "pan and level")) {
        say(&reg->out, "%s, ", selected_sides(reg));
        say_total_level(&reg->out, 31 - opn_a_level(a, channel));
    }
    return true;
}

static void explain_adpcm_setting(selected_register *reg, unsigned number)
{
    explanation *out = &reg->out;
    if (number == OPN_A_TOTAL_LEVEL && say_setting_name(reg, "ADPCM-A total"))
        say_total_level(out, 63 - opn_a_total_level(reg->chip.registers));
    if (number == OPN_A_CONTROL && say_setting_name(reg, "ADPCM-A keys")) {
        say(out, "%s", *reg->value & OPN_A_DUMP_BIT ? "dump" : "key on");
        say_members(out, bit_field(*reg->value, 0, OPN_A_CHANNELS));
    }
    if (number == OPN_FLAG_CONTROL && say_setting_name(reg, "end flags held clear"))
        say_end_flags(out, *reg->value);
}

/* Returns false, and says nothing, if the register is not one of these. */
static bool explain_ssg_or_adpcm(selected_register *reg)
{
    unsigned number = reg->chip.selected;
    if (number <= OPN_SSG_SHAPE)
        explain_ssg(reg, number);
    else if (number >= OPN_B_CONTROL && number <= OPN_B_LEVEL)
        return explain_adpcm_b(reg, number);
    else if (number == OPN_FLAG_CONTROL || number == OPN_A_CONTROL || number == OPN_A_TOTAL_LEVEL)
        explain_adpcm_setting(reg, number);
    else
        return explain_adpcm_a_channel(reg, number);
    return true;
}

/* The ports. */

static void explain_register(selected_register *reg)
{
    if (!explain_fm(reg) && (reg->chip.model == OPN_YM3438 || !explain_ssg_or_adpcm(reg)))
        say(&reg->out, "unused");
}

static void explain_read(selected_register *reg, opn_address address, uint8_t value)
{
    explanation *out = &reg->out;
    if (address == OPN_SELECT_0 || reg->chip.model == OPN_YM3438) {
        say(out, "status:%s%s%s%s", value ? "" : " ready",
            value & OPN_STATUS_TIMER_A ? " timer A" : "",
            value & OPN_STATUS_TIMER_B ? " timer B" : "", value & OPN_STATUS_BUSY ? " busy" : "");
    } else if (address == OPN_SELECT_1) {
        say(out, "ended: ");
        say_end_flags(out, value);
    } else if (address == OPN_DATA_0 && reg->chip.selected <= OPN_SSG_SHAPE) {
        explain_register(reg);
    } else {
        say(out, "nothing to read here");
    }
}

static void explain(const msx_instance *self, double speed, bool written, uint8_t port,
                    uint8_t value, char *text, size_t size)
{
    selected_register reg = {explanation_start(text, size, speed), opn_look(self->chip), &value};
    opn_address address;
    if (!cartridge_decode(self, port, &address)) {
        say(&reg.out, "nothing answers here");
    } else if (!written) {
        explain_read(&reg, address, value);
    } else if (address == OPN_DATA_0 || address == OPN_DATA_1) {
        explain_register(&reg);
    } else {
        reg.value = NULL;
        say(&reg.out, "select register %02Xh (", reg.chip.selected);
        explain_register(&reg);
        say(&reg.out, ")");
    }
}

const msx_explain_at_speed_extension plugin_explanations = {explain};
const msx_irq_advice_extension plugin_irq_advice = {"clear bits 2 and 3 of register 27h"};
