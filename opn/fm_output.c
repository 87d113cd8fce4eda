/* From a channel's carriers to the two sides. The chips differ here, in precision and in delays. */
#include <string.h>

#include "opn/fm.h"

enum { DAC_CHANNEL = 5, YM3438_GAIN = 16 };

static bool is_heard(const fm_span *span, unsigned number, unsigned side)
{
    return !bit_field(span->muted, number, 1) &&
           opn_is_panned_to(span->registers, OPN_PAN + opn_channel_offset(number), side);
}

static unsigned carriers_of(const fm_span *span, unsigned number)
{
    return opn_carriers(opn_algorithm(span->registers, opn_channel_offset(number)));
}

static void add_limited(int16_t *restrict values, const int16_t *restrict output, unsigned count)
{
    FOR_CHUNKS (i, count) {
        int16_t sum = (int16_t)(values[i] + (output[i] >> 5));
        sum = (int16_t)(sum > 255 ? 255 : sum);
        values[i] = (int16_t)(sum < -256 ? -256 : sum);
    }
}

static void add_values(int32_t *restrict sums, const int16_t *restrict values, unsigned count)
{
    FOR_CHUNKS (i, count)
        sums[i] += (int16_t)(YM3438_GAIN * values[i]);
}

static void output_ym3438(fm_channel *channel, const fm_span *span, unsigned number,
                          int16_t *const outputs[OPN_OPERATORS], span_sums sums)
{
    static const uint8_t order[OPN_OPERATORS] = {S1, S3, S2, S4};
    fm_signal signal;
    int16_t *values = fm_now(&signal);
    memcpy(values - HISTORY, channel->values, sizeof channel->values);
    memset(values, 0, (span->count + CHUNK) * sizeof *values);
    for (unsigned i = 0; i < OPN_OPERATORS; i++)
        if (bit_field(carriers_of(span, number), order[i], 1))
            add_limited(values, outputs[order[i]], span->count);
    memcpy(channel->values, values + span->count - HISTORY, sizeof channel->values);

    if (number == DAC_CHANNEL && opn_dac_is_on(span->registers))
        return;
    int16_t *late = values - 1 - number % 2;
    memset(late + span->count, 0, sizeof channel->values);
    for (unsigned side = 0; side < 2; side++)
        if (is_heard(span, number, side))
            add_values(sums.side[side], late, span->count);
}

static void add_halves(int32_t *restrict sums, const int16_t *restrict output, unsigned count)
{
    FOR_CHUNKS (i, count)
        sums[i] += output[i] >> 1;
}

/* The sides are summed half a frame apart, so some operators fall into the next frame. */
static unsigned delayed_operators(unsigned number, unsigned side)
{
    bool is_last = number == OPN_CHANNELS - 1;
    if (side == 0)
        return 1U << S2 | 1U << S3 | (is_last ? 1U << S1 : 0);
    return is_last ? 1U << S2 : 0;
}

static void output_ym2610(const fm_span *span, unsigned number,
                          int16_t *const outputs[OPN_OPERATORS], span_sums sums)
{
    int16_t *late_s4 = outputs[S4] - 1;
    late_s4[span->count] = 0;
    for (unsigned side = 0; side < 2; side++) {
        unsigned heard = is_heard(span, number, side) ? carriers_of(span, number) : 0;
        for (unsigned slot = S1; slot <= S4; slot++)
            if (bit_field(heard, slot, 1))
                add_halves(sums.side[side] + bit_field(delayed_operators(number, side), slot, 1),
                           slot == S4 ? late_s4 : outputs[slot], span->count);
    }
}

void opn_fm_output(fm_channel *channel, const fm_span *span, unsigned number,
                   int16_t *const outputs[OPN_OPERATORS], span_sums sums)
{
    if (span->model == OPN_YM3438)
        output_ym3438(channel, span, number, outputs, sums);
    else
        output_ym2610(span, number, outputs, sums);
}

void opn_dac_output(const opn_registers *registers, span_sums sums, unsigned count)
{
    int value = YM3438_GAIN * 2 * (registers->value[OPN_DAC_VALUE] - 128);
    for (unsigned side = 0; side < 2 && opn_dac_is_on(registers); side++)
        if (opn_is_panned_to(registers, OPN_PAN + opn_channel_offset(DAC_CHANNEL), side))
            for (unsigned i = 0; i < count; i++)
                sums.side[side][i] += value;
}
