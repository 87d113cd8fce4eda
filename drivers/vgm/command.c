#include "drivers/vgm/command.h"

enum { DATA_BLOCK = 0x67, BLOCK_HEAD = 7, MEMORY_HEAD = 8, COMPRESSED = 0x40 };
enum { CODE_TABLE_TYPE = 0x7F, Y8950_SAMPLES_TYPE = 0x88 };
enum { DAC_REGISTER = 0x2A };

/* With its operands; 0 for a code that means nothing. */
static size_t size_of(uint8_t code, uint32_t version)
{
    static const uint8_t by_row[16] = {0, 0, 0, 2, 3, 3, 0, 1, 1, 0, 3, 3, 4, 4, 5, 5};
    static const uint8_t exceptions[256] = {
        [0x00] = 1,  [0x4F] = 2, [0x50] = 2, [0x61] = 3,
        [0x62] = 1,  [0x63] = 1, [0x66] = 1, [DATA_BLOCK] = BLOCK_HEAD,
        [0x68] = 12, [0x90] = 5, [0x91] = 5, [0x92] = 6,
        [0x93] = 11, [0x94] = 2, [0x95] = 5};
    if (code >> 4 == 4 && version < 0x160)
        return 2;
    return exceptions[code] ? exceptions[code] : by_row[code >> 4];
}

static vgm_command memory_block(vgm_command block, vgm_action action, uint32_t largest)
{
    if (block.count <= MEMORY_HEAD)
        return block;
    block.address = little_endian_32(block.bytes + 4);
    if (block.address >= largest)
        return block;
    size_t room = largest - block.address, count = block.count - MEMORY_HEAD;
    block.action = action;
    block.count = count < room ? count : room;
    /* The memory's size comes first, but songs do not keep to it. */
    uint32_t stated = little_endian_32(block.bytes), end = block.address + (uint32_t)block.count;
    block.memory_size = stated > end ? stated : end;
    block.bytes += MEMORY_HEAD;
    return block;
}

static vgm_command rom_block(vgm_command block, uint8_t type)
{
    for (vgm_kind kind = 0; kind < VGM_KINDS; kind++) {
        for (size_t i = 0; i < VGM_ROMS_PER_KIND; i++) {
            const vgm_rom *rom = &vgm_info(kind)->roms[i];
            if (!rom->key || rom->block_type != type)
                continue;
            block.kind = kind;
            block.rom = rom->key;
            /* An arcade board's ROM goes on where a MoonSound has its SRAM. */
            return memory_block(block, VGM_ROM_BLOCK,
                                rom->size + (kind == VGM_YMF278B ? VGM_SRAM_SIZE : 0));
        }
    }
    return block;
}

static vgm_command data_block(const uint8_t *bytes, size_t left)
{
    uint8_t type = bytes[2];
    uint32_t field = little_endian_32(bytes + 3);
    size_t size = field & 0x7FFFFFFF;
    if (bytes[1] != 0x66)
        return (vgm_command){.action = VGM_UNKNOWN};
    if (size > left - BLOCK_HEAD)
        return (vgm_command){.action = VGM_CUT};

    vgm_command block = {VGM_PASS,
                         BLOCK_HEAD + size,
                         .kind = VGM_YMF278B,
                         .chip = field >> 31,
                         .bytes = bytes + BLOCK_HEAD,
                         .count = size};
    if (type == VGM_SRAM_TYPE)
        return memory_block(block, VGM_SRAM_BLOCK, VGM_SRAM_SIZE);
    if (type == Y8950_SAMPLES_TYPE) {
        block.kind = VGM_Y8950;
        return memory_block(block, VGM_Y8950_SAMPLES, UINT32_MAX);
    }
    if (type > CODE_TABLE_TYPE)
        return rom_block(block, type);
    block.bank = type % VGM_PCM_BANKS;
    block.action = type == CODE_TABLE_TYPE ? VGM_CODE_TABLE
                   : type & COMPRESSED     ? VGM_COMPRESSED_BLOCK
                                           : VGM_PCM_BLOCK;
    return block;
}

/* Or else a command for a chip that we lack. */
static vgm_command fm_write(const uint8_t *bytes, size_t size)
{
    unsigned chip = bytes[0] >> 4 == 0xA, code = bytes[0] - chip * VGM_SECOND_CHIP;
    for (vgm_kind kind = VGM_YMF262; kind < VGM_KINDS; kind++) {
        unsigned bank = code - vgm_info(kind)->command;
        if (bank < vgm_info(kind)->banks)
            return (vgm_command){VGM_WRITE,
                                 size,
                                 .kind = kind,
                                 .chip = chip,
                                 .bank = (uint8_t)bank,
                                 .reg = bytes[1],
                                 .value = bytes[2]};
    }
    return (vgm_command){VGM_FOREIGN, size, .wait = 0};
}

static vgm_command stream_target(const uint8_t *bytes, size_t size)
{
    vgm_kind kind = 0;
    while (kind < VGM_KINDS &&
           (vgm_info(kind)->chip_number != (bytes[2] & 0x7F) || bytes[3] >= vgm_info(kind)->banks))
        kind++;
    return (vgm_command){
        VGM_STREAM_TARGET, size,          .kind = kind, .chip = bytes[2] >> 7, .bank = bytes[3],
        .reg = bytes[4],   .bytes = bytes};
}

static vgm_command opl4_write(const uint8_t *bytes)
{
    uint8_t bank = bytes[1] & 0x7F;
    return (vgm_command){bank <= VGM_WAVE_BANK ? VGM_WRITE : VGM_PASS,
                         4,
                         .kind = VGM_YMF278B,
                         .chip = bytes[1] >> 7,
                         .bank = bank,
                         .reg = bytes[2],
                         .value = bytes[3]};
}

vgm_command vgm_decode(const uint8_t *bytes, size_t left, uint32_t version)
{
    size_t size = left ? size_of(bytes[0], version) : 1;
    if (!size || size > left)
        return (vgm_command){.action = size ? VGM_CUT : VGM_UNKNOWN};
    uint8_t code = bytes[0];
    switch (code) {
    case 0x00:
        return (vgm_command){VGM_PASS, size, .wait = 0};
    case 0x61:
        return (vgm_command){VGM_PASS, size, .wait = little_endian_16(bytes + 1)};
    case 0x62:
        return (vgm_command){VGM_PASS, size, .wait = 735};
    case 0x63:
        return (vgm_command){VGM_PASS, size, .wait = 882};
    case 0x66:
        return (vgm_command){VGM_END, size, .wait = 0};
    case DATA_BLOCK:
        return data_block(bytes, left);
    case 0x90:
        return stream_target(bytes, size);
    case VGM_OPL4_COMMAND:
        return opl4_write(bytes);
    case 0xE0:
        return (vgm_command){VGM_PCM_SEEK, size, .address = little_endian_32(bytes + 1)};
    default:
        break;
    }
    switch (code >> 4) {
    case 7:
        return (vgm_command){VGM_PASS, size, .wait = (code & 15U) + 1};
    case 8:
        return (vgm_command){VGM_PCM_WRITE, size, code & 15U, VGM_YM2612, .reg = DAC_REGISTER};
    case 9:
        return (vgm_command){VGM_STREAM_CONTROL, size, .bytes = bytes};
    default:
        return fm_write(bytes, size);
    }
}
