/* The CPU's side of the chip: register selection, the status and access to the sample memory. */
#include "opl4/chip.h"
#include "opl4/memory.h"

enum {
    FM_BUSY_CYCLES = 56,
    WAVE_BUSY_CYCLES = 88,
    MEMORY_WRITE_BUSY_CYCLES = 28,
    MEMORY_READ_BUSY_CYCLES = 38,
    HEADER_LOAD_CYCLES = 10000, /* an estimate, within about 4% of a real chip */
    DEVICE_ID = 0x20,
};

static bool wave_is_unlocked(const opl4 *chip)
{
    return fm_new2(&chip->sound.fm.registers);
}

static void select_fm(opl4 *chip, unsigned number)
{
    if (!fm_new(&chip->sound.fm.registers) && number != FM_MODE)
        number %= FM_BANK_SIZE;
    chip->cpu.fm_selected = (uint16_t)number;
}

static void write_fm(opl4 *chip, uint64_t cycle, uint8_t value)
{
    opl4_fm *fm = &chip->sound.fm;
    unsigned number = chip->cpu.fm_selected;
    if (number >= TIMER_1_REGISTER && number <= TIMER_CONTROL_REGISTER) {
        opl4_timers_write(&chip->timers, cycle, number, value);
        if (number == TIMER_CONTROL_REGISTER && value & TIMER_CLEAR_FLAGS)
            return;
    }

    value = opl4_fm_stored_value(fm, number, value);
    uint64_t slots = value == fm->registers.value[number] ? 0 : opl4_fm_slots_affected(fm, number);
    if (slots) {
        opl4_sound_catch_up_fm(&chip->sound, cycle);
        fm->stale_slots |= slots;
    }
    fm->registers.value[number] = value;
    if (chip->cpu.first_status == FIRST_STATUS_AHEAD && wave_is_unlocked(chip))
        chip->cpu.first_status = FIRST_STATUS_DUE;
}

static void write_voice(opl4 *chip, uint64_t cycle, unsigned number, uint8_t value)
{
    opl4_wave *wave = &chip->sound.wave;
    unsigned index = wave_register_voice(number);
    opl4_sound_catch_up_voice(&chip->sound, index, cycle);
    if (number < WAVE_PITCH_LOW)
        chip->cpu.loading_until = cycle + HEADER_LOAD_CYCLES;

    const wave_voice *voice = &wave->voice[index];
    if (opl4_wave_write_voice(wave, number, value) && voice->header != WAVE_NO_HEADER &&
        chip->description.tone_started)
        chip->description.tone_started(chip->description.context, voice->header,
                                       voice->sampler.start);
}

static void advance_memory_address(opl4 *chip)
{
    chip->cpu.memory_address = (chip->cpu.memory_address + 1) & MEMORY_ADDRESS_MASK;
}

static void write_memory_register(opl4 *chip, unsigned number, uint8_t value)
{
    opl4_wave *wave = &chip->sound.wave;
    wave->registers.value[number] = number == WAVE_ADDRESS_HIGH ? value & 0x3F : value;
    if (number == WAVE_ADDRESS_LOW)
        chip->cpu.memory_address = wave_memory_address(&wave->registers) & MEMORY_ADDRESS_MASK;

    /* No voice has to catch up: all did when MA was set, and none is heard until it is cleared. */
    if (number == WAVE_MEMORY_DATA && wave_memory_access(&wave->registers)) {
        memory_write(wave->source.memory, chip->cpu.memory_address, value);
        advance_memory_address(chip);
    }
}

static void write_wave(opl4 *chip, uint64_t cycle, uint8_t value)
{
    wave_registers *registers = &chip->sound.wave.registers;
    unsigned number = chip->cpu.wave_selected;
    if (wave_is_voice_register(number)) {
        write_voice(chip, cycle, number, value);
    } else if (number >= WAVE_ADDRESS_HIGH && number <= WAVE_MEMORY_DATA) {
        chip->cpu.busy_until = cycle + MEMORY_WRITE_BUSY_CYCLES;
        write_memory_register(chip, number, value);
    } else if (value != registers->value[number]) {
        opl4_sound_catch_up_all(&chip->sound, cycle);
        registers->value[number] = value;
        opl4_select_memory(chip);
    }
}

void opl4_write(opl4 *chip, uint64_t cycle, opl4_address address, uint8_t value)
{
    if (address < OPL4_WAVE_SELECT) {
        chip->cpu.busy_until = cycle + FM_BUSY_CYCLES;
        if (address == OPL4_FM_SELECT_0 || address == OPL4_FM_SELECT_1)
            select_fm(chip, (address == OPL4_FM_SELECT_1 ? FM_BANK_SIZE : 0U) + value);
        else
            write_fm(chip, cycle, value);
    } else if (wave_is_unlocked(chip)) {
        chip->cpu.busy_until = cycle + WAVE_BUSY_CYCLES;
        if (address == OPL4_WAVE_SELECT)
            chip->cpu.wave_selected = value;
        else
            write_wave(chip, cycle, value);
    }
}

static uint8_t status(const opl4 *chip, uint64_t cycle)
{
    unsigned bits = opl4_timers_status(&chip->timers, cycle);
    if (wave_is_unlocked(chip))
        bits |= (cycle < chip->cpu.busy_until ? OPL4_STATUS_BUSY : 0U) |
                (cycle < chip->cpu.loading_until ? OPL4_STATUS_LD : 0U);
    if (chip->cpu.first_status == FIRST_STATUS_DUE)
        bits |= OPL4_STATUS_LD;
    return (uint8_t)bits;
}

static uint8_t peek_wave(const opl4 *chip)
{
    const opl4_wave *wave = &chip->sound.wave;
    uint8_t stored = wave->registers.value[chip->cpu.wave_selected];
    if (chip->cpu.wave_selected == WAVE_MEMORY_MODE)
        return (stored & 0x1F) | DEVICE_ID;
    if (chip->cpu.wave_selected != WAVE_MEMORY_DATA)
        return stored;
    return wave_memory_access(&wave->registers)
               ? memory_read(wave->source.memory, chip->cpu.memory_address)
               : 0xFF;
}

uint8_t opl4_peek(const opl4 *chip, uint64_t cycle, opl4_address address)
{
    switch (address) {
    case OPL4_FM_SELECT_0:
    case OPL4_FM_SELECT_1:
        return status(chip, cycle);
    case OPL4_FM_DATA_0:
    case OPL4_FM_DATA_1:
        return chip->sound.fm.registers.value[chip->cpu.fm_selected];
    case OPL4_WAVE_DATA:
        return peek_wave(chip);
    default:
        return 0xFF;
    }
}

uint8_t opl4_read(opl4 *chip, uint64_t cycle, opl4_address address)
{
    uint8_t value = opl4_peek(chip, cycle, address);
    if (address == OPL4_FM_SELECT_0 || address == OPL4_FM_SELECT_1) {
        if (chip->cpu.first_status == FIRST_STATUS_DUE)
            chip->cpu.first_status = FIRST_STATUS_GIVEN;
    } else if (address == OPL4_WAVE_DATA && chip->cpu.wave_selected == WAVE_MEMORY_DATA) {
        chip->cpu.busy_until = cycle + MEMORY_READ_BUSY_CYCLES;
        if (wave_memory_access(&chip->sound.wave.registers))
            advance_memory_address(chip);
    }
    return value;
}
