/* Runs the operators. Only S1 waits for its own last frame, so the six S1 run side by side, and
 * then each other operator runs through the whole span. */
#include <string.h>

#include "dsp/tables.h"
#include "opn/fm.h"

void opn_fm_reset(opn_fm *fm)
{
    memset(fm, 0, sizeof *fm);
    for (unsigned number = 0; number < OPN_CHANNELS; number++)
        for (unsigned slot = 0; slot < OPN_OPERATORS; slot++)
            fm->channel[number].slot[slot].envelope =
                (opn_envelope){.level = ENVELOPE_SILENT, .stage = RELEASE};
}

void opn_fm_workshop_init(fm_workshop *workshop)
{
    for (unsigned angle = 0; angle < SINE_LENGTH; angle++)
        workshop->log_sine[angle] =
            (uint16_t)(2U * dsp_log_sine[(angle & 256 ? ~angle : angle) % 256] + angle / 512);
    for (unsigned logarithm = 0; logarithm < LOGARITHMS / 2; logarithm++) {
        int magnitude = 2 * dsp_power[logarithm % 256] >> logarithm / 256;
        workshop->power[2 * logarithm] = (int16_t)magnitude;
        workshop->power[2 * logarithm + 1] = (int16_t)-magnitude;
    }
}

static inline int16_t operate(const fm_workshop *workshop, size_t angle, size_t attenuation)
{
    return workshop->power[workshop->log_sine[angle] + attenuation];
}

static void run_feedback(fm_workshop *workshop, const unsigned feedback[OPN_CHANNELS], size_t start,
                         size_t end)
{
    int factor[OPN_CHANNELS], last[OPN_CHANNELS];
    for (unsigned number = 0; number < OPN_CHANNELS; number++) {
        factor[number] = feedback[number] ? 1 << feedback[number] : 0;
        last[number] = workshop->first[number].frames[CHUNK + start - 1];
    }
    for (size_t i = start; i < end; i++) {
#pragma GCC unroll 6
        for (unsigned number = 0; number < OPN_CHANNELS; number++) {
            const fm_controls *controls = &workshop->first_controls[number];
            int16_t *output = workshop->first[number].frames + CHUNK + i;
            int angle = controls->angle[i] + ((last[number] + output[-2]) * factor[number] >> 10);
            last[number] = *output =
                operate(workshop, (unsigned)angle % SINE_LENGTH, controls->attenuation[i]);
        }
    }
}

static void run_first_operators(opn_fm *fm, fm_workshop *workshop, const fm_span *span)
{
    unsigned feedback[OPN_CHANNELS], late_feedback[OPN_CHANNELS];
    for (unsigned number = 0; number < OPN_CHANNELS; number++) {
        fm_channel *channel = &fm->channel[number];
        fm_controls *controls = &workshop->first_controls[number];
        if (opn_fm_is_idle(channel, span, number, S1))
            span_fill(controls->attenuation, LOGARITHM_PER_LEVEL * INAUDIBLE, span->count);
        else
            opn_fm_control(channel, span, number, S1, &workshop->lfo, controls);
        memcpy(fm_now(&workshop->first[number]) - HISTORY, channel->outputs[S1],
               sizeof channel->outputs[S1]);
        feedback[number] = opn_feedback(span->registers, opn_channel_offset(number));
        late_feedback[number] = channel->late_feedback;
    }
    run_feedback(workshop, span->model == OPN_YM3438 ? late_feedback : feedback, 0, 1);
    run_feedback(workshop, feedback, 1, span->count);
}

static void modulate(uint16_t *restrict angles, const int16_t *restrict first,
                     const int16_t *restrict second, unsigned count)
{
    FOR_CHUNKS (i, count)
        angles[i] = (uint16_t)(angles[i] + ((int16_t)(first[i] + second[i]) >> 1)) % SINE_LENGTH;
}

static void run_operator(const fm_workshop *workshop, int16_t *restrict output, unsigned count)
{
    const fm_controls *controls = &workshop->controls;
    for (size_t start = 0; start < count; start += 4) {
#pragma GCC unroll 4
        for (size_t i = start; i < start + 4; i++)
            output[i] = operate(workshop, controls->angle[i], controls->attenuation[i]);
    }
}

/* The chip takes the operators in the order S1, S3, S2, S4, so some inputs are a frame late. */
enum { NONE, Y1, Y1_LATE, Y2_LATE, Y3, SOURCES };

/* For each algorithm, the two inputs of S2, S3 and S4. */
static const uint8_t wiring[8][OPN_OPERATORS - 1][2] = {
    {{Y1}, {Y2_LATE}, {Y3}},       {{NONE}, {Y1_LATE, Y2_LATE}, {Y3}},
    {{NONE}, {Y2_LATE}, {Y1, Y3}}, {{Y1}, {NONE}, {Y2_LATE, Y3}},
    {{Y1}, {NONE}, {Y3}},          {{Y1}, {Y1_LATE}, {Y1}},
    {{Y1}, {NONE}, {NONE}},        {{NONE}, {NONE}, {NONE}},
};

static void run_channel(fm_channel *channel, fm_workshop *workshop, const fm_span *span,
                        unsigned number, span_sums sums)
{
    int16_t *const outputs[OPN_OPERATORS] = {
        fm_now(&workshop->first[number]), fm_now(&workshop->later[0]), fm_now(&workshop->later[1]),
        fm_now(&workshop->later[2])};
    const int16_t *sources[SOURCES] = {fm_now(&workshop->nothing), outputs[S1], outputs[S1] - 1,
                                       outputs[S2] - 1, outputs[S3]};
    unsigned algorithm = opn_algorithm(span->registers, opn_channel_offset(number));
    for (unsigned slot = S2; slot <= S4; slot++) {
        memcpy(outputs[slot] - HISTORY, channel->outputs[slot], sizeof channel->outputs[slot]);
        if (opn_fm_is_idle(channel, span, number, slot)) {
            memset(outputs[slot], 0, span->count * sizeof *outputs[slot]);
            continue;
        }
        const uint8_t *inputs = wiring[algorithm][slot - S2];
        opn_fm_control(channel, span, number, slot, &workshop->lfo, &workshop->controls);
        modulate(workshop->controls.angle, sources[inputs[0]], sources[inputs[1]], span->count);
        run_operator(workshop, outputs[slot], span->count);
    }
    for (unsigned slot = S1; slot <= S4; slot++) {
        int16_t *end = outputs[slot] + span->count;
        memcpy(channel->outputs[slot], end - HISTORY, sizeof channel->outputs[slot]);
        memset(end, 0, CHUNK * sizeof *end);
    }
    opn_fm_output(channel, span, number, outputs, sums);
}

static bool is_silent(const fm_channel *channel, const fm_span *span, unsigned number)
{
    for (unsigned slot = S1; slot <= S4; slot++)
        if (!opn_fm_is_idle(channel, span, number, slot) || channel->outputs[slot][0] ||
            channel->outputs[slot][1])
            return false;
    return !channel->values[0] && !channel->values[1];
}

void opn_fm_render(opn_fm *fm, fm_workshop *workshop, const fm_span *span, span_sums sums)
{
    opn_lfo_run(&fm->lfo, span->registers, &workshop->lfo, span->count);
    unsigned sounding = 0;
    for (unsigned number = 0; number < OPN_CHANNELS; number++)
        sounding |= (unsigned)!is_silent(&fm->channel[number], span, number) << number;
    if (sounding)
        run_first_operators(fm, workshop, span);
    for (unsigned number = 0; number < OPN_CHANNELS; number++) {
        fm_channel *channel = &fm->channel[number];
        if (bit_field(sounding, number, 1))
            run_channel(channel, workshop, span, number, sums);
        channel->late_feedback = (uint8_t)opn_feedback(span->registers, opn_channel_offset(number));
    }
}
