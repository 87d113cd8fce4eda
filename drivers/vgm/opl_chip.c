/* A YMF278B, YMF262, YM3812, YM3526 or Y8950 of a log, on a MoonSound. */
#include <stdio.h>

#include "drivers/vgm/fm_port.h"

enum { FIRST_FM_BASE = 0xC4, FIRST_WAVE_BASE = 0x7E };
enum { WAVE_PORTS = 2 }; /* a device lists them before the FM ports */
enum { OPL_TEST = 0x01, WAVEFORM_ENABLE = 0x20, OPL_KEY_SPLIT = 0x08, NOTE_SELECT = 0x40 };
enum { OPL_FIRST_SLOT = 0x20, FIRST_WAVEFORM = 0xE0, OPL2_WAVEFORM_MASK = 3 };
enum { MEMORY_MODE = 2, ADDRESS_HIGH, ADDRESS_MIDDLE, ADDRESS_LOW, MEMORY_DATA };
enum { MEMORY_ACCESS = 1, MEMORY_TYPE = 2, SRAM_START = 0x200000, ADDRESS_MASK = 0x3FFFFF };
enum { WAVEFORM_REGISTERS = 0x16, MEMORY_REGISTERS = 6 };
enum { FM_MIX = 0xF8, MUTE_LEFT = 0x07, MUTE_RIGHT = 0x38 };

typedef struct opl_chip {
    vgm_chip common;
    uint32_t sram_size;
    bool waveforms_enabled;

    /* What the log has written to the wave part, to be put back after a block. */
    uint8_t wave_base, wave_selected, memory_registers[MEMORY_REGISTERS];
    uint32_t address_counter;

    vgm_fm_port fm;
} opl_chip;

/* The crystal at which the OPL4 makes as many FM frames a second as the logged chip. */
static uint64_t crystal_for(vgm_kind kind, uint32_t clock)
{
    static const unsigned frame_cycles[VGM_KINDS] = {[VGM_YMF278B] = VGM_FM_FRAME_CYCLES,
                                                     [VGM_YMF262] = 288,
                                                     [VGM_YM3812] = 72,
                                                     [VGM_YM3526] = 72,
                                                     [VGM_Y8950] = 72};
    return ((uint64_t)clock * VGM_FM_FRAME_CYCLES + frame_cycles[kind] / 2) / frame_cycles[kind];
}

static bool set_options(const vgm_chip *common, setup_device *device, msx_error *error)
{
    char base[sizeof "C4,7E"];
    snprintf(base, sizeof base, "%02X,%02X", (uint8_t)(FIRST_FM_BASE - 4 * common->position),
             (uint8_t)(FIRST_WAVE_BASE - 2 * common->position));
    return setup_set_option(device, "sram", "2048", 0, error) &&
           (!common->position || setup_set_option(device, "base", base, 0, error));
}

/* A YM3812 takes a new waveform only while register 01h allows it, and the others have only sines.
 * Test bits, speech mode and ADPCM have no counterpart, and timers make no sound. */
static void write_opl(opl_chip *chip, uint8_t reg, uint8_t value)
{
    if (reg == OPL_TEST) {
        chip->waveforms_enabled = chip->common.kind == VGM_YM3812 && value & WAVEFORM_ENABLE;
    } else if (reg == OPL_KEY_SPLIT) {
        vgm_fm_port_write(&chip->fm, reg, value & NOTE_SELECT);
    } else if (reg >= FIRST_WAVEFORM && reg < FIRST_WAVEFORM + WAVEFORM_REGISTERS) {
        if (chip->waveforms_enabled)
            vgm_fm_port_write(&chip->fm, reg, value & OPL2_WAVEFORM_MASK);
    } else if (reg >= OPL_FIRST_SLOT) {
        vgm_fm_port_write(&chip->fm, reg, value);
    }
}

static void send_wave(const opl_chip *chip, uint8_t reg, uint8_t value)
{
    msxbus_out(chip->fm.bus, chip->wave_base, reg);
    msxbus_out(chip->fm.bus, chip->wave_base + 1, value);
}

/* SRAM that stands in for ROM must keep its bytes. A read moves the address on as a write would. */
static void send_sparing_rom(const opl_chip *chip, uint8_t reg, uint8_t value)
{
    msxbus_out(chip->fm.bus, chip->wave_base, reg);
    if (reg == MEMORY_DATA &&
        (chip->address_counter & ADDRESS_MASK) - SRAM_START < chip->common.rom_in_sram)
        msxbus_in(chip->fm.bus, chip->wave_base + 1);
    else
        msxbus_out(chip->fm.bus, chip->wave_base + 1, value);
}

static void write_wave(opl_chip *chip, uint8_t reg, uint8_t value)
{
    /* The other memory type would move that SRAM. */
    if (reg == MEMORY_MODE && chip->common.rom_in_sram)
        value &= (uint8_t)~MEMORY_TYPE;
    send_sparing_rom(chip, reg, value);
    if (!(chip->fm.mode & VGM_NEW2))
        return;
    uint8_t *kept = chip->memory_registers;
    chip->wave_selected = reg;
    if (reg < MEMORY_REGISTERS)
        kept[reg] = value;
    if (reg == ADDRESS_LOW)
        chip->address_counter =
            (uint32_t)(kept[ADDRESS_HIGH] << 16 | kept[ADDRESS_MIDDLE] << 8 | value);
    else if (reg == MEMORY_DATA && kept[MEMORY_MODE] & MEMORY_ACCESS)
        chip->address_counter++;
}

static void write_register(vgm_chip *common, uint8_t bank, uint8_t reg, uint8_t value)
{
    opl_chip *chip = (opl_chip *)common;
    uint16_t number = (uint16_t)(bank << 8 | reg);
    if (common->kind != VGM_YMF278B && common->kind != VGM_YMF262)
        write_opl(chip, reg, value);
    else if (bank == VGM_WAVE_BANK)
        write_wave(chip, reg, value);
    else if (common->kind == VGM_YMF262 && number == VGM_FM_MODE)
        vgm_fm_port_write(&chip->fm, number, value & VGM_NEW);
    else
        vgm_fm_port_write(&chip->fm, number, value);
}

static msx_ticks due(const vgm_chip *common)
{
    return vgm_fm_port_due(&((const opl_chip *)common)->fm);
}

static void release(vgm_chip *common)
{
    vgm_fm_port_release(&((opl_chip *)common)->fm);
}

/* Leaves the data register selected. */
static void open_memory(const opl_chip *chip, uint8_t mode, uint32_t address)
{
    send_wave(chip, MEMORY_MODE, mode | MEMORY_ACCESS);
    send_wave(chip, ADDRESS_HIGH, (uint8_t)((address & ADDRESS_MASK) >> 16));
    send_wave(chip, ADDRESS_MIDDLE, (uint8_t)(address >> 8));
    send_wave(chip, ADDRESS_LOW, (uint8_t)address);
    msxbus_out(chip->fm.bus, chip->wave_base, MEMORY_DATA);
}

/* Writing 05h loads the counter, so to restore both, the counter starts short and reads move it. */
static void restore_memory_registers(const opl_chip *chip)
{
    const uint8_t *kept = chip->memory_registers;
    uint8_t reads = (uint8_t)(chip->address_counter - kept[ADDRESS_LOW]);
    open_memory(chip, kept[MEMORY_MODE], chip->address_counter - reads);
    for (unsigned i = 0; i < reads; i++)
        msxbus_in(chip->fm.bus, chip->wave_base + 1);
    for (unsigned reg = MEMORY_MODE; reg < ADDRESS_LOW; reg++)
        send_wave(chip, (uint8_t)reg, kept[reg]);
    msxbus_out(chip->fm.bus, chip->wave_base, chip->wave_selected);
}

/* The user may have fitted less than was asked for. Marks go in from the top down, so that one in a
 * mirror is overwritten, and are then cleared as at power-on. */
static uint32_t measure_sram(const opl_chip *chip)
{
    static const uint32_t sizes[] = {1024 << 10, 640 << 10, 512 << 10, 256 << 10, 128 << 10, 0};
    enum { MARK, READ_BACK, CLEAR };
    uint16_t data_port = chip->wave_base + 1;
    uint32_t size = VGM_SRAM_SIZE;
    for (int pass = MARK; pass <= CLEAR; pass++) {
        for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
            uint8_t mark = (uint8_t)(i + 1);
            open_memory(chip, 0, SRAM_START + sizes[i]);
            if (pass != READ_BACK)
                msxbus_out(chip->fm.bus, data_port, pass == MARK ? mark : 0);
            else if (msxbus_in(chip->fm.bus, data_port) != mark)
                size = sizes[i];
        }
    }
    restore_memory_registers(chip);
    return size;
}

/* FFh is what missing memory reads as, so nothing is lost with it. */
static size_t bytes_to_send(const opl_chip *chip, const vgm_command *block, bool checking)
{
    uint32_t end = checking ? VGM_SRAM_SIZE : chip->sram_size;
    size_t room = block->address < end ? end - block->address : 0;
    size_t count = block->count < room ? block->count : room;
    while (count && block->address + count > chip->sram_size && block->bytes[count - 1] == 0xFF)
        count--;
    return count;
}

static void upload(opl_chip *chip, const vgm_command *block, bool checking)
{
    size_t count = bytes_to_send(chip, block, checking);
    if (!count)
        return;
    uint8_t mode = chip->fm.mode;
    if (!(mode & VGM_NEW2))
        vgm_fm_port_set_mode(&chip->fm, VGM_NEW | VGM_NEW2);
    open_memory(chip, chip->memory_registers[MEMORY_MODE] & (uint8_t)~MEMORY_TYPE,
                SRAM_START + block->address);
    for (size_t i = 0; i < count; i++)
        msxbus_out(chip->fm.bus, chip->wave_base + 1, block->bytes[i]);
    restore_memory_registers(chip);
    if (!(mode & VGM_NEW2))
        vgm_fm_port_set_mode(&chip->fm, mode);
}

/* A log's RAM comes after its ROM. */
static void load_sram(vgm_chip *common, const vgm_command *block, bool checking)
{
    opl_chip *chip = (opl_chip *)common;
    vgm_command moved = *block;
    moved.address += chip->common.rom_in_sram;
    upload(chip, &moved, checking);
}

static void upload_high_rom(opl_chip *chip, const setup_patch *patch)
{
    size_t low = patch->address < SRAM_START ? SRAM_START - patch->address : 0;
    if (patch->size > low)
        upload(chip,
               &(vgm_command){.address = patch->address + (uint32_t)low - SRAM_START,
                              .bytes = patch->bytes + low,
                              .count = patch->size - low},
               false);
}

/* The older chips have no attenuator after their FM. The OPL4's also puts a chip on one side. */
static void set_fm_mix(opl_chip *chip)
{
    static const uint8_t mixes[] = {[VGM_LEFT_ONLY] = MUTE_RIGHT, [VGM_RIGHT_ONLY] = MUTE_LEFT};
    send_wave(chip, FM_MIX, mixes[chip->common.sides]);
    vgm_fm_port_write(&chip->fm, VGM_FM_MODE, 0);
}

static void start(vgm_chip *common, const msx_port *ports, uint64_t device_tick_rate)
{
    opl_chip *chip = (opl_chip *)common;
    chip->wave_base = ports[0].number;
    chip->fm.bus = common->bus;
    chip->fm.base = ports[WAVE_PORTS].number;
    chip->fm.device_tick_rate = device_tick_rate;
    vgm_fm_port_write(&chip->fm, VGM_FM_MODE, VGM_NEW | VGM_NEW2);
    if (common->kind != VGM_YMF278B)
        set_fm_mix(chip);
    if (common->has_sram_blocks || common->rom_in_sram)
        chip->sram_size = measure_sram(chip);
    for (size_t i = 0; i < common->patch_count; i++)
        upload_high_rom(chip, &common->patches[i]);
}

const vgm_family vgm_opl_family = {
    .size = sizeof(opl_chip),
    .master_clock = VGM_TICK_RATE,
    .crystal = crystal_for,
    .set_options = set_options,
    .start = start,
    .write = write_register,
    .due = due,
    .release = release,
    .load_sram = load_sram,
};
