#include "opl4/sound.h"

#include <string.h>

_Static_assert((OPL4_CLOCK / 1000 * OPL4_BACKLOG_MS) / OPL4_FM_FRAME_CYCLES + BLOCK_FM_ROOM <
                   QUEUE_FRAMES,
               "the queues must hold the backlog, and a block that is made early");

static unsigned frames_since_start(const opl4_sound *sound, uint64_t cycle, unsigned frame_cycles)
{
    return (unsigned)(cycle / frame_cycles - sound->start / frame_cycles);
}

static void start_block(opl4_sound *sound, uint64_t cycle)
{
    sound->start = cycle;
    sound->end = (cycle / OPL4_WAVE_FRAME_CYCLES + BLOCK_FRAMES) * OPL4_WAVE_FRAME_CYCLES;
    sound->fm_made = 0;
    memset(sound->voice_made, 0, sizeof sound->voice_made);
}

void opl4_sound_init(opl4_sound *sound)
{
    opl4_fm_init(&sound->fm);
    opl4_wave_reset(&sound->wave);
    sound->wave_level = sound->fm_level = MIX_UNITY;
    sound->wave.source.kernels = sound->kernels;
    sound->shared_kernels = opl4_kernels_shared(sound->kernels);
    for (unsigned stream = 0; stream < OPL4_STREAMS; stream++)
        sound->running |= sound->queue[stream].frames != NULL;
    start_block(sound, 0);
}

void opl4_sound_jump(opl4_sound *sound, uint64_t cycle)
{
    memset(sound->wave_sum, 0, sizeof sound->wave_sum);
    for (unsigned stream = 0; stream < OPL4_STREAMS; stream++)
        sound->queue[stream].count = 0;
    sound->is_ahead = false;
    sound->lookahead = (dsp_lookahead){
        .frame = sound->lookahead.frame, .last_change = cycle, .burst_start = cycle};
    start_block(sound, cycle);
}

static void render_fm(opl4_sound *sound, unsigned until)
{
    unsigned made = sound->fm_made;
    if (until > made)
        opl4_fm_render(&sound->fm, sound->kernels, sound->fm_sum[0] + OPL4_CONVERTER_TAPS + made,
                       sound->fm_sum[1] + OPL4_CONVERTER_TAPS + made, until - made);
    sound->fm_made = until;
}

static void render_voice(opl4_sound *sound, unsigned voice, unsigned until)
{
    unsigned made = sound->voice_made[voice];
    if (until > made)
        opl4_wave_render(&sound->wave, voice, sound->wave_sum[0] + made, sound->wave_sum[1] + made,
                         until - made);
    sound->voice_made[voice] = until;
}

static void emit_tap(opl4_sound *sound, opl4_stream stream, const int32_t *left,
                     const int32_t *right, unsigned count)
{
    if (!sound->queue[stream].frames)
        return;
    dsp_limit(sound->shared_kernels, left, right, sound->frames, count);
    dsp_queue_put(&sound->queue[stream], sound->frames, count);
}

static dsp_span fm_span(const opl4_sound *sound)
{
    return (dsp_span){sound->start / OPL4_FM_FRAME_CYCLES, sound->fm_made};
}

/* It may change the wave sums, so their tap comes first. */
static void emit_mix(opl4_sound *sound, unsigned count)
{
    if (!sound->queue[OPL4_MIX].frames || !count)
        return;
    mix_input wave, fm;
    for (unsigned side = 0; side < 2; side++) {
        wave.side[side] = sound->wave_sum[side];
        wave.factor[side] = wave_mix_factor(&sound->wave.registers, WAVE_WAVE_MIX, side);
        fm.side[side] = sound->converted[side];
        /* An operator has 13 bits and a wave voice 16, and at full level they are equally loud. */
        fm.factor[side] = 8 * wave_mix_factor(&sound->wave.registers, WAVE_FM_MIX, side);
        dsp_convert(sound->shared_kernels, &opl4_converter, sound->fm_sum[side], fm_span(sound),
                    sound->converted[side],
                    (dsp_span){sound->start / OPL4_WAVE_FRAME_CYCLES, count});
        dsp_turn_down(sound->wave_sum[side], sound->wave_level, count);
        dsp_turn_down(sound->converted[side], sound->fm_level, count);
    }
    sound->shared_kernels->mix(&wave, &fm, sound->frames, count);
    dsp_queue_put(&sound->queue[OPL4_MIX], sound->frames, count);
}

static void finish_block(opl4_sound *sound, uint64_t cycle)
{
    unsigned count = frames_since_start(sound, cycle, OPL4_WAVE_FRAME_CYCLES);
    render_fm(sound, frames_since_start(sound, cycle, OPL4_FM_FRAME_CYCLES));
    for (unsigned voice = 0; count && voice < WAVE_VOICES; voice++)
        render_voice(sound, voice, count);

    emit_tap(sound, OPL4_FM_TAP, sound->fm_sum[0] + OPL4_CONVERTER_TAPS,
             sound->fm_sum[1] + OPL4_CONVERTER_TAPS, sound->fm_made);
    emit_tap(sound, OPL4_WAVE_TAP, sound->wave_sum[0], sound->wave_sum[1], count);
    emit_mix(sound, count);

    for (unsigned side = 0; side < 2; side++) {
        dsp_keep_history(&opl4_converter, sound->fm_sum[side], fm_span(sound));
        memset(sound->wave_sum[side], 0, count * sizeof *sound->wave_sum[side]);
    }
    start_block(sound, cycle);
}

/* No part of the block may have been rendered yet. */
static void take_snapshot(opl4_sound *sound)
{
    sound_snapshot *kept = &sound->snapshot;
    kept->cycle = sound->start;
    memcpy(kept->fm, &sound->fm, sizeof kept->fm);
    memcpy(kept->voice, sound->wave.voice, sizeof kept->voice);
    memcpy(kept->notes, sound->wave.notes, sizeof kept->notes);
    for (unsigned side = 0; side < 2; side++)
        memcpy(kept->fm_sum[side], sound->fm_sum[side], sizeof kept->fm_sum[side]);
}

/* The frames up to `cycle` stay in the queues, so the parts run to there again unheard. */
static void go_back(opl4_sound *sound, uint64_t cycle)
{
    const sound_snapshot *kept = &sound->snapshot;
    for (unsigned stream = 0; stream < OPL4_STREAMS; stream++)
        if (sound->queue[stream].frames)
            sound->queue[stream].count -= early_frames(sound, (opl4_stream)stream, cycle);

    const fm_registers registers =
        sound->fm.registers; /* those that change no sound may be newer */
    memcpy(&sound->fm, kept->fm, sizeof kept->fm);
    sound->fm.registers = registers;
    memcpy(sound->wave.voice, kept->voice, sizeof kept->voice);
    memcpy(sound->wave.notes, kept->notes, sizeof kept->notes);
    start_block(sound, kept->cycle);

    render_fm(sound, frames_since_start(sound, cycle, OPL4_FM_FRAME_CYCLES));
    for (unsigned side = 0; side < 2; side++) {
        memcpy(sound->fm_sum[side], kept->fm_sum[side], sizeof kept->fm_sum[side]);
        dsp_keep_history(&opl4_converter, sound->fm_sum[side], fm_span(sound));
    }
    uint32_t muted = sound->wave.muted_voices;
    sound->wave.muted_voices = UINT32_MAX;
    for (unsigned voice = 0; voice < WAVE_VOICES; voice++)
        render_voice(sound, voice, frames_since_start(sound, cycle, OPL4_WAVE_FRAME_CYCLES));
    sound->wave.muted_voices = muted;
    start_block(sound, cycle);
}

/* Makes the present block hold `cycle`. False if there is no sound to make. */
static bool reach(opl4_sound *sound, uint64_t cycle)
{
    if (sound->is_ahead && cycle < sound->start)
        go_back(sound, cycle);
    sound->is_ahead = false;
    dsp_lookahead_note_change(&sound->lookahead, cycle);
    while (sound->running && cycle > sound->end)
        finish_block(sound, sound->end);
    return sound->running;
}

void opl4_sound_catch_up_fm(opl4_sound *sound, uint64_t cycle)
{
    if (reach(sound, cycle))
        render_fm(sound, frames_since_start(sound, cycle, OPL4_FM_FRAME_CYCLES));
}

void opl4_sound_catch_up_voice(opl4_sound *sound, unsigned voice, uint64_t cycle)
{
    if (reach(sound, cycle))
        render_voice(sound, voice, frames_since_start(sound, cycle, OPL4_WAVE_FRAME_CYCLES));
}

void opl4_sound_catch_up_all(opl4_sound *sound, uint64_t cycle)
{
    if (reach(sound, cycle))
        finish_block(sound, cycle);
}

/* Makes a block towards `cycle`, or past it. */
static void make_block(opl4_sound *sound, uint64_t cycle)
{
    uint64_t end = dsp_lookahead_end(&sound->lookahead, sound->start, cycle);
    if (end > cycle && !sound->is_ahead)
        finish_block(sound, cycle); /* a write may have rendered a part of this one */
    sound->is_ahead = end > cycle;
    if (sound->is_ahead)
        take_snapshot(sound);
    finish_block(sound, end < sound->end ? end : sound->end);
}

size_t opl4_sound_pull(opl4_sound *sound, uint64_t cycle, opl4_stream stream, int16_t *frames,
                       size_t capacity)
{
    frame_queue *queue = &sound->queue[stream];
    if (!queue->frames || !capacity)
        return 0;
    size_t count = dsp_queue_take_due(queue, early_frames(sound, stream, cycle), frames, capacity);
    while (count < capacity && sound->start < cycle) {
        make_block(sound, cycle);
        count += dsp_queue_take_due(queue, early_frames(sound, stream, cycle), frames + 2 * count,
                                    capacity - count);
    }
    return count;
}
