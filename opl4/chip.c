/* The chip's life: creation, reset, and its outputs. */
#include "opl4/chip.h"

#include "dsp/aligned.h"
#include "opl4/options.h"

opl4 *opl4_create(const opl4_description *description)
{
    size_t size = sizeof(opl4);
    for (unsigned stream = 0; stream < OPL4_STREAMS; stream++)
        size +=
            bit_field(description->open_streams, stream, 1) * sizeof(stereo_frame[QUEUE_FRAMES]);

    void *allocation;
    opl4 *chip = dsp_allocate(size, _Alignof(opl4), &allocation);
    if (!chip)
        return NULL;
    chip->allocation = allocation;
    chip->description = *description;

    for (unsigned stream = 0, open = 0; stream < OPL4_STREAMS; stream++)
        if (bit_field(description->open_streams, stream, 1))
            chip->sound.queue[stream] =
                (frame_queue){.frames = chip->waiting[open++], .capacity = QUEUE_FRAMES};
    chip->sound.kernels = description->kernels ? description->kernels : opl4_kernels_find(NULL);
    opl4_sound_init(&chip->sound);
    opl4_timers_reset(&chip->timers);
    opl4_select_memory(chip);
    return chip;
}

void opl4_destroy(opl4 *chip)
{
    if (chip)
        free(chip->allocation);
}

void opl4_sample_wave_keys(opl4 *chip)
{
    chip->sound.wave.samples_keys = true;
}

void opl4_set_balance(opl4 *chip, unsigned wave, unsigned fm)
{
    chip->sound.wave_level = wave;
    chip->sound.fm_level = fm;
}

void opl4_render_ahead(opl4 *chip)
{
    chip->sound.lookahead.frame = OPL4_WAVE_FRAME_CYCLES;
}

void opl4_reset(opl4 *chip, uint64_t cycle)
{
    opl4_sound_catch_up_all(&chip->sound, cycle);
    opl4_fm_reset(&chip->sound.fm);
    opl4_wave_reset(&chip->sound.wave);
    opl4_timers_reset(&chip->timers);
    opl4_select_memory(chip);
    chip->cpu = (opl4_interface){0};
}

uint64_t opl4_irq_cycle(const opl4 *chip)
{
    uint64_t first = chip->timers.timer[0].flag_from, second = chip->timers.timer[1].flag_from;
    return first < second ? first : second;
}

size_t opl4_pull(opl4 *chip, uint64_t cycle, opl4_stream stream, int16_t *frames, size_t capacity)
{
    /* With small pulls, the frames have nearly always been made already. */
    opl4_sound *sound = &chip->sound;
    if (sound->is_ahead && cycle <= sound->start && sound->queue[stream].frames && capacity)
        return dsp_queue_take_due(&sound->queue[stream], early_frames(sound, stream, cycle), frames,
                                  capacity);
    return opl4_sound_pull(&chip->sound, cycle, stream, frames, capacity);
}
