/* The explain extension. */
#include "plugin/moonsound/instance.h"

static void explain_status(words *out, uint8_t status)
{
    say(out, "status:%s%s%s%s%s", status ? "" : " ready",
        status & OPL4_STATUS_FT1 ? " timer 1" : "", status & OPL4_STATUS_FT2 ? " timer 2" : "",
        status & OPL4_STATUS_LD ? " loading" : "", status & OPL4_STATUS_BUSY ? " busy" : "");
}

static void explain(const msx_instance *self, double speed, bool written, uint8_t port,
                    uint8_t value, char *text, size_t size)
{
    words out = words_start(text, size, speed);
    opl4_view chip = opl4_look(self->chip);
    opl4_address address;
    if (!moonsound_decode(self, port, &address) || (address == OPL4_WAVE_SELECT && !written)) {
        say(&out, "nothing answers here");
    } else if (address >= OPL4_WAVE_SELECT && written && !fm_new2(chip.fm)) {
        say(&out, "ignored: the wave part is locked");
    } else if (address == OPL4_WAVE_SELECT) {
        say(&out, "select wave register %02Xh (", chip.wave_selected);
        explain_wave(&out, chip, NULL);
        say(&out, ")");
    } else if (address == OPL4_WAVE_DATA) {
        explain_wave(&out, chip, &value);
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
