#include <opl4/opl4.h>

#include "listener.h"

int main(void)
{
    static opl4_description description;
    description.open_streams = 1 << OPL4_MIX;
    opl4 *chip = opl4_create(&description);
    if (!chip)
        return 1;
    static const uint8_t sine[] = {OPL4_SINE};
    for (size_t i = 0; i < sizeof sine; i++)
        opl4_write(chip, 0, i % 2 ? OPL4_FM_DATA_0 : OPL4_FM_SELECT_0, sine[i]);
    static int16_t frames[2 * RATE];
    size_t count = opl4_pull(chip, OPL4_CLOCK / 10, OPL4_MIX, frames, RATE);
    opl4_destroy(chip);
    return hear(frames, count, 440);
}
