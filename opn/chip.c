/* The chip's life: creation and reset. */
#include "opn/chip.h"

#include <string.h>

#include "dsp/aligned.h"
#include "opn/options.h"

static const unsigned queue_frames[OPN_STREAMS] = {
    [OPN_MIX] = 8192, [OPN_FM_TAP] = 8192, [OPN_SSG_TAP] = 32768};

_Static_assert(OPN_CLOCK / 1000 * OPN_BACKLOG_MS / OPN_FM_FRAME_CYCLES + SPAN_ROOM < 8192 &&
                   OPN_CLOCK / 1000 * OPN_BACKLOG_MS / OPN_SSG_FRAME_CYCLES + SSG_ROOM < 32768,
               "the queues must hold the backlog, and a block that is made early");

const char *opn_kernels_name(size_t index)
{
    for (size_t set = 0; set < DSP_SETS; set++)
        if (dsp_kernels_of(set) && !index--)
            return dsp_set_name(set);
    return NULL;
}

static size_t queue_capacity(const opn_description *description, unsigned stream)
{
    return bit_field(description->open_streams, stream, 1) ? queue_frames[stream] : 0;
}

opn *opn_create(const opn_description *description)
{
    const dsp_kernels *kernels = dsp_kernels_of(dsp_set_find(description->kernels));
    size_t size = sizeof(opn);
    for (unsigned stream = 0; stream < OPN_STREAMS; stream++)
        size += queue_capacity(description, stream) * sizeof(stereo_frame);
    void *allocation = NULL;
    opn *chip = kernels ? dsp_allocate(size, _Alignof(opn), &allocation) : NULL;
    if (!chip)
        return NULL;

    chip->allocation = allocation;
    opn_set_balance(chip, MIX_UNITY, MIX_UNITY);
    chip->description = *description;
    chip->kernels = kernels;
    stereo_frame *frames = chip->waiting;
    for (unsigned stream = 0; stream < OPN_STREAMS; stream++) {
        size_t capacity = queue_capacity(description, stream);
        if (capacity)
            chip->queue[stream] = (frame_queue){.frames = frames, .capacity = capacity};
        frames += capacity;
    }
    opn_fm_workshop_init(&chip->workshop);
    opn_jump(chip, 0);
    opn_reset(chip, 0);
    return chip;
}

void opn_destroy(opn *chip)
{
    if (chip)
        free(chip->allocation);
}

void opn_set_balance(opn *chip, unsigned fm, unsigned ssg)
{
    chip->mixer.fm_level = fm;
    chip->mixer.ssg_level = ssg;
}

void opn_render_ahead(opn *chip)
{
    chip->lookahead.frame = OPN_FM_FRAME_CYCLES;
}

void opn_reset(opn *chip, uint64_t cycle)
{
    opn_catch_up_all(chip, cycle);
    chip->sums[0][0] = chip->sums[1][0] = 0;
    chip->reset_frame = cycle / OPN_FM_FRAME_CYCLES;
    chip->selected = 0;
    chip->busy_until = 0;

    memset(&chip->registers, 0, sizeof chip->registers);
    for (unsigned channel = 0; channel < OPN_CHANNELS; channel++)
        chip->registers.value[OPN_PAN + opn_channel_offset(channel)] = 0xC0;
    if (!opn_is_ym2610(chip))
        chip->registers.value[OPN_DAC_VALUE] = 0x80;

    chip->timers = (opn_timers){0};
    opn_foresee_flags(chip);
    opn_fm_reset(&chip->fm);
    chip->adpcm = (adpcm_units){0};
    opn_ssg_reset(&chip->ssg);
}
