#include "opn/mixer.h"

#include <string.h>

_Static_assert((int)SSG_SPAN_FRAMES <= CONVERTER_MOST_FRAMES, "a block must fit the converter");

/* The SSG has its own analogue pin, so both of these are guesses: it is coupled by a capacitor,
 * here 8.6 Hz, and at half its level, where a square wave is about as loud as one FM carrier. */
static void add_ssg(opn_mixer *mixer, const dsp_kernels *kernels, dsp_span from, dsp_span to)
{
    int32_t *slower = mixer->converted[0], mean = mixer->ssg_mean;
    dsp_convert(kernels, &opn_ssg_converter, mixer->ssg, from, slower, to);
    dsp_keep_history(&opn_ssg_converter, mixer->ssg, from);
    dsp_turn_down(slower, mixer->ssg_level, to.count);
    for (unsigned i = 0, at = opn_first_converter.taps; i < to.count; i++, at++) {
        int32_t swing = slower[i] - (mean >> SSG_MEAN_BITS);
        mean += swing;
        mixer->joined[0][at] += swing / 2;
        mixer->joined[1][at] += swing / 2;
    }
    mixer->ssg_mean = mean;
}

static void split_sides(const int16_t *restrict frames, int32_t *restrict left,
                        int32_t *restrict right, unsigned count)
{
    FOR_CHUNKS (i, count) {
        left[i] = frames[2 * i];
        right[i] = frames[2 * i + 1];
    }
}

unsigned opn_mixer_run(opn_mixer *mixer, const dsp_kernels *kernels, const int16_t *fm,
                       bool has_ssg, uint64_t start, uint64_t end)
{
    dsp_span joined = dsp_span_between(start, end, 1, OPN_FM_FRAME_CYCLES);
    dsp_span middle = dsp_span_between(start, end, OPN_MIDDLE_FRAMES, OPN_MIDDLE_CYCLES);
    dsp_span mix = dsp_span_between(start, end, OPN_MIX_FRAMES, OPN_MIX_CYCLES);
    split_sides(fm, mixer->joined[0] + opn_first_converter.taps,
                mixer->joined[1] + opn_first_converter.taps, joined.count);
    for (unsigned side = 0; side < 2; side++)
        dsp_turn_down(mixer->joined[side] + opn_first_converter.taps, mixer->fm_level,
                      joined.count);
    if (has_ssg)
        add_ssg(mixer, kernels, dsp_span_between(start, end, 1, OPN_SSG_FRAME_CYCLES), joined);
    for (unsigned side = 0; side < 2; side++) {
        dsp_convert(kernels, &opn_first_converter, mixer->joined[side], joined,
                    mixer->middle[side] + opn_second_converter.taps, middle);
        dsp_keep_history(&opn_first_converter, mixer->joined[side], joined);
        dsp_convert(kernels, &opn_second_converter, mixer->middle[side], middle,
                    mixer->converted[side], mix);
        dsp_keep_history(&opn_second_converter, mixer->middle[side], middle);
    }
    return mix.count;
}

void opn_mixer_remember(const opn_mixer *mixer, opn_mixer_memory *memory)
{
    memory->ssg_mean = mixer->ssg_mean;
    memcpy(memory->ssg, mixer->ssg, sizeof memory->ssg);
    for (unsigned side = 0; side < 2; side++) {
        memcpy(memory->joined[side], mixer->joined[side], sizeof memory->joined[side]);
        memcpy(memory->middle[side], mixer->middle[side], sizeof memory->middle[side]);
    }
}

void opn_mixer_recall(opn_mixer *mixer, const opn_mixer_memory *memory)
{
    mixer->ssg_mean = memory->ssg_mean;
    memcpy(mixer->ssg, memory->ssg, sizeof memory->ssg);
    for (unsigned side = 0; side < 2; side++) {
        memcpy(mixer->joined[side], memory->joined[side], sizeof memory->joined[side]);
        memcpy(mixer->middle[side], memory->middle[side], sizeof memory->middle[side]);
    }
}
