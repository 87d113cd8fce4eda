/* Lays out an operator's phase and attenuation over a span. The envelope is stepped only in the
 * frames in which something can happen. */
#include "opn/fm.h"
#include "opn/pitch.h"

typedef struct phase_writer {
    fm_pitch pitch;
    const vibrato_run *vibrato;
    uint32_t *phase;
    uint16_t *angles;
    unsigned frame;
} phase_writer;

static void write_angles(uint16_t *restrict angles, uint32_t phase, uint32_t step, unsigned count)
{
    /* The angle and the ten bits below it go apart, so that all lanes have 16 bits. */
    uint16_t whole[CHUNK], fraction[CHUNK];
    for (unsigned lane = 0; lane < CHUNK; lane++) {
        whole[lane] = (uint16_t)((phase + lane * step) >> 10);
        fraction[lane] = (uint16_t)((phase + lane * step) % 1024);
    }
    uint16_t whole_step = (uint16_t)(CHUNK * step >> 10), fraction_step = CHUNK * step % 1024;
    for (size_t i = 0; i < count; i += CHUNK) {
        for (size_t lane = 0; lane < CHUNK; lane++) {
            angles[i + lane] = (uint16_t)(whole[lane] + (fraction[lane] >> 10));
            whole[lane] += whole_step;
            fraction[lane] += fraction_step;
        }
    }
}

_Static_assert((SPAN_FRAMES / CHUNK + 1) * 1024 <= UINT16_MAX, "the fractions must not overflow");

static void write_phase_until(phase_writer *writer, unsigned end)
{
    while (writer->frame < end) {
        unsigned run_end = end;
        if (writer->pitch.vibrato_depth) {
            writer->vibrato += writer->vibrato->end == writer->frame;
            run_end = smaller(end, writer->vibrato->end);
        }
        uint32_t step = opn_phase_step(&writer->pitch, writer->vibrato->position);
        unsigned count = run_end - writer->frame;
        write_angles(writer->angles + writer->frame, *writer->phase, step, count);
        *writer->phase = bit_field(*writer->phase + count * step, 0, PHASE_BITS);
        writer->frame = run_end;
    }
}

static void add_tremolo(uint16_t *restrict levels, const uint16_t *restrict tremolo, unsigned depth,
                        unsigned count)
{
    static const uint8_t eighths[4] = {0, 1, 4, 8};
    uint16_t factor = eighths[depth];
    FOR_CHUNKS (i, count) {
        int16_t level = (int16_t)(levels[i] + ((uint16_t)(tremolo[i] * factor) >> 3));
        levels[i] = (uint16_t)(LOGARITHM_PER_LEVEL * (level < INAUDIBLE ? level : INAUDIBLE));
    }
}

static unsigned first_pulse(const fm_span *span, unsigned number)
{
    return number == OPN_SPECIAL_CHANNEL ? span->pulses.first : NO_PULSE;
}

bool opn_fm_is_idle(const fm_channel *channel, const fm_span *span, unsigned number, unsigned slot)
{
    return opn_envelope_is_over(&channel->slot[slot].envelope) &&
           !bit_field(span->registers->keys[number], slot, 1) &&
           !(slot == S1 && channel->late_key) && first_pulse(span, number) >= span->count;
}

static void run_envelope(fm_channel *channel, const fm_span *span, unsigned number, unsigned slot,
                         phase_writer *phases, uint16_t *levels)
{
    const opn_registers *registers = span->registers;
    opn_envelope *envelope = &channel->slot[slot].envelope;
    envelope_shape shape =
        opn_envelope_shape(registers, opn_operator_offset(number, slot),
                           opn_key_code(phases->pitch.frequency), span->model != OPN_YM3438);
    unsigned total_level =
        number == OPN_SPECIAL_CHANNEL && opn_csm_mode(registers) ? 0 : shape.total_level;
    bool key = bit_field(registers->keys[number], slot, 1);
    bool keyed = slot == S1 ? channel->late_key : key;
    unsigned pulse = first_pulse(span, number);

    for (unsigned frame = 0, run; frame < span->count; frame += run, keyed = key) {
        bool by_pulse = frame == pulse;
        if (by_pulse)
            pulse += span->pulses.period;
        envelope_clock clock = opn_envelope_clock_after(span->clock, frame);
        envelope_frame now =
            opn_envelope_step(envelope, &shape, clock, keyed || by_pulse, by_pulse);
        run = 1;
        if (now.is_steady && keyed == key) {
            run += opn_envelope_rest(envelope, &shape, opn_envelope_clock_after(clock, 1));
            run = smaller(run, smaller(pulse, span->count) - frame);
        }
        span_fill(levels + frame, now.level + total_level, run);
        if (now.rewinds) {
            write_phase_until(phases, frame + 1);
            *phases->phase = 0;
        }
    }
    if (slot == S1)
        channel->late_key = key;
}

void opn_fm_control(fm_channel *channel, const fm_span *span, unsigned number, unsigned slot,
                    const lfo_track *lfo, fm_controls *controls)
{
    const opn_registers *registers = span->registers;
    unsigned offset = opn_operator_offset(number, slot), common = opn_channel_offset(number);
    phase_writer phases = {
        .pitch = {opn_frequency(registers, number, slot), opn_detune(registers, offset),
                  opn_multiple(registers, offset), opn_vibrato_depth(registers, common)},
        .vibrato = lfo->vibrato,
        .phase = &channel->slot[slot].phase,
        .angles = controls->angle,
    };
    run_envelope(channel, span, number, slot, &phases, controls->attenuation);
    write_phase_until(&phases, span->count);
    add_tremolo(controls->attenuation, lfo->tremolo,
                opn_has_tremolo(registers, offset) * opn_tremolo_depth(registers, common),
                span->count);
}
