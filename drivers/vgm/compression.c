#include "drivers/vgm/compression.h"

enum { BLOCK_HEAD = 10, TABLE_HEAD = 6, MOST_BITS = 16 };
enum { PACKED, DIFFERENCES };
enum { COPY, SHIFT, LOOK_UP };

typedef struct packing {
    unsigned method, subtype, value_bits, code_bits;
    uint32_t size, number;
} packing;

static unsigned whole_bytes(unsigned bits)
{
    return (bits + 7) / 8;
}

static bool is_width(unsigned bits)
{
    return bits >= 1 && bits <= MOST_BITS;
}

void vgm_code_tables_take(vgm_code_tables *tables, const vgm_command *table)
{
    const uint8_t *head = table->bytes;
    if (table->count < TABLE_HEAD || head[0] >= VGM_COMPRESSION_METHODS || !is_width(head[2]))
        return;
    size_t stated = little_endian_16(head + 4);
    size_t present = (table->count - TABLE_HEAD) / whole_bytes(head[2]);
    tables->for_method[head[0]] = (struct vgm_code_table){
        head + TABLE_HEAD, stated < present ? stated : present, head[2], head[3]};
}

/* Returns NULL, or why the block cannot be read. */
static const char *read_packing(const vgm_command *block, packing *how)
{
    const uint8_t *head = block->bytes;
    if (block->count < BLOCK_HEAD)
        return "is cut short";
    *how = (packing){
        head[0], head[7], head[5], head[6], little_endian_32(head + 1), little_endian_16(head + 8)};
    if (how->method > DIFFERENCES || (how->method == PACKED && how->subtype > LOOK_UP))
        return "has an unknown method";
    bool shifts_down =
        how->method == PACKED && how->subtype == SHIFT && how->code_bits > how->value_bits;
    if (!is_width(how->value_bits) || !is_width(how->code_bits) || shifts_down)
        return "has impossible widths";
    return NULL;
}

static size_t size_to_make(const vgm_command *block, const packing *how)
{
    uint64_t codes = (uint64_t)(block->count - BLOCK_HEAD) * 8 / how->code_bits;
    uint64_t size = codes * whole_bytes(how->value_bits);
    return size < how->size ? (size_t)size : how->size;
}

size_t vgm_unpacked_size(const vgm_command *block)
{
    packing how;
    return read_packing(block, &how) ? 0 : size_to_make(block, &how);
}

/* From the top bit of each byte down. */
static uint32_t code_at(const uint8_t *codes, uint64_t first_bit, unsigned bits)
{
    uint64_t end = first_bit + bits;
    uint32_t window = 0;
    for (uint64_t at = first_bit / 8; at * 8 < end; at++)
        window = window << 8 | codes[at];
    return window >> (8 - end % 8) % 8 & ((1U << bits) - 1);
}

static uint32_t next_value(const packing *how, const struct vgm_code_table *table, uint32_t code,
                           uint32_t previous)
{
    if (!table)
        return how->number +
               (how->subtype == SHIFT ? code << (how->value_bits - how->code_bits) : code);
    unsigned width = whole_bytes(how->value_bits);
    uint32_t entry = (uint32_t)little_endian_get(table->values + (size_t)code * width, width);
    return how->method == PACKED ? entry : (previous + entry) & ((1U << how->value_bits) - 1);
}

size_t vgm_unpack(const vgm_command *block, const vgm_code_tables *tables, uint8_t *bytes,
                  const char **flaw)
{
    packing how;
    *flaw = read_packing(block, &how);
    if (*flaw)
        return 0;
    const struct vgm_code_table *table = how.method == DIFFERENCES || how.subtype == LOOK_UP
                                             ? &tables->for_method[how.method]
                                             : NULL;
    if (table && (table->value_bits != how.value_bits || table->code_bits != how.code_bits)) {
        *flaw = "has no table of its widths before it";
        return 0;
    }
    size_t size = size_to_make(block, &how), made = 0;
    uint32_t value = how.number;
    for (uint64_t bit = 0; made < size; bit += how.code_bits) {
        uint32_t code = code_at(block->bytes + BLOCK_HEAD, bit, how.code_bits);
        if (table && code >= table->count) {
            *flaw = "has a code that its table lacks";
            return made;
        }
        value = next_value(&how, table, code, value);
        for (unsigned shift = 0; shift < how.value_bits && made < size; shift += 8)
            bytes[made++] = (uint8_t)(value >> shift);
    }
    if (made < how.size)
        *flaw = "is cut short";
    return made;
}
