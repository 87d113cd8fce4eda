/* The extensions for voices, tones and registers. */
#include <string.h>

#include "plugin/moonsound/instance.h"
#include "plugin/moonsound/rom_tones.h"
#include "util/free_rom.h"

static const char *const voice_names[OPL4_VOICES] = {
    "fm1",    "fm2",    "fm3",    "fm4",    "fm5",    "fm6",    "fm7",    "fm8",    "fm9",
    "fm10",   "fm11",   "fm12",   "fm13",   "fm14",   "fm15",   "fm16",   "fm17",   "fm18",
    "wave1",  "wave2",  "wave3",  "wave4",  "wave5",  "wave6",  "wave7",  "wave8",  "wave9",
    "wave10", "wave11", "wave12", "wave13", "wave14", "wave15", "wave16", "wave17", "wave18",
    "wave19", "wave20", "wave21", "wave22", "wave23", "wave24",
};

static void mute(msx_instance *self, msx_ticks now, uint64_t voices)
{
    opl4_mute(self->chip, timebase_advance(&self->time, now), voices);
}

static void inspect(msx_instance *self, msx_ticks now, msx_voice_state *states)
{
    opl4_voice voices[OPL4_VOICES];
    opl4_inspect(self->chip, timebase_advance(&self->time, now), voices);
    for (size_t i = 0; i < OPL4_VOICES; i++) {
        const opl4_voice *voice = &voices[i];
        states[i] =
            (msx_voice_state){voice->key_on, voice->muted, i >= OPL4_FM_VOICES, voice->notes,
                              voice->tone,   voice->level, voice->pitch};
    }
}

const msx_voices_extension plugin_voices = {voice_names, OPL4_VOICES, mute, inspect};

/* Both the YRW801 and its stand-in have this word. Without a ROM, a program still means theirs. */
static bool has_usual_tones(const plugin_rom *rom)
{
    static const char word[] = "Copyright";
    return !rom->data || (rom->size >= FREE_ROM_NOTICE_AT + sizeof word &&
                          !memcmp(rom->data + FREE_ROM_NOTICE_AT, word, sizeof word - 1));
}

static const msx_tone *find_tone(const msx_instance *self, int32_t tone)
{
    bool is_known = tone >= 0 && tone < ROM_TONES && rom_tones[tone].name;
    return is_known && (!self || has_usual_tones(&self->rom)) ? &rom_tones[tone] : NULL;
}

static const msx_tones_extension tones = {ROM_TONES, find_tone};
const msx_tones_extension *const plugin_tones = &tones;

enum { FM_BANK, WAVE_BANK };

static const msx_register_bank banks[] = {[FM_BANK] = {"fm", 512}, [WAVE_BANK] = {"wave", 256}};

static uint8_t peek_register(const msx_instance *self, uint32_t bank, uint32_t number)
{
    if (bank >= COUNT(banks) || number >= banks[bank].size)
        return 0xFF;
    opl4_view chip = opl4_look(self->chip);
    return bank == FM_BANK ? chip.fm->value[number] : chip.wave->value[number];
}

static void write_to_port(void *context, opl4_address address, uint8_t value)
{
    const port_writer *host = context;
    host->write(host->context, host->ports[(address + FIRST_FM_PORT) % MOONSOUND_PORTS].number,
                value);
}

static void recreate(const msx_instance *self,
                     void (*write)(void *context, uint8_t port, uint8_t value), void *context)
{
    opl4_recreate(self->chip, write_to_port, &(port_writer){write, context, self->ports});
}

const msx_registers_extension plugin_registers = {banks, COUNT(banks), peek_register, recreate};
