/* Each generator lays out its signal in runs. One that nobody hears skips the span at once. */
#include "opn/ssg.h"

#include <string.h>

enum { RAMP = 32, OPEN = UINT16_MAX };

/* Of an analogue DAC, so only approximate. */
static const uint16_t levels[RAMP] = {
    0,   0,    49,   75,   105,  131,  156,  183,  228,  276,  321,  367,  448,  535,  626,  713,
    884, 1057, 1225, 1392, 1691, 2013, 2348, 2670, 3307, 3951, 4573, 5196, 6316, 7528, 8787, 10000};

void opn_ssg_reset(opn_ssg *ssg)
{
    *ssg = (opn_ssg){.noise = 1, .envelope.restarts = 1};
}

/* A counter returns to 0 after `first` frames, and then after every `period`. */
typedef struct beat {
    unsigned first, period;
} beat;

static beat beat_of(unsigned counter, unsigned period)
{
    period = period ? period : 1;
    return (beat){counter < period ? period - counter : 1, period};
}

/* Returns how often it returns to 0. */
static unsigned count_up(uint16_t *counter, beat time, unsigned frames)
{
    if (frames < time.first) {
        *counter = (uint16_t)(*counter + frames);
        return 0;
    }
    *counter = (uint16_t)((frames - time.first) % time.period);
    return 1 + (frames - time.first) / time.period;
}

static void run_tone(ssg_tone *tone, unsigned period, uint16_t *gate, unsigned count)
{
    beat time = beat_of(tone->counter, period);
    unsigned value = tone->is_low ? 0 : OPEN;
    for (unsigned frame = 0, end = time.first - 1; gate && frame < count; value ^= OPEN) {
        span_fill(gate + frame, value, smaller(end, count) - frame);
        frame = end;
        end += time.period;
    }
    tone->is_low ^= count_up(&tone->counter, time, count) & 1;
}

/* At most 14 at once, so that each new bit comes from old ones. */
static uint32_t shift_noise(uint32_t noise, unsigned shifts)
{
    return (noise << shifts | bit_field(noise >> 3 ^ noise, 14 - shifts, shifts)) & SSG_NOISE_MASK;
}

static void run_noise(opn_ssg *ssg, unsigned period, uint16_t *gate, unsigned count)
{
    /* It counts at half the rate, in the frames that make the counter even. */
    beat halves = beat_of(ssg->noise_counter / 2U, period);
    beat time = {2 * halves.first - ssg->noise_counter % 2U, 2 * halves.period};
    uint32_t noise = ssg->noise;
    for (unsigned frame = 0, end = time.first - 1; gate && frame < count;) {
        span_fill(gate + frame, bit_field(noise, 16, 1) - 1, smaller(end, count) - frame);
        noise = shift_noise(noise, 1);
        frame = end;
        end += time.period;
    }
    for (unsigned left = count_up(&ssg->noise_counter, time, count); left;) {
        unsigned shifts = smaller(left, 14);
        ssg->noise = shift_noise(ssg->noise, shifts);
        left -= shifts;
    }
}

static unsigned envelope_level(unsigned shape, unsigned position)
{
    bool attacks = shape & OPN_SSG_ATTACK, alternates = shape & OPN_SSG_ALTERNATE;
    if (position >= RAMP && !(shape & OPN_SSG_CONTINUE))
        return 0;
    if (position >= RAMP && shape & OPN_SSG_HOLD)
        return attacks != alternates ? SSG_FULL_LEVEL : 0;
    bool rises = attacks != (alternates && position & RAMP);
    return levels[rises ? position % RAMP : RAMP - 1 - position % RAMP];
}

static void run_envelope(ssg_envelope *self, const opn_registers *registers, uint16_t *output,
                         unsigned count)
{
    unsigned shape = registers->value[OPN_SSG_SHAPE];
    if (self->restarts) {
        *self = (ssg_envelope){0};
        if (output)
            *output++ = (uint16_t)envelope_level(shape, 0);
        if (!--count)
            return;
    }
    /* A step comes in the frame after the counter has returned to 0. */
    beat time = beat_of(self->counter, opn_ssg_envelope_period(registers));
    unsigned position = self->position + self->step_is_due;
    for (unsigned frame = 0, end = time.first, at = position; output && frame < count; at++) {
        span_fill(output + frame, envelope_level(shape, at), smaller(end, count) - frame);
        frame = end;
        end += time.period;
    }
    unsigned steps = count_up(&self->counter, time, count);
    self->step_is_due = steps && !self->counter;
    position += steps - self->step_is_due;
    self->position = (uint8_t)(position < RAMP ? position : RAMP + (position - RAMP) % (2 * RAMP));
}

unsigned opn_ssg_level(const opn_ssg *ssg, const opn_registers *registers, unsigned channel)
{
    if (!opn_ssg_has_envelope(registers, channel))
        return levels[2 * opn_ssg_volume(registers, channel) + 1];
    return envelope_level(registers->value[OPN_SSG_SHAPE],
                          ssg->envelope.restarts ? 0 : ssg->envelope.position);
}

static void apply_gate(uint16_t *restrict signal, const uint16_t *restrict gate, unsigned count)
{
    FOR_CHUNKS (i, count)
        signal[i] &= gate[i];
}

static void add_signal(uint16_t *restrict sum, const uint16_t *restrict signal, unsigned count)
{
    FOR_CHUNKS (i, count)
        sum[i] += signal[i];
}

void opn_ssg_render(opn_ssg *ssg, const opn_registers *registers, unsigned muted, int32_t *output,
                    unsigned count)
{
    bool heard[OPN_SSG_CHANNELS], noise_is_heard = false, envelope_is_heard = false;
    for (unsigned channel = 0; channel < OPN_SSG_CHANNELS; channel++) {
        heard[channel] = !bit_field(muted, channel, 1) && opn_ssg_is_on(registers, channel);
        noise_is_heard |= heard[channel] && opn_ssg_has_noise(registers, channel);
        envelope_is_heard |= heard[channel] && opn_ssg_has_envelope(registers, channel);
    }
    uint16_t noise[SSG_ROOM], envelope[SSG_ROOM], tone[SSG_ROOM], signal[SSG_ROOM], sum[SSG_ROOM];
    run_noise(ssg, opn_ssg_noise_period(registers), noise_is_heard ? noise : NULL, count);
    run_envelope(&ssg->envelope, registers, envelope_is_heard ? envelope : NULL, count);

    span_fill(sum, 0, count);
    for (unsigned channel = 0; channel < OPN_SSG_CHANNELS; channel++) {
        bool has_tone = heard[channel] && opn_ssg_has_tone(registers, channel);
        run_tone(&ssg->tone[channel], opn_ssg_tone_period(registers, channel),
                 has_tone ? tone : NULL, count);
        if (!heard[channel])
            continue;
        span_fill(signal, opn_ssg_level(ssg, registers, channel), count);
        if (opn_ssg_has_envelope(registers, channel))
            memcpy(signal, envelope, count * sizeof *signal);
        if (has_tone)
            apply_gate(signal, tone, count);
        if (opn_ssg_has_noise(registers, channel))
            apply_gate(signal, noise, count);
        add_signal(sum, signal, count);
    }
    FOR_CHUNKS (i, count)
        output[i] = sum[i];
}
