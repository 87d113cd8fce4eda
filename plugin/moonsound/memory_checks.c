/* The checks that concern sample memory and tone headers. */
#include "opl4/wave_arithmetic.h"
#include "plugin/moonsound/instance.h"
#include "plugin/moonsound/memory_map.h"

enum { HEADER_SIZE = 12, LONGEST_PROBE = 256 };

static bool is_fitted(const msx_instance *self, uint32_t address, uint32_t size)
{
    return moonsound_is_fitted(self->sram_size, wave_memory_type(opl4_look(self->chip).wave),
                               address, size);
}

void judge_strays(msx_instance *self)
{
    checker *state = &self->checker;
    for (const stray *bytes = state->strays; bytes < state->strays + state->stray_count; bytes++)
        if (!bytes->excused)
            warn_about_stray(self, bytes);
    state->stray_count = 0;
}

/* What follows a probe's mark is no part of it: that is where an upload overruns. */
static bool extend_stray(msx_instance *self, uint32_t address)
{
    checker *state = &self->checker;
    for (stray *bytes = state->strays; bytes < state->strays + state->stray_count; bytes++) {
        bool reported = bytes->size > LONGEST_PROBE;
        if (address != bytes->address + bytes->size || (bytes->excused && !reported))
            continue;
        if (++bytes->size > LONGEST_PROBE && !reported) {
            warn_about_stray(self, bytes);
            bytes->excused = true;
        }
        return true;
    }
    return false;
}

/* A probe marks several places, and may stop reading at the first mark that is lost. So one mark
 * that is read back excuses all so far, and what is later done there, such as restoring them. */
static void note_stray(msx_instance *self, uint32_t address, bool writing)
{
    checker *state = &self->checker;
    stray *end = state->strays + state->stray_count, *found = state->strays;
    while (found < end && address - found->address >= found->size)
        found++;
    if (found < end) {
        if (!writing && found->written)
            for (stray *bytes = state->strays; bytes < end; bytes++)
                bytes->excused |= bytes->written;
        found->written |= writing;
        return;
    }

    if (extend_stray(self, address))
        return;
    if (state->stray_count == MAX_STRAYS) {
        end[-1].excused = false; /* too many for a probe */
        judge_strays(self);
    }
    state->strays[state->stray_count++] =
        (stray){address,          1, writing, false, state->watcher.place(state->watcher.context),
                self->time.latest};
}

void check_memory_access(msx_instance *self, opl4_view chip, bool writing)
{
    if (!wave_memory_access(chip.wave))
        WARN(self, MEMORY_MODE_OFF, "register 06h is %s while MA = 0, so the memory is not reached",
             writing ? "written" : "read");
    else if (writing && chip.memory_address < MOONSOUND_ROM_SIZE)
        WARN(self, ROM_WRITE, "a write to %06lXh is lost, since that is ROM",
             (unsigned long)chip.memory_address);
    else if (!is_fitted(self, chip.memory_address, 1))
        note_stray(self, chip.memory_address, writing);
}

/* Without the ROM, its headers are unknown. */
static bool is_known(const msx_instance *self, opl4_tone tone)
{
    return tone.loaded && (self->rom.data || tone.header >= MOONSOUND_ROM_SIZE);
}

void check_tone(const msx_instance *self, unsigned voice)
{
    opl4_tone tone = opl4_voice_tone(self->chip, voice);
    unsigned number = wave_tone(opl4_look(self->chip).wave, voice);
    size_t kib = self->sram_size / 1024;
    if (!is_known(self, tone))
        return;
    if (!is_fitted(self, tone.header, HEADER_SIZE))
        WARN(self, TONE_BEYOND_SRAM,
             "wave %u: tone %u has its header at %06lXh, beyond the %zu KiB of SRAM", voice + 1,
             number, (unsigned long)tone.header, kib);
    else if (tone.format >= WAVE_FORMATS)
        WARN(self, BAD_FORMAT, "wave %u: tone %u has format 3, which does not exist", voice + 1,
             number);
    else if (tone.loop >= tone.length)
        WARN(self, BAD_LOOP, "wave %u: tone %u loops from sample %lu, but has only %lu", voice + 1,
             number, (unsigned long)tone.loop, (unsigned long)tone.length);
    else if (!is_fitted(self, tone.start, tone.size))
        WARN(self, TONE_BEYOND_SRAM,
             "wave %u: tone %u has samples up to %06lXh, beyond the %zu KiB of SRAM", voice + 1,
             number, (unsigned long)(tone.start + tone.size - 1), kib);
}

void check_step(const msx_instance *self, unsigned voice)
{
    const wave_registers *registers = opl4_look(self->chip).wave;
    opl4_tone tone = opl4_voice_tone(self->chip, voice);
    float step = opl4_samples_per_frame(registers, voice);
    if (is_known(self, tone) && tone.format < WAVE_FORMATS && tone.loop < tone.length &&
        step > (float)(tone.length - tone.loop))
        WARN(self, BAD_STEP, "wave %u: a step of %u.%02u samples leaves tone %u's loop of %lu",
             voice + 1, (unsigned)step, (unsigned)(100 * step) % 100, wave_tone(registers, voice),
             (unsigned long)(tone.length - tone.loop));
}
