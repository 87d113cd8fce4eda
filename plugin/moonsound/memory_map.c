#include "plugin/moonsound/memory_map.h"

#include <stdio.h>
#include <string.h>

enum {
    ROM_PAGES = MOONSOUND_ROM_SIZE / OPL4_PAGE_SIZE,
    BANK_PAGES = 0x80000 / OPL4_PAGE_SIZE, /* what one chip select covers */
};

const unsigned moonsound_sram_kib[MOONSOUND_SRAM_SIZE_COUNT] = {0, 128, 256, 512, 640, 1024, 2048};

bool moonsound_parse_sram_size(const char *text, size_t *size)
{
    for (size_t i = 0; i < MOONSOUND_SRAM_SIZE_COUNT; i++) {
        char number[12];
        snprintf(number, sizeof number, "%u", moonsound_sram_kib[i]);
        if (!strcmp(text, number)) {
            *size = (size_t)moonsound_sram_kib[i] * 1024;
            return true;
        }
    }
    return false;
}

void moonsound_map_memory(opl4_description *chip, const uint8_t *rom, uint8_t *sram,
                          size_t sram_size)
{
    for (size_t page = 0; rom && page < ROM_PAGES; page++)
        chip->memory[0][page].read = chip->memory[1][page].read = rom + page * OPL4_PAGE_SIZE;

    size_t pages = sram_size / OPL4_PAGE_SIZE;
    opl4_page *type_0 = &chip->memory[0][ROM_PAGES];
    opl4_page *type_1 = &chip->memory[1][OPL4_PAGES - BANK_PAGES];
    for (size_t page = 0; page < pages; page++) {
        uint8_t *bytes = sram + page * OPL4_PAGE_SIZE;
        type_0[page] = (opl4_page){bytes, bytes};
        if (page < BANK_PAGES)
            type_1[page] = type_0[page];
    }

    /* With 640 KiB, the 128 KiB chip answers throughout the second bank. */
    if (pages == BANK_PAGES + 1)
        for (size_t page = pages; page < 2 * (size_t)BANK_PAGES; page++)
            type_0[page] = type_0[BANK_PAGES];
}

bool moonsound_is_fitted(size_t sram_size, unsigned memory_type, uint32_t address, uint32_t size)
{
    size_t bank_size = (size_t)BANK_PAGES * OPL4_PAGE_SIZE, end = (size_t)address + size;
    if (memory_type == 0)
        return end <= MOONSOUND_ROM_SIZE + sram_size;
    size_t start = (size_t)OPL4_PAGES * OPL4_PAGE_SIZE - bank_size;
    return end <= MOONSOUND_ROM_SIZE ||
           (address >= start && end - start <= (sram_size < bank_size ? sram_size : bank_size));
}
