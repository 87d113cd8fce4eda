#include "drivers/vgm/command.h"

enum { DATA_BLOCK = 0x67, BLOCK_HEAD = 7, MEMORY_HEAD = 8, ROM_TYPE = 0x84, SRAM_TYPE = 0x87 };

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

static vgm_command data_block(const uint8_t *bytes, size_t left)
{
    uint8_t type = bytes[2];
    uint32_t field = vgm_u32(bytes + 3);
    size_t size = field & 0x7FFFFFFF;
    if (bytes[1] != 0x66)
        return (vgm_command){.action = VGM_UNKNOWN};
    if (size > left - BLOCK_HEAD)
        return (vgm_command){.action = VGM_CUT};

    vgm_command block = {VGM_PASS, BLOCK_HEAD + size, .kind = VGM_YMF278B, .chip = field >> 31};
    if ((type != ROM_TYPE && type != SRAM_TYPE) || size <= MEMORY_HEAD)
        return block;
    /* The memory's total size comes first, but songs do not keep to it. */
    block.address = vgm_u32(bytes + BLOCK_HEAD + 4);
    if (block.address >= VGM_MEMORY_SIZE)
        return block;
    size_t room = VGM_MEMORY_SIZE - block.address;
    block.action = type == ROM_TYPE ? VGM_ROM_BLOCK : VGM_SRAM_BLOCK;
    block.bytes = bytes + BLOCK_HEAD + MEMORY_HEAD;
    block.count = size - MEMORY_HEAD < room ? size - MEMORY_HEAD : room;
    return block;
}

static vgm_command fm_write(const uint8_t *bytes, vgm_kind kind, uint8_t bank)
{
    return (vgm_command){
        VGM_WRITE,        3, .kind = kind, .chip = bytes[0] >> 7, .bank = bank, .reg = bytes[1],
        .value = bytes[2]};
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
    case 0x5A:
    case 0xAA:
        return fm_write(bytes, VGM_YM3812, 0);
    case 0x5B:
    case 0xAB:
        return fm_write(bytes, VGM_YM3526, 0);
    case 0x5E:
    case 0x5F:
    case 0xAE:
    case 0xAF:
        return fm_write(bytes, VGM_YMF262, code & 1);
    case 0x61:
        return (vgm_command){VGM_PASS, size, .wait = vgm_u16(bytes + 1)};
    case 0x62:
        return (vgm_command){VGM_PASS, size, .wait = 735};
    case 0x63:
        return (vgm_command){VGM_PASS, size, .wait = 882};
    case 0x66:
        return (vgm_command){VGM_END, size, .wait = 0};
    case DATA_BLOCK:
        return data_block(bytes, left);
    case 0xD0:
        return opl4_write(bytes);
    default:
        if (code >> 4 == 7)
            return (vgm_command){VGM_PASS, size, .wait = (code & 15U) + 1};
        return (vgm_command){VGM_FOREIGN, size, .wait = code >> 4 == 8 ? code & 15U : 0};
    }
}
