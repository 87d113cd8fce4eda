/* The explain extension. */
#include "plugin/opn/explain.h"

#include "plugin/opn/instance.h"

void topic_voice(topic *about, const char *kind, unsigned channel)
{
    say(&about->out, "%s %u: ", kind, channel + 1);
}

bool topic_field(topic *about, const char *name)
{
    say(&about->out, "%s", about->value ? "" : name);
    return about->value;
}

bool topic_setting(topic *about, const char *name)
{
    say(&about->out, "%s%s", name, about->value ? ": " : "");
    return about->value;
}

void say_members(words *out, unsigned set)
{
    say(out, "%s", set ? "" : " none");
    for (unsigned bit = 0; set >> bit; bit++)
        if (bit_field(set, bit, 1))
            say(out, " %u", bit + 1);
}

const char *selected_sides(const topic *about)
{
    const opn_view *chip = &about->chip;
    return words_for_sides(opn_is_panned_to(chip->registers, chip->selected, 0) +
                           2U * opn_is_panned_to(chip->registers, chip->selected, 1));
}

static void explain_register(topic *about)
{
    if (!explain_fm(about) && (about->chip.model == OPN_YM3438 || !explain_ssg_or_adpcm(about)))
        say(&about->out, "unused");
}

static void explain_read(topic *about, opn_address address, uint8_t value)
{
    words *out = &about->out;
    if (address == OPN_SELECT_0 || about->chip.model == OPN_YM3438) {
        say(out, "status:%s%s%s%s", value ? "" : " ready",
            value & OPN_STATUS_TIMER_A ? " timer A" : "",
            value & OPN_STATUS_TIMER_B ? " timer B" : "", value & OPN_STATUS_BUSY ? " busy" : "");
    } else if (address == OPN_SELECT_1) {
        say(out, "ended: ");
        say_end_flags(out, value);
    } else if (address == OPN_DATA_0 && about->chip.selected <= OPN_SSG_SHAPE) {
        explain_register(about);
    } else {
        say(out, "nothing to read here");
    }
}

static void explain(const msx_instance *self, double speed, bool written, uint8_t port,
                    uint8_t value, char *text, size_t size)
{
    topic about = {words_start(text, size, speed), opn_look(self->chip), &value};
    opn_address address;
    if (!cartridge_decode(self, port, &address)) {
        say(&about.out, "nothing answers here");
    } else if (!written) {
        explain_read(&about, address, value);
    } else if (address == OPN_DATA_0 || address == OPN_DATA_1) {
        explain_register(&about);
    } else {
        about.value = NULL;
        say(&about.out, "select register %02Xh (", about.chip.selected);
        explain_register(&about);
        say(&about.out, ")");
    }
}

const msx_explain_at_speed_extension plugin_explanations = {explain};
const msx_irq_advice_extension plugin_irq_advice = {"clear bits 2 and 3 of register 27h"};
