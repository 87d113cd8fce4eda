#include "tests/support/vgm_log.h"

#include <check.h>
#include <stdio.h>
#include <string.h>

static uint8_t contents[1 << 22];
static size_t used;

void log_set(size_t field, uint32_t value)
{
    for (size_t i = 0; i < 4; i++)
        contents[field + i] = (uint8_t)(value >> 8 * i);
}

void log_mark(size_t field)
{
    log_set(field, (uint32_t)(used - field));
}

void log_add(const uint8_t *bytes, size_t count)
{
    if (count > sizeof contents - used)
        ck_abort_msg("the log is too long");
    memcpy(contents + used, bytes, count);
    used += count;
}

static void add_u32(uint32_t value)
{
    LOG(LOG_U32(value));
}

void log_start(size_t clock_field, uint32_t clock)
{
    memset(contents, 0, LOG_HEADER_SIZE);
    used = 0;
    LOG('V', 'g', 'm', ' ', 0, 0, 0, 0, 0x71, 0x01);
    used = LOG_HEADER_SIZE;
    log_mark(LOG_DATA);
    log_set(clock_field, clock);
}

void log_wait(uint32_t samples)
{
    for (uint32_t part; samples; samples -= part) {
        part = samples < UINT16_MAX ? samples : UINT16_MAX;
        LOG(0x61, part, part >> 8);
    }
}

void log_block(uint8_t type, uint32_t address, const uint8_t *bytes, size_t count)
{
    LOG(0x67, 0x66, type);
    add_u32((uint32_t)count + 8);
    add_u32(0);
    add_u32(address);
    log_add(bytes, count);
}

void log_tags(const char16_t *strings, size_t size)
{
    log_mark(LOG_TAGS);
    LOG('G', 'd', '3', ' ', 0, 1, 0, 0);
    add_u32((uint32_t)size);
    for (size_t i = 0; i < size / 2; i++)
        LOG(strings[i], strings[i] >> 8);
}

void log_save(const char *name)
{
    log_mark(4);
    FILE *file = fopen(name, "wb");
    /* No assertion, since one that holds needs a running test, and the fuzzer has none. */
    if (!file || fwrite(contents, 1, used, file) != used || fclose(file) != 0)
        ck_abort_msg("cannot write %s", name);
}
