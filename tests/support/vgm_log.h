/* Builds a VGM log in memory, and saves it. There is one at a time. */
#ifndef TESTS_VGM_LOG_H
#define TESTS_VGM_LOG_H

#include <stddef.h>
#include <stdint.h>
#include <uchar.h>

/* Offsets in the header. */
enum {
    LOG_SN76489 = 0x0C,
    LOG_YM2413 = 0x10,
    LOG_TAGS = 0x14,
    LOG_LOOP = 0x1C,
    LOG_YM2612 = 0x2C,
    LOG_DATA = 0x34,
    LOG_YM2610 = 0x4C,
    LOG_YM3812 = 0x50,
    LOG_YM3526 = 0x54,
    LOG_Y8950 = 0x58,
    LOG_YMF262 = 0x5C,
    LOG_YMF278B = 0x60,
    LOG_AY8910 = 0x74,
    LOG_VOLUME = 0x7C,
    LOG_EXTRA_HEADER = 0xBC,
    LOG_HEADER_SIZE = 0x100
};

enum { LOG_OPL4_CLOCK = 33868800, LOG_TWO_CHIPS = 1 << 30, LOG_ROM = 0x84, LOG_SRAM = 0x87 };
enum { LOG_OPN_CLOCK = 8000000, LOG_ADPCM_A = 0x82, LOG_ADPCM_B = 0x83 };
#define LOG_VARIANT 0x80000000U

void log_start(size_t clock_field, uint32_t clock);
void log_set(size_t field, uint32_t value);
/* Makes an offset in the header point at what comes next. */
void log_mark(size_t field);

void log_add(const uint8_t *bytes, size_t count);
#define LOG(...) log_add((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
#define LOG_U32(value) (value) & 0xFF, (value) >> 8 & 0xFF, (value) >> 16 & 0xFF, (value) >> 24
void log_wait(uint32_t samples);
void log_block(uint8_t type, uint32_t address, const uint8_t *bytes, size_t count);

/* These two come after the end command. `size` is in bytes. */
void log_tags(const char16_t *strings, size_t size);
void log_save(const char *name);

#endif
