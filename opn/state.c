/* Saved states. Only what is not derived from the registers is stored. */
#include "dsp/state_walk.h"
#include "opn/chip.h"
#include "opn/pitch.h"

enum {
    MOST_OUTPUT = 8192,
    MOST_VALUE = 256,
    MOST_CARRIED = 1 << 16,
    MOST_JOINED = 1 << 17,
    MOST_MIDDLE = 1 << 19,
    MOST_MEAN = 1 << 26,
};

static void visit_words(walk *state, int16_t *words, unsigned count, int32_t range,
                        const char *name)
{
    for (unsigned i = 0; i < count; i++) {
        uint16_t biased = (uint16_t)(words[i] + range);
        VISIT(biased, 16, 2 * (uint64_t)range - 1, name);
        words[i] = (int16_t)(biased - range);
    }
}

static void visit_interface(walk *state, opn *chip, uint64_t cycle)
{
    opn_registers *registers = &chip->registers;
    visit_bytes(state, registers->value, sizeof registers->value);
    VISIT(registers->frequency_latch, 8, UINT8_MAX, "");
    VISIT(registers->special_latch, 8, UINT8_MAX, "");
    for (unsigned channel = 0; channel < OPN_CHANNELS; channel++)
        VISIT(registers->keys[channel], 8, 15, "a channel's keys");
    VISIT(chip->selected, 16, OPN_REGISTERS - 1, "the selected register");
    VISIT(chip->busy_until, 64, cycle + OPN_BUSY_CYCLES, "the end of BUSY");
    VISIT(chip->reset_frame, 64, cycle / OPN_FM_FRAME_CYCLES, "the frame of the last reset");
    for (unsigned i = 0; i < TIMERS; i++) {
        opn_timer *timer = &chip->timers.timer[i];
        VISIT(timer->count, 16, opn_timer_limit(i) - 1, "a timer's count");
        VISIT(timer->was_loaded, 8, 1, "a timer's load bit");
        VISIT(timer->flag, 8, 1, "a timer's flag");
    }
}

static void visit_operator(walk *state, fm_operator *slot)
{
    opn_envelope *envelope = &slot->envelope;
    /* Where it stood then depends on how time was sliced, and can never be heard. */
    if (state->mode == SAVING && opn_envelope_is_over(envelope))
        slot->phase = 0;
    VISIT(slot->phase, 32, (1 << PHASE_BITS) - 1, "an FM phase");
    VISIT(envelope->level, 16, ENVELOPE_SILENT, "an FM level");
    VISIT(envelope->stage, 8, ENVELOPE_STAGES - 1, "an FM stage");
    VISIT(envelope->flipped, 8, 1, "an FM envelope's direction");
    VISIT(envelope->was_keyed, 8, 1, "an FM key");
}

static void visit_fm(walk *state, opn_fm *fm)
{
    VISIT(fm->lfo.position, 8, LFO_POSITIONS - 1, "the LFO's position");
    VISIT(fm->lfo.divider, 8, LFO_MOST_DIVIDER, "the LFO's divider");
    for (fm_channel *channel = fm->channel; channel < fm->channel + OPN_CHANNELS; channel++) {
        for (unsigned slot = S1; slot <= S4; slot++) {
            visit_operator(state, &channel->slot[slot]);
            visit_words(state, channel->outputs[slot], HISTORY, MOST_OUTPUT, "an FM output");
        }
        visit_words(state, channel->values, HISTORY, MOST_VALUE, "an FM channel's value");
        VISIT(channel->late_key, 8, 1, "an FM key");
        VISIT(channel->late_feedback, 8, 7, "an FM feedback");
    }
}

static void visit_adpcm(walk *state, adpcm_units *units)
{
    adpcm_a *a = &units->a;
    for (adpcm_a_channel *channel = a->channel; channel < a->channel + OPN_A_CHANNELS; channel++) {
        VISIT(channel->address, 32, ADPCM_ADDRESS_MASK, "an ADPCM-A address");
        visit_words(state, &channel->sample, 1, A_SAMPLE_RANGE, "an ADPCM-A sample");
        VISIT(channel->step, 8, A_LAST_STEP, "an ADPCM-A step");
        VISIT(channel->is_playing, 8, 1, "an ADPCM-A key");
    }
    VISIT(a->waiting_keys, 8, (1 << OPN_A_CHANNELS) - 1, "the ADPCM-A keys");
    VISIT(a->waiting_dumps, 8, (1 << OPN_A_CHANNELS) - 1, "the ADPCM-A dumps");
    visit_words(state, a->mix, 2, -INT16_MIN, "");
    visit_words(state, a->output, 2, -INT16_MIN, "");

    adpcm_b *b = &units->b;
    VISIT(b->address, 32, ADPCM_ADDRESS_MASK, "the ADPCM-B address");
    VISIT(b->fraction, 16, UINT16_MAX, "");
    VISIT(b->step, 16, B_MOST_STEP, "the ADPCM-B step");
    visit_words(state, &b->sample, 1, -INT16_MIN, "");
    visit_words(state, &b->slope, 1, -INT16_MIN, "");
    visit_words(state, &b->half, 1, -INT16_MIN, "");
    visit_words(state, b->words, 2, -INT16_MIN, "");
    VISIT(b->stage, 8, B_STAGES - 1, "the ADPCM-B stage");
    VISIT(b->left_was_open, 8, 1, "the ADPCM-B pan");
    VISIT(units->flags, 8, UINT8_MAX, "");
}

static void visit_ssg(walk *state, opn_ssg *ssg)
{
    for (ssg_tone *tone = ssg->tone; tone < ssg->tone + OPN_SSG_CHANNELS; tone++) {
        VISIT(tone->counter, 16, 0xFFF, "an SSG tone's counter");
        VISIT(tone->is_low, 8, 1, "an SSG tone's level");
    }
    VISIT(ssg->noise_counter, 16, 63, "the SSG noise's counter");
    VISIT(ssg->noise, 32, SSG_NOISE_MASK, "the SSG noise");
    VISIT(ssg->envelope.counter, 16, UINT16_MAX, "");
    VISIT(ssg->envelope.position, 8, SSG_ENVELOPE_POSITIONS - 1, "the SSG envelope's position");
    VISIT(ssg->envelope.step_is_due, 8, 1, "the SSG envelope's step");
    VISIT(ssg->envelope.restarts, 8, 1, "the SSG envelope's restart");
}

static void visit_sums(walk *state, int32_t *sums, unsigned count, int32_t range)
{
    for (unsigned i = 0; i < count; i++)
        sums[i] = visit_signed(state, sums[i], 4, range, "a sum in the mixer");
}

static void visit_mixer(walk *state, opn *chip)
{
    opn_mixer *mixer = &chip->mixer;
    for (int32_t *sum = mixer->ssg; sum < opn_mixer_ssg(mixer); sum++)
        *sum = (int32_t)visit(state, (uint32_t)*sum, 2, OPN_SSG_CHANNELS * (uint64_t)SSG_FULL_LEVEL,
                              "an SSG frame");
    visit_sums(state, &mixer->ssg_mean, 1, MOST_MEAN);
    for (unsigned side = 0; side < 2; side++) {
        visit_sums(state, chip->sums[side], 1, MOST_CARRIED);
        visit_sums(state, mixer->joined[side], opn_first_converter.taps, MOST_JOINED);
        visit_sums(state, mixer->middle[side], opn_second_converter.taps, MOST_MIDDLE);
    }
}

static void visit_chip(walk *state, opn *chip, uint64_t cycle)
{
    visit_interface(state, chip, cycle);
    visit_fm(state, &chip->fm);
    visit_adpcm(state, &chip->adpcm);
    visit_ssg(state, &chip->ssg);
    visit_mixer(state, chip);
}

void opn_save(opn *chip, uint64_t cycle, uint8_t state[OPN_STATE_SIZE])
{
    opn_catch_up_all(chip, cycle);
    opn_update_timers(chip, cycle);
    visit_chip(&(walk){SAVING, .to = state}, chip, cycle);
}

const char *opn_load(opn *chip, uint64_t cycle, const uint8_t state[OPN_STATE_SIZE])
{
    walk check = {CHECKING, .from = state};
    visit_chip(&check, chip, cycle);
    if (check.out_of_range)
        return check.out_of_range;

    visit_chip(&(walk){LOADING, .from = state}, chip, cycle);
    chip->timers.frame = cycle / OPN_FM_FRAME_CYCLES - chip->reset_frame;
    chip->activity.dac_interval = 0;
    /* A chip has done this already, but a made-up state may have an LFO that it would not leave. */
    opn_lfo_test(&chip->fm.lfo, &chip->registers);
    opn_foresee_flags(chip);
    opn_jump(chip, cycle);
    return NULL;
}
