/* The writes that rebuild a chip's registers and RAM, for a recording that starts in mid-run. */
#include "opl4/chip.h"

enum { NEW_AND_NEW2 = 3, MEMORY_ACCESS = 1, LEVEL_DIRECT = 1, SHORTEST_GAP = 16 };

typedef struct script {
    opl4_writer *write;
    void *context;
} script;

static void select_fm(script out, unsigned number)
{
    out.write(out.context, number < FM_BANK_SIZE ? OPL4_FM_SELECT_0 : OPL4_FM_SELECT_1,
              (uint8_t)number);
}

static void set_fm(script out, unsigned number, uint8_t value)
{
    select_fm(out, number);
    out.write(out.context, OPL4_FM_DATA_0, value);
}

static void set_wave(script out, unsigned number, uint32_t value)
{
    out.write(out.context, OPL4_WAVE_SELECT, (uint8_t)number);
    out.write(out.context, OPL4_WAVE_DATA, (uint8_t)value);
}

static void set_address(script out, uint32_t address)
{
    set_wave(out, WAVE_ADDRESS_HIGH, address >> 16);
    set_wave(out, WAVE_ADDRESS_MIDDLE, address >> 8);
    set_wave(out, WAVE_ADDRESS_LOW, address);
}

/* Long runs of zeros are left out. */
static void upload_page(script out, const uint8_t *bytes, uint32_t address)
{
    for (uint32_t at = 0, sent = 0; at < OPL4_PAGE_SIZE; at++) {
        if (!bytes[at])
            continue;
        if (!sent || at - sent >= SHORTEST_GAP) {
            sent = at;
            set_address(out, address + at);
            out.write(out.context, OPL4_WAVE_SELECT, WAVE_MEMORY_DATA);
        }
        while (sent <= at)
            out.write(out.context, OPL4_WAVE_DATA, bytes[sent++]);
    }
}

static void upload_ram(script out, const opl4_page *pages)
{
    set_wave(out, WAVE_MEMORY_MODE, MEMORY_ACCESS);
    for (uint32_t page = 0; page < OPL4_PAGES; page++)
        if (pages[page].write && (page == 0 || pages[page].write != pages[page - 1].write))
            upload_page(out, pages[page].write, page * OPL4_PAGE_SIZE);
}

static void recreate_voice(script out, const opl4_wave *wave, unsigned voice)
{
    const uint8_t *value = wave->registers.value + voice;
    set_wave(out, WAVE_PITCH_HIGH + voice, value[WAVE_PITCH_HIGH]);
    set_wave(out, WAVE_PITCH_LOW + voice, value[WAVE_PITCH_LOW]);
    if (wave->voice[voice].header != WAVE_NO_HEADER)
        set_wave(out, WAVE_TONE + voice, value[WAVE_TONE]);
    for (unsigned row = WAVE_LFO; row <= WAVE_TREMOLO; row += WAVE_VOICES)
        set_wave(out, row + voice, value[row]);
    set_wave(out, WAVE_LEVEL + voice, value[WAVE_LEVEL] | LEVEL_DIRECT);
    set_wave(out, WAVE_LEVEL + voice, value[WAVE_LEVEL]);
    set_wave(out, WAVE_KEY + voice, value[WAVE_KEY]);
}

static void recreate_wave(script out, const opl4 *chip)
{
    const opl4_wave *wave = &chip->sound.wave;
    const uint8_t *value = wave->registers.value;
    upload_ram(out, chip->description.memory[0]);
    set_address(out, chip->cpu.memory_address);
    set_wave(out, WAVE_MEMORY_MODE, value[WAVE_MEMORY_MODE] & (uint8_t)~MEMORY_ACCESS);
    for (unsigned voice = 0; voice < WAVE_VOICES; voice++)
        recreate_voice(out, wave, voice);
    for (unsigned number = 0; number < sizeof wave->registers.value; number++)
        if (!wave_is_voice_register(number) && number != WAVE_ADDRESS_LOW &&
            number != WAVE_MEMORY_DATA)
            set_wave(out, number, value[number]);
    out.write(out.context, OPL4_WAVE_SELECT, chip->cpu.wave_selected);
}

void opl4_recreate(const opl4 *chip, opl4_writer *write, void *context)
{
    script out = {write, context};
    const uint8_t *value = chip->sound.fm.registers.value;
    set_fm(out, FM_MODE, NEW_AND_NEW2);
    recreate_wave(out, chip);
    for (unsigned number = 0; number < 2 * FM_BANK_SIZE; number++)
        if (number != FM_MODE &&
            (value[number] || number % FM_BANK_SIZE / 16 * 16 == FM_CHANNEL_ROUTING))
            set_fm(out, number, value[number]);
    set_fm(out, FM_MODE, value[FM_MODE]);
    select_fm(out, chip->cpu.fm_selected);
}
