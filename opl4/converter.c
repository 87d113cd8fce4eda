#include "opl4/converter.h"

#include <string.h>

#include "opl4/sound.h"

enum { CYCLES_PER_PLACE = OPL4_FM_FRAME_CYCLES / CONVERTER_OUT };

/* The kernel filters 16 bits. For the rare input that needs more, this adds what the rest gives. */
static void add_high_halves(const opl4_kernels *kernels, unsigned place, const int32_t *input,
                            int16_t *halves, unsigned input_count, int32_t *output, unsigned count)
{
    int32_t filtered[BLOCK_FRAMES + KERNEL_SLACK];
    for (unsigned i = 0; i < input_count; i++)
        halves[i] = (int16_t)((input[i] - halves[i]) / 0x10000);
    kernels->filter(halves, place, 0, filtered, count);
    for (unsigned i = 0; i < count; i++)
        output[i] += filtered[i] * (0x10000 >> CONVERTER_BITS);
}

void opl4_convert(const opl4_kernels *kernels, uint64_t start, const int32_t *input,
                  unsigned input_count, int32_t *output, unsigned count)
{
    uint64_t first_output = (start / OPL4_WAVE_FRAME_CYCLES + 1) * OPL4_WAVE_FRAME_CYCLES;
    uint64_t last_input = start - start % OPL4_FM_FRAME_CYCLES;
    unsigned place = (unsigned)(first_output - last_input) / CYCLES_PER_PLACE;

    _Alignas(64) int16_t halves[BLOCK_FM_ROOM];
    input_count += CONVERTER_TAPS;
    uint32_t magnitudes = kernels->narrow(input, halves, input_count);
    if (!magnitudes) {
        memset(output, 0, count * sizeof *output);
        return;
    }
    memset(halves + input_count, 0, KERNEL_SLACK * sizeof *halves);
    kernels->filter(halves, place, CONVERTER_BITS, output, count);
    if (magnitudes > INT16_MAX)
        add_high_halves(kernels, place, input, halves, input_count, output, count);
}
