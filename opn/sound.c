/* The sound path, run lazily. Within a block, a part renders only when a write is about to change
 * it. At the block's end the rest catch up, and all is mixed. A small pull may make a block that
 * reaches past its time; see dsp/lookahead.h. */
#include <string.h>

#include "opn/chip.h"

static uint64_t frames_at(opn_part part, uint64_t cycle)
{
    return part == SSG_PART ? cycle / OPN_SSG_FRAME_CYCLES : cycle / OPN_FM_FRAME_CYCLES;
}

static void start_block(opn *chip, uint64_t cycle)
{
    chip->start = cycle;
    chip->end = (cycle / OPN_FM_FRAME_CYCLES + SPAN_FRAMES) * OPN_FM_FRAME_CYCLES;
}

static void start_all_parts(opn *chip, uint64_t cycle)
{
    for (opn_part part = 0; part < PARTS; part++)
        chip->made[part] = frames_at(part, cycle);
    start_block(chip, cycle);
}

void opn_jump(opn *chip, uint64_t cycle)
{
    for (unsigned side = 0; side < 2; side++)
        memset(chip->sums[side] + 1, 0, sizeof chip->sums[side] - sizeof(int32_t));
    for (unsigned stream = 0; stream < OPN_STREAMS; stream++)
        chip->queue[stream].count = 0;
    chip->is_ahead = false;
    chip->lookahead =
        (dsp_lookahead){.frame = chip->lookahead.frame, .last_change = cycle, .burst_start = cycle};
    start_all_parts(chip, cycle);
}

static unsigned muted_voices(const opn *chip, unsigned first, unsigned count)
{
    return bit_field((unsigned)chip->muted, first, count);
}

static void raise_flags(adpcm_units *units, const opn_registers *registers, unsigned flags)
{
    units->flags |= (uint8_t)(flags & ~(unsigned)registers->value[OPN_FLAG_CONTROL]);
}

adpcm_units opn_adpcm_at(const opn *chip, uint64_t cycle)
{
    adpcm_units units = chip->is_ahead ? chip->snapshot.adpcm : chip->adpcm;
    uint64_t made =
        chip->is_ahead ? frames_at(ADPCM_PART, chip->snapshot.cycle) : chip->made[ADPCM_PART];
    uint64_t count = frames_at(ADPCM_PART, cycle) - made;
    raise_flags(&units, &chip->registers,
                opn_adpcm_a_skip(&units.a, &chip->registers, made - chip->reset_frame, count) |
                    opn_adpcm_b_skip(&units.b, &chip->registers, count));
    return units;
}

static void render_adpcm(opn *chip, uint64_t frame, span_sums sums, unsigned count)
{
    const opn_memory *memory = chip->description.memory;
    adpcm_units *units = &chip->adpcm;
    unsigned muted = muted_voices(chip, OPN_FIRST_ADPCM_A_VOICE, OPN_A_CHANNELS);
    unsigned flags = opn_adpcm_a_render(&units->a, &chip->registers, &memory[OPN_ADPCM_A], frame,
                                        muted, sums, count);
    flags |= opn_adpcm_b_render(&units->b, &chip->registers, &memory[OPN_ADPCM_B],
                                muted_voices(chip, OPN_ADPCM_B_VOICE, 1), sums, count);
    raise_flags(units, &chip->registers, flags);
}

static void render_fm(opn *chip, uint64_t frame, span_sums sums, unsigned count)
{
    opn_model model = chip->description.model;
    fm_span span = {
        .model = model,
        .registers = &chip->registers,
        .clock = opn_envelope_clock(frame),
        .pulses = opn_timers_pulses(&chip->timers, &chip->registers, model, frame),
        .count = count,
        .muted = muted_voices(chip, 0, OPN_FM_VOICES),
    };
    opn_fm_render(&chip->fm, &chip->workshop, &span, sums);
}

static void render(opn *chip, opn_part part, uint64_t cycle)
{
    uint64_t made = chip->made[part], frame = made - chip->reset_frame;
    unsigned count = (unsigned)(frames_at(part, cycle) - made);
    unsigned offset = (unsigned)(made - frames_at(part, chip->start));
    if (!count)
        return;
    chip->made[part] += count;
    if (part == SSG_PART) {
        if (opn_is_ym2610(chip))
            opn_ssg_render(&chip->ssg, &chip->registers,
                           muted_voices(chip, OPN_FIRST_SSG_VOICE, OPN_SSG_CHANNELS),
                           opn_mixer_ssg(&chip->mixer) + offset, count);
        return;
    }
    span_sums sums = {{chip->sums[0] + offset, chip->sums[1] + offset}};
    if (part == FM_PART)
        render_fm(chip, frame, sums, count);
    else if (part == ADPCM_PART && opn_is_ym2610(chip))
        render_adpcm(chip, frame, sums, count);
    else if (part == DAC_PART && !opn_is_ym2610(chip) && !muted_voices(chip, OPN_DAC_VOICE, 1))
        opn_dac_output(&chip->registers, sums, count);
}

static void emit(opn *chip, opn_stream stream, const int32_t *left, const int32_t *right,
                 unsigned count)
{
    if (!chip->queue[stream].frames)
        return;
    dsp_limit(chip->kernels, left, right, chip->frames, count);
    dsp_queue_put(&chip->queue[stream], chip->frames, count);
}

static void finish_block(opn *chip, uint64_t cycle)
{
    for (opn_part part = 0; part < PARTS; part++)
        render(chip, part, cycle);
    opn_mixer *mixer = &chip->mixer;
    emit(chip, OPN_SSG_TAP, opn_mixer_ssg(mixer), opn_mixer_ssg(mixer),
         (unsigned)(chip->made[SSG_PART] - frames_at(SSG_PART, chip->start)));

    unsigned count = (unsigned)(chip->made[FM_PART] - frames_at(FM_PART, chip->start));
    dsp_limit(chip->kernels, chip->sums[0], chip->sums[1], chip->frames, count);
    if (chip->queue[OPN_FM_TAP].frames)
        dsp_queue_put(&chip->queue[OPN_FM_TAP], chip->frames, count);
    /* Also with the mix closed, so that a saved state is the same. */
    unsigned mixed =
        opn_mixer_run(mixer, chip->kernels, chip->frames, opn_is_ym2610(chip), chip->start, cycle);
    emit(chip, OPN_MIX, mixer->converted[0], mixer->converted[1], mixed);

    for (unsigned side = 0; side < 2; side++) {
        chip->sums[side][0] = chip->sums[side][count];
        memset(chip->sums[side] + 1, 0, count * sizeof(int32_t));
    }
    start_block(chip, cycle);
}

/* The frames of a stream that have been made, but are not yet complete at `cycle`. */
static size_t early_frames(const opn *chip, opn_stream stream, uint64_t cycle)
{
    if (!chip->is_ahead || cycle >= chip->start)
        return 0;
    if (stream == OPN_MIX)
        return dsp_span_between(cycle, chip->start, OPN_MIX_FRAMES, OPN_MIX_CYCLES).count;
    opn_part part = stream == OPN_SSG_TAP ? SSG_PART : FM_PART;
    return (size_t)(frames_at(part, chip->start) - frames_at(part, cycle));
}

/* No part of the block may have been rendered yet. */
static void take_snapshot(opn *chip)
{
    opn_snapshot *kept = &chip->snapshot;
    kept->cycle = chip->start;
    kept->fm = chip->fm;
    kept->adpcm = chip->adpcm;
    kept->ssg = chip->ssg;
    for (unsigned side = 0; side < 2; side++)
        kept->first_sums[side] = chip->sums[side][0];
    opn_mixer_remember(&chip->mixer, &kept->mixer);
}

/* The frames up to `cycle` stay in the queues, so the parts run to there again with those closed.
 */
static void go_back(opn *chip, uint64_t cycle)
{
    const opn_snapshot *kept = &chip->snapshot;
    frame_queue queues[OPN_STREAMS];
    for (unsigned stream = 0; stream < OPN_STREAMS; stream++) {
        queues[stream] = chip->queue[stream];
        if (queues[stream].frames)
            queues[stream].count -= early_frames(chip, (opn_stream)stream, cycle);
        chip->queue[stream].frames = NULL;
    }
    chip->fm = kept->fm;
    chip->adpcm = kept->adpcm;
    chip->ssg = kept->ssg;
    for (unsigned side = 0; side < 2; side++)
        chip->sums[side][0] = kept->first_sums[side];
    opn_mixer_recall(&chip->mixer, &kept->mixer);
    start_all_parts(chip, kept->cycle);
    finish_block(chip, cycle);
    memcpy(chip->queue, queues, sizeof queues);
}

/* Makes the present block hold `cycle`. False if there is no sound to make. */
static bool reach(opn *chip, uint64_t cycle)
{
    if (chip->is_ahead && cycle < chip->start)
        go_back(chip, cycle);
    chip->is_ahead = false;
    dsp_lookahead_note_change(&chip->lookahead, cycle);
    bool running = bit_field(chip->description.open_streams, 0, OPN_STREAMS);
    while (running && cycle > chip->end)
        finish_block(chip, chip->end);
    return running;
}

void opn_catch_up(opn *chip, opn_part part, uint64_t cycle)
{
    if (reach(chip, cycle)) {
        render(chip, part, cycle);
    } else if (part == ADPCM_PART) {
        chip->adpcm = opn_adpcm_at(chip, cycle);
        chip->made[ADPCM_PART] = frames_at(ADPCM_PART, cycle);
    }
}

void opn_catch_up_all(opn *chip, uint64_t cycle)
{
    if (reach(chip, cycle))
        finish_block(chip, cycle);
    else
        opn_catch_up(chip, ADPCM_PART, cycle);
}

/* Makes a block towards `cycle`, or past it. */
static void make_block(opn *chip, uint64_t cycle)
{
    uint64_t end = dsp_lookahead_end(&chip->lookahead, chip->start, cycle);
    if (end > cycle && !chip->is_ahead)
        finish_block(chip, cycle); /* a write may have rendered a part of this one */
    chip->is_ahead = end > cycle;
    if (chip->is_ahead)
        take_snapshot(chip);
    finish_block(chip, end < chip->end ? end : chip->end);
}

size_t opn_pull(opn *chip, uint64_t cycle, opn_stream stream, int16_t *frames, size_t capacity)
{
    frame_queue *queue = &chip->queue[stream];
    if (!queue->frames || !capacity)
        return 0;
    size_t count = dsp_queue_take_due(queue, early_frames(chip, stream, cycle), frames, capacity);
    while (count < capacity && chip->start < cycle) {
        make_block(chip, cycle);
        count += dsp_queue_take_due(queue, early_frames(chip, stream, cycle), frames + 2 * count,
                                    capacity - count);
    }
    return count;
}
