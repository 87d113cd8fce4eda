/* The filter is a sinc under a Kaiser window with beta 8. */
#include "plugin/mixer_filter.h"

#include "dsp/arithmetic.h"

enum {
    SINC_FRAMES = 64,         /* its least length, at the lower rate */
    SINC_CUTOFF_PERCENT = 46, /* of the lower rate, so that it has fallen fully at half of that */
    SINC_GROUP = SINC_FRAMES / 2,
    SINC_FINE_BITS = 7,        /* the rows with what rounding lost have this many more */
    SINC_HALF_PI = 1686629713, /* times 2^30 */
};

size_t mixer_filter_taps(uint32_t in_rate, uint32_t out_rate)
{
    if (in_rate == out_rate)
        return 1;
    size_t lower = smaller(in_rate, out_rate);
    return (in_rate + lower - 1) / lower * SINC_FRAMES;
}

/* A whole turn is 2^32, and the result is times 2^30. */
static int64_t sinc_sine(uint32_t angle)
{
    const int64_t one = INT64_C(1) << 30;
    int64_t in_half = angle & 0x7FFFFFFF;
    int64_t x = (in_half > one ? 2 * one - in_half : in_half) * SINC_HALF_PI / one;
    int64_t square = x * x / one, sum = 0;
    for (int64_t term = x, n = 2; term; n += 2) {
        sum += term;
        term = -term * square / one / (n * (n + 1));
    }
    return angle >> 31 ? -sum : sum;
}

/* The series of I0(8 * sqrt(1 - (distance / reach)^2)), times 2^20. */
static int64_t sinc_window(int64_t distance, int64_t reach)
{
    const int64_t one = INT64_C(1) << 24;
    int64_t factor = 16 * (one - distance * distance * one / (reach * reach)), sum = 0;
    for (int64_t term = one, n = 1; term; n++) {
        sum += term;
        term = term * factor / one / (n * n);
    }
    return sum / 16;
}

/* Under 2^31 in size. `step` is the sine's angle for one phase. */
static int64_t sinc_tap(int64_t step, size_t taps, size_t phase, size_t tap)
{
    int64_t reach = (int64_t)taps * MIXER_PHASES / 2;
    int64_t offset = (int64_t)((tap + 1) * MIXER_PHASES - phase) - reach;
    int64_t distance = offset < 0 ? -offset : offset;
    int64_t sinc = distance ? sinc_sine((uint32_t)(step * distance)) * MIXER_PHASES / distance
                            : step * MIXER_PHASES * SINC_HALF_PI >> 30;
    return sinc * sinc_window(distance, reach) >> 30;
}

void mixer_filter_design(uint32_t in_rate, uint32_t out_rate, int16_t *rows)
{
    size_t taps = mixer_filter_taps(in_rate, out_rate);
    int64_t step = ((int64_t)smaller(in_rate, out_rate) * SINC_CUTOFF_PERCENT << 32) /
                   ((int64_t)in_rate * 100 * MIXER_PHASES);
    for (size_t phase = 0; phase < MIXER_ROWS; phase++) {
        int64_t total = sinc_tap(step, taps, phase, 0);
        for (size_t tap = 1; tap < taps; tap++)
            total += sinc_tap(step, taps, phase, tap);

        /* Rounding the running sum makes the row add up exactly, and keeps the error away from low
         * notes. The sum starts at a whole row, so that it stays positive. */
        int64_t sum = total, rounded = 1 << MIXER_TAP_BITS, lost = 0;
        for (size_t tap = 0; tap < taps; tap++) {
            sum += sinc_tap(step, taps, phase, tap);
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the total is the gain at 0 Hz */
            int64_t next = ((sum << MIXER_TAP_BITS) + total / 2) / total;
            int64_t next_lost =
                (sum << (MIXER_TAP_BITS + SINC_FINE_BITS)) / total - (next << SINC_FINE_BITS);
            rows[phase * taps + tap] = (int16_t)(next - rounded);
            rows[(MIXER_ROWS + phase) * taps + tap] = (int16_t)(next_lost - lost);
            lost = next_lost;
            rounded = next;
        }
    }
}

/* A group lies in one half of the row, where the taps' sizes add up to under 2^16, so 32 bits hold
 * its sum. Its fixed length lets compilers use vectors. */
static inline int64_t sinc_row_sum(const int16_t *row, const int16_t *inputs, size_t taps)
{
    int64_t sum = 0;
    for (size_t first = 0; first < taps; first += SINC_GROUP) {
        int32_t group = 0;
        for (size_t i = 0; i < SINC_GROUP; i++)
            group += row[first + i] * inputs[first + i];
        sum += group;
    }
    return sum;
}

/* `weight` / 2^16 of the way to the next row, times 2^16. */
static inline int64_t sinc_between_rows(const int16_t *row, const int16_t *inputs, size_t taps,
                                        int64_t weight)
{
    return sinc_row_sum(row, inputs, taps) * (0x10000 - weight) +
           sinc_row_sum(row + taps, inputs, taps) * weight;
}

int16_t mixer_filter_sample(const int16_t *rows, size_t taps, const int16_t *inputs,
                            uint32_t fraction)
{
    if (taps == 1)
        return *inputs;
    const int16_t *row = rows + (fraction >> (32 - MIXER_PHASE_BITS)) * taps;
    int64_t weight = bit_field(fraction, 16 - MIXER_PHASE_BITS, 16);
    int64_t sum = sinc_between_rows(row, inputs, taps, weight);
    /* Towards a lower rate, the rounding of the taps would let high notes alias. */
    if (taps > SINC_FRAMES)
        sum += sinc_between_rows(row + MIXER_ROWS * taps, inputs, taps, weight) >> SINC_FINE_BITS;
    int doubled = (int)(sum >> (MIXER_TAP_BITS + 15));
    return (int16_t)clamp((doubled + 1) >> 1, INT16_MIN, INT16_MAX);
}
