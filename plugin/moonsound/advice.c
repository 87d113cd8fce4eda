/* The advice extension: says which SRAM would do when a program plays from some that is missing.
 * Only a tone that starts counts, so a size probe draws no advice. */
#include <stdio.h>

#include "opl4/wave_arithmetic.h"
#include "plugin/moonsound/instance.h"
#include "plugin/moonsound/memory_map.h"

void advice_note_upload(msx_instance *self)
{
    sram_advisor *state = &self->advisor;
    opl4_view chip = opl4_look(self->chip);
    if (chip.wave_selected != WAVE_MEMORY_DATA || !wave_memory_access(chip.wave))
        return;
    state->run_size = chip.memory_address == state->run_end ? state->run_size + 1 : 1;
    state->run_end = chip.memory_address + 1;
    if (state->run_size > LONGEST_PROBE && state->run_end > state->uploaded_end)
        state->uploaded_end = state->run_end;
}

/* The smallest SRAM, in KiB, that has these bytes; 0 if none has. */
static unsigned size_for(const msx_instance *self, uint32_t address, uint32_t size)
{
    unsigned type = wave_memory_type(opl4_look(self->chip).wave);
    for (unsigned i = 0; i < MOONSOUND_SRAM_SIZE_COUNT; i++)
        if (moonsound_is_fitted((size_t)moonsound_sram_kib[i] * 1024, type, address, size))
            return moonsound_sram_kib[i];
    return 0;
}

static unsigned larger(unsigned a, unsigned b)
{
    return a > b ? a : b;
}

void advice_note_tone(msx_instance *self, uint32_t header)
{
    sram_advisor *state = &self->advisor;
    unsigned fitted = (unsigned)(self->sram_size / 1024);
    unsigned needed = size_for(self, header, TONE_HEADER_SIZE);
    for (unsigned voice = 0; voice < WAVE_VOICES && needed <= fitted; voice++) {
        opl4_tone tone = opl4_voice_tone(self->chip, voice);
        if (tone.loaded && tone.header == header && tone.format < WAVE_FORMATS)
            needed = size_for(self, tone.start, tone.size);
    }
    if (needed <= fitted)
        return;
    /* The other samples will be played too, so the advice covers all that was uploaded. */
    if (state->uploaded_end)
        needed = larger(needed, size_for(self, state->uploaded_end - 1, 1));
    if (needed <= state->advised_kib)
        return;
    state->advised_kib = needed;
    char cause[100], value[12];
    snprintf(cause, sizeof cause,
             "the program plays samples from beyond the %u KiB of sample RAM, so they are missing",
             fitted);
    snprintf(value, sizeof value, "%u", needed);
    state->advise(state->context, cause, &(msx_option){"sram", value});
}

static void ask(msx_instance *self, msx_advisor advise, void *context)
{
    self->advisor = (sram_advisor){advise, .context = context};
}

const msx_advice_extension *const plugin_advice = &(const msx_advice_extension){ask};
