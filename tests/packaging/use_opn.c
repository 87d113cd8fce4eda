#include <opn/opn.h>

#include "listener.h"

int main(void)
{
    static opn_description description;
    description.model = OPN_YM2610;
    description.open_streams = 1 << OPN_MIX;
    opn *chip = opn_create(&description);
    if (!chip)
        return 1;
    /* An SSG period of 250 is 8 MHz / 64 / 250. */
    static const uint8_t square[] = {0x00, 250, 0x07, 0x3E, 0x08, 0x0C};
    for (size_t i = 0; i < sizeof square; i++)
        opn_write(chip, 0, i % 2 ? OPN_DATA_0 : OPN_SELECT_0, square[i]);
    static int16_t frames[2 * RATE];
    size_t count = opn_pull(chip, OPN_CLOCK / 10, OPN_MIX, frames, RATE);
    opn_destroy(chip);
    return hear(frames, count, 500);
}
