/* Saved states. Only what is not derived from the registers is stored. */
#include "dsp/state_walk.h"
#include "opl4/chip.h"
#include "opl4/memory.h"
#include "opl4/view.h"

enum { MAX_OPERATOR_OUTPUT = 4096, MAX_FM_SUM = 1 << 18 };

static void visit_interface(walk *state, opl4 *chip)
{
    opl4_interface *cpu = &chip->cpu;
    VISIT(cpu->busy_until, 64, UINT64_MAX, "");
    VISIT(cpu->loading_until, 64, UINT64_MAX, "");
    VISIT(cpu->memory_address, 32, MEMORY_ADDRESS_MASK, "the memory address");
    VISIT(cpu->fm_selected, 16, 2 * FM_BANK_SIZE - 1, "the selected FM register");
    VISIT(cpu->wave_selected, 8, UINT8_MAX, "");
    VISIT(cpu->first_status, 8, FIRST_STATUS_GIVEN, "the first-status flag");
    for (opl4_timer *timer = chip->timers.timer; timer < chip->timers.timer + 2; timer++) {
        VISIT(timer->overflow, 64, UINT64_MAX, "");
        VISIT(timer->flag_from, 64, UINT64_MAX, "");
        VISIT(timer->preset, 8, UINT8_MAX, "");
        VISIT(timer->masked, 8, 1, "a timer's mask");
    }
}

static void visit_fm(walk *state, opl4_fm *fm, uint64_t cycle)
{
    visit_bytes(state, fm->registers.value, sizeof fm->registers.value);
    VISIT(fm->frames_done, 64, cycle, "the FM frame count");
    VISIT(fm->rhythm.cymbal_phase, 16, FM_WAVE_LENGTH - 1, "the cymbal's phase");
    for (unsigned slot = 0; slot < FM_SLOTS; slot++) {
        fm_layer *layer = &fm->operators.layer[fm->layer[slot]];
        unsigned lane = fm->lane[slot];
        uint32_t phase = layer->phase[lane] >> FM_PHASE_SHIFT;
        VISIT(phase, 32, UINT32_MAX >> FM_PHASE_SHIFT, "an FM phase");
        layer->phase[lane] = phase << FM_PHASE_SHIFT;
        VISIT(fm->envelopes.level[slot], 16, FM_MAX_LEVEL, "an FM level");
        VISIT(fm->envelopes.stage[slot], 8, FM_STAGES - 1, "an FM stage");
        int16_t *history[] = {&layer->last[lane], &layer->before_last[lane]};
        for (unsigned i = 0; i < 2 && !fm_slot_is_second(slot); i++)
            *history[i] =
                (int16_t)visit_signed(state, *history[i], 2, MAX_OPERATOR_OUTPUT, "an FM output");
    }
}

static void visit_voice(walk *state, wave_voice *voice)
{
    wave_sampler *sampler = &voice->sampler;
    /* Where it stood then depends on how time was sliced, and can never be heard. */
    if (state->mode == SAVING && wave_envelope_is_over(&voice->envelope))
        sampler->position = sampler->fraction = 0;
    VISIT(voice->header, 32, UINT32_MAX, "");
    VISIT(sampler->format, 8, WAVE_FORMATS, "a sample format");
    VISIT(sampler->start, 32, MEMORY_ADDRESS_MASK, "a sample's address");
    VISIT(sampler->loop, 16, UINT16_MAX, "");
    VISIT(sampler->end, 16, UINT16_MAX, "");
    VISIT(sampler->position, 16, UINT16_MAX, "");
    VISIT(sampler->fraction, 16, UINT16_MAX, "");
    VISIT(voice->lfo, 32, WAVE_LFO_MASK, "a wave LFO");
    VISIT(voice->envelope.level, 16, WAVE_SILENT_LEVEL, "a wave level");
    VISIT(voice->envelope.stage, 8, WAVE_STAGES - 1, "a wave stage");
    VISIT(voice->envelope.total_level, 8, UINT8_MAX, "");
}

/* The frame counts are bounded by the time: a fixed bound would be passed as the chip ran on. */
static void visit_chip(walk *state, opl4 *chip, uint64_t cycle)
{
    opl4_sound *sound = &chip->sound;
    visit_interface(state, chip);
    visit_fm(state, &sound->fm, cycle);

    opl4_wave *wave = &sound->wave;
    visit_bytes(state, wave->registers.value, sizeof wave->registers.value);
    VISIT(wave->voice[0].frames_done, 64, cycle, "the wave frame count");
    for (wave_voice *voice = wave->voice; voice < wave->voice + WAVE_VOICES; voice++) {
        visit_voice(state, voice);
        if (state->mode == LOADING)
            voice->frames_done = wave->voice[0].frames_done;
    }

    for (unsigned side = 0; side < 2; side++)
        for (int32_t *sum = sound->fm_sum[side]; sum < sound->fm_sum[side] + OPL4_CONVERTER_TAPS;
             sum++)
            *sum = visit_signed(state, *sum, 4, MAX_FM_SUM, "an FM sum");
}

void opl4_save(opl4 *chip, uint64_t cycle, uint8_t state[OPL4_STATE_SIZE])
{
    opl4_sound_catch_up_all(&chip->sound, cycle);
    visit_chip(&(walk){SAVING, .to = state}, chip, cycle);
}

const char *opl4_load(opl4 *chip, uint64_t cycle, const uint8_t state[OPL4_STATE_SIZE])
{
    walk check = {CHECKING, .from = state};
    visit_chip(&check, chip, cycle);
    if (check.out_of_range)
        return check.out_of_range;

    /* This marks all that is derived as stale. */
    opl4_fm_reset(&chip->sound.fm);
    opl4_wave_reset(&chip->sound.wave);
    visit_chip(&(walk){LOADING, .from = state}, chip, cycle);
    opl4_select_memory(chip);
    opl4_sound_jump(&chip->sound, cycle);
    return NULL;
}

void opl4_reload_rom_tones(opl4 *chip)
{
    for (unsigned voice = 0; voice < WAVE_VOICES; voice++)
        opl4_wave_reload_rom_tone(&chip->sound.wave, voice);
}
