/* What a board does with the chip's outputs: adds the SSG to the FM, and here also converts to
 * 44.1 kHz. */
#ifndef OPN_MIXER_H
#define OPN_MIXER_H

#include "dsp/kernels/kernels.h"
#include "opn/ssg.h"
#include "opn/tables.h"

enum { MIXER_ROOM = CONVERTER_MOST_TAPS + SPAN_FRAMES + KERNEL_SLACK, SSG_MEAN_BITS = 10 };

/* Each converter's input starts with the frames that it still needs. */
typedef struct opn_mixer {
    int32_t ssg[CONVERTER_MOST_TAPS + SSG_ROOM + KERNEL_SLACK];
    int32_t ssg_mean;
    unsigned fm_level, ssg_level; /* up to MIX_UNITY */
    int32_t joined[2][MIXER_ROOM], middle[2][MIXER_ROOM], converted[2][MIXER_ROOM];
} opn_mixer;

/* What the mixer carries from one block to the next. */
typedef struct opn_mixer_memory {
    int32_t ssg[CONVERTER_MOST_TAPS], ssg_mean;
    int32_t joined[2][CONVERTER_MOST_TAPS], middle[2][CONVERTER_MOST_TAPS];
} opn_mixer_memory;

void opn_mixer_remember(const opn_mixer *mixer, opn_mixer_memory *memory);
void opn_mixer_recall(opn_mixer *mixer, const opn_mixer_memory *memory);

/* Where a block's SSG frames go. */
static inline int32_t *opn_mixer_ssg(opn_mixer *mixer)
{
    return mixer->ssg + opn_ssg_converter.taps;
}

/* Leaves the frames between two cycles in `converted`, and returns how many. `fm` has the FM tap's
 * stereo frames. */
unsigned opn_mixer_run(opn_mixer *mixer, const dsp_kernels *kernels, const int16_t *fm,
                       bool has_ssg, uint64_t start, uint64_t end);

#endif
