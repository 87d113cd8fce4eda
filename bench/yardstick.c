/* What speeds are compared with, so that they carry over between machines: Nuked OPL3, from
 * Debian's libadplug, holding a chord on all 18 channels for a minute. */
#include <stdint.h>

/* libadplug exports these but installs no header for them. */
void OPL3_Reset(void *chip, uint32_t rate);
void OPL3_WriteReg(void *chip, uint16_t number, uint8_t value);
void OPL3_Generate(void *chip, int16_t *frame);

int main(void)
{
    static uint64_t chip[1 << 17];
    static const uint8_t slot_rows[][2] = {{0x20, 0xE1}, {0x40, 0x10}, {0x60, 0xD2}, {0x80, 0x26}};
    OPL3_Reset(chip, 49716);
    OPL3_WriteReg(chip, 0x105, 1);
    for (unsigned i = 0; i < 2 * 4 * 22; i++) {
        const uint8_t *row = slot_rows[i / 22 % 4];
        OPL3_WriteReg(chip, (uint16_t)(i / 88 * 0x100 + row[0] + i % 22), row[1]);
    }
    for (unsigned channel = 0; channel < 18; channel++) {
        unsigned offset = channel / 9 * 0x100 + channel % 9;
        OPL3_WriteReg(chip, (uint16_t)(0xC0 + offset), 0x36);
        OPL3_WriteReg(chip, (uint16_t)(0xA0 + offset), (uint8_t)(channel % 9 * 25));
        OPL3_WriteReg(chip, (uint16_t)(0xB0 + offset), 0x32);
    }
    int16_t frame[2];
    for (unsigned left = 60 * 49516; left; left--)
        OPL3_Generate(chip, frame);
    return 0;
}
