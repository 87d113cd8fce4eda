/* The sample memory, as a table of OPL4_PAGES pages. Addresses wrap at its end. */
#ifndef OPL4_MEMORY_H
#define OPL4_MEMORY_H

#include "opl4/opl4.h"

enum { MEMORY_ADDRESS_MASK = OPL4_PAGES * OPL4_PAGE_SIZE - 1 };

static inline const opl4_page *memory_page(const opl4_page *pages, uint32_t address)
{
    return &pages[address / OPL4_PAGE_SIZE % OPL4_PAGES];
}

static inline uint8_t memory_read(const opl4_page *pages, uint32_t address)
{
    const uint8_t *bytes = memory_page(pages, address)->read;
    return bytes ? bytes[address % OPL4_PAGE_SIZE] : 0xFF;
}

static inline void memory_write(const opl4_page *pages, uint32_t address, uint8_t value)
{
    uint8_t *bytes = memory_page(pages, address)->write;
    if (bytes)
        bytes[address % OPL4_PAGE_SIZE] = value;
}

/* The bytes at `address` if `size` of them, at most a page, lie together. Else NULL. */
static inline const uint8_t *memory_run(const opl4_page *pages, uint32_t address, size_t size)
{
    const uint8_t *bytes = memory_page(pages, address)->read;
    uint32_t offset = address % OPL4_PAGE_SIZE;
    bool together =
        bytes && (offset + size <= OPL4_PAGE_SIZE ||
                  memory_page(pages, address + OPL4_PAGE_SIZE)->read == bytes + OPL4_PAGE_SIZE);
    return together ? bytes + offset : NULL;
}

#endif
