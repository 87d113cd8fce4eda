/* Where the MoonSound's ROM and SRAM appear to the OPL4. */
#ifndef MOONSOUND_MEMORY_MAP_H
#define MOONSOUND_MEMORY_MAP_H

#include "opl4/opl4.h"

enum { MOONSOUND_ROM_SIZE = 0x200000 };

#define MOONSOUND_SRAM_SIZES "0, 128, 256, 512, 640, 1024 or 2048"
enum { MOONSOUND_SRAM_SIZE_COUNT = 7 };
extern const unsigned moonsound_sram_kib[MOONSOUND_SRAM_SIZE_COUNT];

/* Reads one of MOONSOUND_SRAM_SIZES, in KiB, and gives it in bytes. */
bool moonsound_parse_sram_size(const char *text, size_t *size);

/* `rom` may be NULL. */
void moonsound_map_memory(opl4_description *chip, const uint8_t *rom, uint8_t *sram,
                          size_t sram_size);

/* Whether all these bytes are ROM or SRAM. A mirror of SRAM does not count. */
bool moonsound_is_fitted(size_t sram_size, unsigned memory_type, uint32_t address, uint32_t size);

#endif
