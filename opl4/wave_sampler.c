#include "opl4/wave_sampler.h"

#include <string.h>

#include "opl4/memory.h"

enum {
    VIBRATO_STEP_SIZE = 4096, /* of the LFO's counter */
    VIBRATO_PEAK = 15 * VIBRATO_STEP_SIZE,
    MAX_STRAIGHT_STRIDE = 16, /* beyond this, most of what is decoded would be skipped */
};

void opl4_wave_sampler_configure(wave_sampler *sampler, const wave_registers *registers,
                                 unsigned voice)
{
    static const uint8_t vibrato_depth[8] = {0, 2, 3, 4, 6, 12, 24, 48};
    sampler->f_number = (uint16_t)wave_f_number(registers, voice);
    sampler->octave = (int8_t)wave_octave(registers, voice);
    sampler->vibrato_depth = vibrato_depth[wave_vibrato(registers, voice)];
}

/* Samples per frame, with 16 bits of fraction. */
static uint32_t pitch_step(const wave_sampler *sampler, uint32_t lfo)
{
    if (sampler->octave == -8)
        return 0;
    unsigned place = lfo / VIBRATO_STEP_SIZE % 64;
    unsigned swing = smaller(place % 32, 31 - place % 32) * sampler->vibrato_depth / 12;
    unsigned pitch = 1024U + sampler->f_number;
    return (place < 32 ? pitch + swing : pitch - swing) << (sampler->octave + 8) >> 3;
}

/* The chip goes back by the loop's length only once, so a long step can leave the loop. */
static uint16_t moved(const wave_sampler *sampler, uint16_t position, unsigned distance)
{
    position = (uint16_t)(position + distance);
    if (position + sampler->end >= 0x10000)
        position = (uint16_t)(position + sampler->end + sampler->loop);
    return position;
}

static int16_t sample_at(const wave_sampler *sampler, const opl4_page *memory, unsigned position)
{
    if (sampler->format >= WAVE_FORMATS)
        return 0;
    uint32_t pair = sampler->start + wave_pair_size(sampler->format) * (position / 2);
    const uint8_t *together = memory_run(memory, pair, 4);
    if (together)
        return wave_decode_one(sampler->format, together, position % 2);
    uint8_t bytes[4];
    for (unsigned i = 0; i < sizeof bytes; i++)
        bytes[i] = memory_read(memory, pair + i);
    return wave_decode_one(sampler->format, bytes, position % 2);
}

/* The rules as they stand, for the cases that run_straight cannot take. */
static void run_frame_by_frame(wave_sampler *sampler, const opl4_page *memory, uint32_t lfo,
                               unsigned lfo_step, int16_t *samples, unsigned count)
{
    for (unsigned i = 0; i < count; i++, lfo += lfo_step) {
        if (samples)
            samples[i] =
                wave_between(sample_at(sampler, memory, sampler->position),
                             sample_at(sampler, memory, moved(sampler, sampler->position, 1)),
                             sampler->fraction);
        uint32_t reached = sampler->fraction + pitch_step(sampler, lfo);
        sampler->fraction = (uint16_t)reached;
        if (reached >> 16)
            sampler->position = moved(sampler, sampler->position, reached >> 16);
    }
}

static void decode(const wave_sampler *sampler, const wave_source *source, unsigned position,
                   int16_t *samples, unsigned count)
{
    if (position % 2) {
        *samples++ = sample_at(sampler, source->memory, position++);
        count--;
    }
    unsigned pair_size = wave_pair_size(sampler->format);
    const uint8_t *bytes = memory_run(source->memory, sampler->start + pair_size * (position / 2),
                                      pair_size * (count / 2) + 4 * KERNEL_SLACK);
    if (bytes)
        source->kernels->wave_decode(sampler->format, bytes, samples, count);
    else
        for (unsigned i = 0; i < count; i++)
            samples[i] = sample_at(sampler, source->memory, position + i);
}

typedef struct wave_bounds {
    unsigned loop, length;
} wave_bounds;

static wave_bounds bounds_of(const wave_sampler *sampler)
{
    /* With an end of 0 the position just wraps. */
    return (wave_bounds){sampler->end ? sampler->loop : 0U, 0x10000U - sampler->end};
}

static void lay_out_straight(const wave_sampler *sampler, wave_source *source, unsigned count)
{
    wave_bounds bounds = bounds_of(sampler);
    unsigned first = smaller(count, bounds.length - sampler->position);
    decode(sampler, source, sampler->position, source->straight, first);
    if (first == count)
        return;

    int16_t *looped = source->straight + first;
    count -= first;
    unsigned have = smaller(count, bounds.length - bounds.loop);
    decode(sampler, source, bounds.loop, looped, have);
    for (; have < count; have *= 2)
        memcpy(looped + have, looped, smaller(have, count - have) * sizeof *looped);
}

/* Whether every move, of up to `stride` samples, ends where single steps would. */
static bool can_run_straight(const wave_sampler *sampler, unsigned stride)
{
    wave_bounds bounds = bounds_of(sampler);
    return sampler->format < WAVE_FORMATS && stride <= MAX_STRAIGHT_STRIDE &&
           sampler->position < bounds.length && bounds.loop + stride <= bounds.length &&
           (sampler->end == 0 || stride <= sampler->end);
}

static void run_straight(wave_sampler *sampler, wave_source *source, uint32_t lfo,
                         unsigned lfo_step, int16_t *samples, unsigned count)
{
    uint32_t offset = sampler->fraction;
    if (samples)
        lay_out_straight(sampler, source,
                         ((offset + count * pitch_step(sampler, VIBRATO_PEAK)) >> 16) + 2);

    for (unsigned made = 0, span; made < count; made += span, lfo += span * lfo_step) {
        span = count - made;
        if (sampler->vibrato_depth && lfo_step)
            span = smaller(span, (VIBRATO_STEP_SIZE - 1 - lfo % VIBRATO_STEP_SIZE) / lfo_step + 1);
        uint32_t step = pitch_step(sampler, lfo);
        if (samples)
            source->kernels->wave_interpolate(source->straight, offset, step, samples + made, span);
        offset += span * step;
    }

    wave_bounds bounds = bounds_of(sampler);
    unsigned position = sampler->position + (offset >> 16);
    if (position >= bounds.length)
        position = bounds.loop + (position - bounds.length) % (bounds.length - bounds.loop);
    sampler->position = (uint16_t)position;
    sampler->fraction = (uint16_t)offset;
}

void opl4_wave_sampler_run(wave_sampler *sampler, wave_source *source, uint32_t lfo,
                           unsigned lfo_step, int16_t *samples, unsigned count)
{
    uint32_t longest_step = pitch_step(sampler, VIBRATO_PEAK);
    unsigned stride = longest_step ? (longest_step + 0xFFFF) >> 16 : 1;
    if (!can_run_straight(sampler, stride)) {
        run_frame_by_frame(sampler, source->memory, lfo, lfo_step, samples, count);
        return;
    }
    for (unsigned made = 0, part; made < count; made += part) {
        part = count - made;
        if (part * stride > WAVE_SOURCE_SAMPLES)
            part = WAVE_SOURCE_SAMPLES / stride;
        run_straight(sampler, source, lfo + made * lfo_step, lfo_step,
                     samples ? samples + made : NULL, part);
    }
}
