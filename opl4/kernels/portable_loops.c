/* The plain C of the fm_run_loops kernel. The loops run side by side, so that none waits for
 * itself. */
#include <string.h>

#include "opl4/kernels/kernels.h"
#include "util/compiler.h"

enum {
    HISTORY = 16,   /* room for two outputs, which keeps the rows aligned */
    MOST_LOOPS = 9, /* more do not fit in the registers */
};

/* Loops that run side by side, laid out so that one pointer reaches all. */
typedef struct feedback_group {
    _Alignas(64) uint32_t phases[MOST_LOOPS][FM_ROW];
    int16_t rows[MOST_LOOPS][HISTORY + FM_BLOCK_FRAMES];
    uint32_t factor[MOST_LOOPS];
    const uint16_t *shape[MOST_LOOPS];
} feedback_group;

static void join_group(feedback_group *group, const fm_tables *tables, unsigned n,
                       const fm_run *loop, unsigned count)
{
    enum { CHUNK = 16 };
    uint32_t phases[CHUNK], step = loop->step;
    for (unsigned j = 0; j < CHUNK; j++)
        phases[j] = loop->phase + j * step;
    for (size_t i = 0; i < count; i += CHUNK) {
#pragma GCC unroll 4
        for (size_t j = 0; j < CHUNK; j++) {
            group->phases[n][i + j] = phases[j] & -(uint32_t)FM_INDEX_STEP;
            phases[j] += CHUNK * step;
        }
    }
    group->factor[n] = (uint32_t)loop->layer->input[loop->lane] << 6;
    group->shape[n] = tables->shape + fm_shape_index(loop->layer->waveform[loop->lane], 0);
    group->rows[n][HISTORY - 2] = loop->layer->before_last[loop->lane];
    group->rows[n][HISTORY - 1] = loop->layer->last[loop->lane];
    memcpy(group->rows[n] + HISTORY, loop->row, count * sizeof *loop->row);
}

static ALWAYS_INLINE void run_group_of(const int16_t *amplitude, feedback_group *group,
                                       unsigned size, unsigned count)
{
    int32_t last[MOST_LOOPS];
#pragma GCC unroll 16
    for (unsigned n = 0; n < size; n++)
        last[n] = group->rows[n][HISTORY - 1];
    /* Read where they are needed: a compiler that keeps these runs out of registers. */
    const volatile feedback_group *fresh = group;
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 16
        for (unsigned n = 0; n < size; n++) {
            int16_t *now = &group->rows[n][HISTORY + i];
            uint32_t phase =
                group->phases[n][i] +
                (uint32_t)(last[n] + fresh->rows[n][HISTORY + i - 2]) * fresh->factor[n];
            last[n] =
                amplitude[fresh->shape[n][phase / FM_INDEX_STEP] + 2 * (size_t)(uint16_t)*now];
            *now = (int16_t)last[n];
        }
    }
}

/* A copy for each size keeps the last outputs in registers. */
static NEVER_INLINE void run_group(const int16_t *amplitude, feedback_group *group, unsigned size,
                                   unsigned count)
{
    /* clang-format off */
    switch (size) {
    case 1: run_group_of(amplitude, group, 1, count); break;
    case 2: run_group_of(amplitude, group, 2, count); break;
    case 3: run_group_of(amplitude, group, 3, count); break;
    case 4: run_group_of(amplitude, group, 4, count); break;
    case 5: run_group_of(amplitude, group, 5, count); break;
    case 6: run_group_of(amplitude, group, 6, count); break;
    case 7: run_group_of(amplitude, group, 7, count); break;
    case 8: run_group_of(amplitude, group, 8, count); break;
    case MOST_LOOPS: run_group_of(amplitude, group, MOST_LOOPS, count); break;
    default: break;
    }
    /* clang-format on */
}

void opl4_fm_run_loops(const fm_tables *tables, const fm_run *loops, unsigned left, unsigned count)
{
    feedback_group group;
    for (unsigned groups = (left + MOST_LOOPS - 1) / MOST_LOOPS; groups; groups--) {
        unsigned size = left / groups;
        for (unsigned n = 0; n < size; n++)
            join_group(&group, tables, n, &loops[n], count);
        run_group(tables->amplitude, &group, size, count);
        for (unsigned n = 0; n < size; n++)
            memcpy(loops[n].row, group.rows[n] + HISTORY, count * sizeof *loops[n].row);
        loops += size;
        left -= size;
    }
}
