#include "drivers/vgm/header.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "drivers/vgm/command.h"
#include "util/error.h"

enum {
    VERSION_FIELD = 0x08,
    YM2413_CLOCK = 0x10,
    TAGS_OFFSET = 0x14,
    LOOP_OFFSET = 0x1C,
    DATA_OFFSET = 0x34,
    SHORTEST_HEADER = 0x40,
    VOLUME = 0x7C,
    EXTRA_HEADER_OFFSET = 0xBC,
    LONGEST_HEADER = 0x100,
};

enum { CLOCK_MASK = 0x3FFFFFFF, LOUDEST = 0xC0, QUIETEST = 0xC1 };

/* In the extra header, after its size. */
enum { CLOCKS_OFFSET = 4, VOLUMES_OFFSET = 8 };

static const struct {
    uint8_t field;
    const char *name, *variant;
} other_chips[] = {
    {0x0C, "SN76489", NULL},    {0x10, "YM2413", NULL},  {0x30, "YM2151", NULL},
    {0x38, "SegaPCM", NULL},    {0x40, "RF5C68", NULL},  {0x44, "YM2203", NULL},
    {0x48, "YM2608", NULL},     {0x64, "YMF271", NULL},  {0x68, "YMZ280B", NULL},
    {0x6C, "RF5C164", NULL},    {0x70, "PWM", NULL},     {0x74, "AY-3-8910", NULL},
    {0x80, "Game Boy", NULL},   {0x84, "NES APU", NULL}, {0x88, "MultiPCM", NULL},
    {0x8C, "uPD7759", NULL},    {0x90, "MSM6258", NULL}, {0x98, "MSM6295", NULL},
    {0x9C, "SCC", NULL},        {0xA0, "K054539", NULL}, {0xA4, "HuC6280", NULL},
    {0xA8, "C140", NULL},       {0xAC, "K053260", NULL}, {0xB0, "POKEY", NULL},
    {0xB4, "QSound", NULL},     {0xB8, "SCSP", NULL},    {0xC0, "WonderSwan", NULL},
    {0xC4, "VSU", NULL},        {0xC8, "SAA1099", NULL}, {0xCC, "ES5503", NULL},
    {0xD0, "ES5505", "ES5506"}, {0xD8, "X1-010", NULL},  {0xDC, "C352", NULL},
    {0xE0, "GA20", NULL},
};

static uint64_t follow(const uint8_t *bytes, size_t field)
{
    uint64_t offset = little_endian_32(bytes + field);
    return offset ? field + offset : 0;
}

static void read_chips(vgm_header *header, const uint8_t *fields)
{
    for (vgm_kind kind = 0; kind < VGM_KINDS; kind++) {
        uint32_t clock = little_endian_32(fields + vgm_info(kind)->clock_field);
        header->chips[kind].clocks[0] = header->chips[kind].clocks[1] = clock & CLOCK_MASK;
        header->chips[kind].count = clock & CLOCK_MASK ? 1 + (clock >> VGM_TWO_CHIPS_BIT & 1) : 0;
        header->chips[kind].is_variant = clock >> VGM_VARIANT_BIT;
        for (size_t i = 0; i < VGM_CHIPS_PER_KIND; i++)
            for (size_t part = 0; part < VGM_PARTS; part++)
                header->chips[kind].volumes[i][part] = 1;
    }
    for (size_t i = 0; i < sizeof other_chips / sizeof *other_chips; i++) {
        uint32_t clock = little_endian_32(fields + other_chips[i].field);
        if (!(clock & CLOCK_MASK))
            continue;
        bool is_variant = clock >> VGM_VARIANT_BIT && other_chips[i].variant;
        size_t used = strlen(header->other_chips);
        snprintf(header->other_chips + used, sizeof header->other_chips - used, "%s%s",
                 used ? ", " : "", is_variant ? other_chips[i].variant : other_chips[i].name);
    }
}

/* One of the extra header's counted lists, as far as it lies inside the file. */
static const uint8_t *find_list(const vgm_file *file, uint64_t extra, size_t field,
                                size_t entry_size, size_t *count)
{
    size_t least_size = field + sizeof(uint32_t);
    *count = 0;
    if (extra + least_size > file->size || little_endian_32(file->bytes + extra) < least_size)
        return NULL;
    uint64_t at = follow(file->bytes, (size_t)extra + field);
    if (!at || at >= file->size)
        return NULL;
    size_t room = (file->size - (size_t)at - 1) / entry_size;
    *count = file->bytes[at] < room ? file->bytes[at] : room;
    return file->bytes + at + 1;
}

static void read_second_clocks(vgm_header *header, const vgm_file *file, uint64_t extra)
{
    enum { ENTRY_SIZE = 5 };
    size_t count;
    const uint8_t *entry = find_list(file, extra, CLOCKS_OFFSET, ENTRY_SIZE, &count);
    for (; count > 0; count--, entry += ENTRY_SIZE) {
        uint32_t clock = little_endian_32(entry + 1) & CLOCK_MASK;
        for (vgm_kind kind = 0; clock && kind < VGM_KINDS; kind++)
            if (vgm_info(kind)->chip_number == entry[0])
                header->chips[kind].clocks[1] = clock;
    }
}

static double volume_factor(unsigned volume, vgm_kind kind, unsigned chip_count)
{
    if (volume & VGM_VOLUME_IS_FACTOR)
        return (double)(volume - VGM_VOLUME_IS_FACTOR) / VGM_UNIT_VOLUME;
    return (double)(volume * chip_count) / (kind == VGM_YM2610 ? 0x80 : VGM_UNIT_VOLUME);
}

/* From the last to the first, so that the first entry for a part counts. */
static void read_volumes(vgm_header *header, const vgm_file *file, uint64_t extra)
{
    enum { ENTRY_SIZE = 4 };
    size_t count;
    const uint8_t *list = find_list(file, extra, VOLUMES_OFFSET, ENTRY_SIZE, &count);
    while (count--) {
        const uint8_t *entry = list + count * ENTRY_SIZE;
        for (vgm_kind kind = 0; kind < VGM_KINDS; kind++) {
            vgm_declared *chips = &header->chips[kind];
            if (vgm_info(kind)->chip_number == entry[0] % VGM_PAIRED_CHIP)
                chips->volumes[entry[1] & 1][entry[0] / VGM_PAIRED_CHIP] =
                    volume_factor(little_endian_16(entry + 2), kind, chips->count);
        }
    }
}

/* The quietest value goes one step further, to make an exact quarter. */
static int overall_volume(uint8_t field)
{
    return field <= LOUDEST ? field : field - 256 - (field == QUIETEST);
}

static bool writes_to_ym2612(const vgm_header *header, const vgm_file *file)
{
    for (size_t at = (size_t)header->data;;) {
        vgm_command command = vgm_decode(file->bytes + at, file->size - at, header->version);
        if (command.action == VGM_WRITE && command.kind == VGM_YM2612)
            return true;
        if (command.action >= VGM_END)
            return false;
        at += command.size;
    }
}

/* Before version 1.10 the YM2413's field held the clock of whichever FM chip the log was for. */
static void move_shared_clock(const vgm_header *header, const vgm_file *file, uint8_t *fields)
{
    uint8_t *own = fields + vgm_info(VGM_YM2612)->clock_field;
    if (header->version >= 0x110 || little_endian_32(own) || !writes_to_ym2612(header, file))
        return;
    memcpy(own, fields + YM2413_CLOCK, sizeof(uint32_t));
    memset(fields + YM2413_CLOCK, 0, sizeof(uint32_t));
}

bool vgm_header_read(vgm_header *header, const vgm_file *file, msx_error *error)
{
    if (file->size < SHORTEST_HEADER)
        return error_set(error, "the log ends at offset %zXh, inside its header; get a whole copy",
                         file->size);
    *header = (vgm_header){.version = little_endian_32(file->bytes + VERSION_FIELD),
                           .data = follow(file->bytes, DATA_OFFSET),
                           .loop = follow(file->bytes, LOOP_OFFSET),
                           .tags = follow(file->bytes, TAGS_OFFSET)};
    if (header->version < 0x150 || !header->data)
        header->data = SHORTEST_HEADER;
    if (header->data < DATA_OFFSET + 4 || header->data > file->size)
        return error_set(error,
                         "the field at offset %Xh puts the data at %" PRIX64
                         "h, outside the log's body, which ends at %zXh; get a whole copy",
                         DATA_OFFSET, header->data, file->size);

    uint8_t fields[LONGEST_HEADER] = {0};
    memcpy(fields, file->bytes,
           header->data < sizeof fields ? (size_t)header->data : sizeof fields);
    uint64_t extra = follow(fields, EXTRA_HEADER_OFFSET);
    if (extra && extra < sizeof fields)
        memset(fields + extra, 0, sizeof fields - (size_t)extra);
    header->volume = overall_volume(fields[VOLUME]);
    move_shared_clock(header, file, fields);
    read_chips(header, fields);
    if (extra && header->version >= 0x170) {
        read_second_clocks(header, file, extra);
        read_volumes(header, file, extra);
    }
    return true;
}
