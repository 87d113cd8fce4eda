/* The SSG's and the ADPCM units' registers in words. */
#include "plugin/opn/explain.h"

static void explain_ssg_channel(topic *about, unsigned channel, bool is_volume)
{
    const opn_registers *ssg = about->chip.registers;
    unsigned period = opn_ssg_tone_period(ssg, channel);
    topic_voice(about, "ssg", channel);
    if (!topic_field(about, is_volume ? "volume" : "pitch"))
        return;
    if (!is_volume)
        say(&about->out, "period %u (%u Hz)", period,
            words_rate(&about->out, opn_ssg_hertz(period)));
    else if (opn_ssg_has_envelope(ssg, channel))
        say(&about->out, "volume from the envelope");
    else
        say(&about->out, "volume %u", opn_ssg_volume(ssg, channel));
}

static void say_mixer(words *out, const opn_registers *ssg)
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

static void say_shape(words *out, unsigned shape)
{
    bool rises = shape & OPN_SSG_ATTACK, alternates = shape & OPN_SSG_ALTERNATE;
    const char *then = alternates ? "turns, again and again" : "repeats";
    if (!(shape & OPN_SSG_CONTINUE))
        then = "stays low";
    else if (shape & OPN_SSG_HOLD)
        then = rises != alternates ? "stays high" : "stays low";
    say(out, "%s, then %s", rises ? "rises" : "falls", then);
}

static void explain_ssg(topic *about, unsigned number)
{
    const opn_registers *ssg = about->chip.registers;
    if (number < OPN_SSG_NOISE)
        explain_ssg_channel(about, number / 2, false);
    if (number == OPN_SSG_NOISE && topic_setting(about, "SSG noise"))
        say(&about->out, "period %u", opn_ssg_noise_period(ssg));
    if (number == OPN_SSG_MIXER && topic_setting(about, "SSG mixer"))
        say_mixer(&about->out, ssg);
    if (number - OPN_SSG_VOLUME < OPN_SSG_CHANNELS)
        explain_ssg_channel(about, number - OPN_SSG_VOLUME, true);
    if (number - OPN_SSG_ENVELOPE < 2 && topic_setting(about, "SSG envelope period"))
        say(&about->out, "%u", opn_ssg_envelope_period(ssg));
    if (number == OPN_SSG_SHAPE && topic_setting(about, "SSG envelope shape"))
        say_shape(&about->out, *about->value);
}

static void explain_page(topic *about, bool is_end, unsigned page)
{
    const char *name = is_end ? "end page" : "start page";
    if (topic_field(about, name))
        say(&about->out, "%s %04Xh", name, page);
}

static bool explain_adpcm_b(topic *about, unsigned number)
{
    const opn_registers *b = about->chip.registers;
    words *out = &about->out;
    if (number > OPN_B_END + 1 && number < OPN_B_DELTA)
        return false;
    topic_voice(about, "adpcmb", 0);
    if (number == OPN_B_CONTROL && topic_field(about, "start and stop")) {
        unsigned value = *about->value;
        bool resets = value & OPN_B_RESET_BIT, plays = !resets && value & OPN_B_START_BIT;
        say(out, "%s%s",
            resets  ? "reset"
            : plays ? "play"
                    : "stop",
            plays && value & OPN_B_REPEAT_BIT ? " and repeat" : "");
    }
    if (number == OPN_B_PAN && topic_field(about, "pan"))
        say(out, "%s", selected_sides(about));
    if (number - OPN_B_START < 2)
        explain_page(about, false, opn_b_start_page(b));
    if (number - OPN_B_END < 2)
        explain_page(about, true, opn_b_end_page(b));
    if (number - OPN_B_DELTA < 2 && topic_field(about, "pitch"))
        say(out, "DELTA %u (%u samples a second)", opn_b_delta(b),
            words_rate(out, opn_adpcm_b_hertz(opn_b_delta(b))));
    if (number == OPN_B_LEVEL && topic_field(about, "level"))
        say(out, "level %u of 255", *about->value);
    return true;
}

static bool explain_adpcm_a_channel(topic *about, unsigned number)
{
    const opn_registers *a = about->chip.registers;
    unsigned channel = number % 8, row = number - channel;
    if (row < OPN_A_LEVEL || row > OPN_A_END_HIGH || channel >= OPN_A_CHANNELS)
        return false;
    topic_voice(about, "adpcma", channel);
    if (row >= OPN_A_END_LOW) {
        explain_page(about, true, opn_a_end_page(a, channel));
    } else if (row >= OPN_A_START_LOW) {
        explain_page(about, false, opn_a_start_page(a, channel));
    } else if (topic_field(about, "pan and level")) {
        say(&about->out, "%s, ", selected_sides(about));
        say_total_level(&about->out, 31 - opn_a_level(a, channel));
    }
    return true;
}

static void explain_adpcm_setting(topic *about, unsigned number)
{
    words *out = &about->out;
    if (number == OPN_A_TOTAL_LEVEL && topic_setting(about, "ADPCM-A total"))
        say_total_level(out, 63 - opn_a_total_level(about->chip.registers));
    if (number == OPN_A_CONTROL && topic_setting(about, "ADPCM-A keys")) {
        say(out, "%s", *about->value & OPN_A_DUMP_BIT ? "dump" : "key on");
        say_members(out, bit_field(*about->value, 0, OPN_A_CHANNELS));
    }
    if (number == OPN_FLAG_CONTROL && topic_setting(about, "end flags held clear"))
        say_end_flags(out, *about->value);
}

void say_end_flags(words *out, uint8_t flags)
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

bool explain_ssg_or_adpcm(topic *about)
{
    unsigned number = about->chip.selected;
    if (number <= OPN_SSG_SHAPE)
        explain_ssg(about, number);
    else if (number >= OPN_B_CONTROL && number <= OPN_B_LEVEL)
        return explain_adpcm_b(about, number);
    else if (number == OPN_FLAG_CONTROL || number == OPN_A_CONTROL || number == OPN_A_TOTAL_LEVEL)
        explain_adpcm_setting(about, number);
    else
        return explain_adpcm_a_channel(about, number);
    return true;
}
