#include "drivers/moonblaster/kit.h"

#include "drivers/moonblaster/tables.h"
#include "util/error.h"
#include "util/little_endian.h"

enum { WAVE_COUNT_AT = 3, TONE_FLAGS_AT, HEADER_SIZE = TONE_FLAGS_AT + MB_KIT_TONES };
enum { MOST_WAVES = 48, NAME_SIZE = 16 };
enum { PRESENT = 0x01, IN_ROM = 0x20, FORMAT = 0xC0 };

/* A tone's record: where it starts, most of the chip's header, and the size. A tone in ROM has the
 * top byte of its address in place of the size's. */
enum { RECORD_REST_AT = 2, RECORD_SIZE_AT = 11, RECORD_ROM_BANK_AT, RECORD_SIZE };
enum { TONE_HEADER_SIZE = 12, TONE_START_SIZE = 3, ALL_HEADERS = MB_KIT_TONES * TONE_HEADER_SIZE };
enum { RAM_START = 0x200000, MOST_RAM = 0x200000 };

_Static_assert(sizeof(mb_kit_wave) == 25, "a wave is read in place");

/* One list in three parts, for samples of 44.1 kHz, from an Amiga and from a turbo R. A high note
 * runs on into the next part, and a published song counts on that. */
enum { CD_PART, AMIGA_PART, TURBO_R_PART, LAST_PITCH = 299 };
static const struct pitch_part {
    unsigned start, octave; /* as the register's four bits */
    uint16_t scale[MB_SEMITONES];
} pitch_parts[] = {
    [CD_PART] = {0, 12, {0, 61, 125, 194, 266, 343, 424, 510, 601, 698, 801, 909}},
    [AMIGA_PART] = {120, 11, {529, 621, 721, 823, 937, 2062, 2124, 2190, 2259, 2332, 2409, 2495}},
    [TURBO_R_PART] = {216, 11, {439, 526, 618, 716, 819, 929, 2058, 2120, 2185, 2254, 2327, 2405}},
};

unsigned mb_kit_scale(const mb_kit *kit, unsigned tone)
{
    static const uint8_t parts[] = {AMIGA_PART, CD_PART, TURBO_R_PART, TURBO_R_PART};
    return pitch_parts[parts[kit->tone_flags[tone] >> 1 & 3]].start;
}

uint16_t mb_kit_pitch(unsigned index)
{
    const struct pitch_part *part = &pitch_parts[TURBO_R_PART];
    while (index < part->start)
        part--;
    unsigned note = (index < LAST_PITCH ? index : LAST_PITCH) - part->start;
    return (uint16_t)(2U * part->scale[note % MB_SEMITONES] +
                      ((part->octave + note / MB_SEMITONES) << 12));
}

static bool read_tone(mb_kit *kit, unsigned tone, size_t name_size, msx_error *error)
{
    char what[sizeof "the samples of tone 4294967295"];
    snprintf(what, sizeof what, "the record of tone %u", tone);
    const uint8_t *name = mb_file_take(&kit->file, name_size + RECORD_SIZE, what, error);
    if (!name)
        return false;
    kit->records[tone] = name + name_size;
    if (kit->tone_flags[tone] & IN_ROM)
        return true;
    size_t at = kit->file.at;
    uint32_t size = little_endian_16(kit->records[tone] + RECORD_SIZE_AT);
    kit->ram_size += size;
    snprintf(what, sizeof what, "the samples of tone %u", tone);
    return mb_file_take(&kit->file, size, what, error) &&
           (kit->ram_size <= MOST_RAM ||
            error_set(error,
                      "%s at offset %zXh go past 2048 KiB, which is all that a MoonSound holds",
                      what, at));
}

bool mb_kit_read(mb_kit *kit, input *source, msx_error *error)
{
    mb_file *file = &kit->file;
    if (!mb_file_read(file, source, error))
        return false;
    int type = mb_file_type(file->data.bytes, file->data.size);
    if (type != MB_KIT && type != MB_EDIT_KIT)
        return error_set(error,
                         "the signature at offset 0h is not that of a MoonBlaster sample kit");
    size_t name_size = type == MB_EDIT_KIT ? NAME_SIZE : 0;
    const uint8_t *header = mb_file_take(file, HEADER_SIZE, "the header", error);
    if (!header ||
        !mb_file_check(file, header + WAVE_COUNT_AT, 1, MOST_WAVES, "the number of waves", error))
        return false;
    kit->wave_count = header[WAVE_COUNT_AT];
    kit->tone_flags = header + TONE_FLAGS_AT;
    /* All the names come after all the waves. */
    kit->waves = (const mb_kit_wave *)mb_file_take(
        file, kit->wave_count * (sizeof(mb_kit_wave) + name_size), "the waves", error);
    if (!kit->waves)
        return false;
    kit->ram_size = ALL_HEADERS;
    for (unsigned tone = 0; tone < MB_KIT_TONES; tone++)
        if (kit->tone_flags[tone] & PRESENT && !read_tone(kit, tone, name_size, error))
            return false;
    return true;
}

void mb_kit_free(mb_kit *kit)
{
    free(kit->file.data.bytes);
}

/* Returns the address after its samples. As in the original, the start's low byte has no carry. */
static uint32_t upload_tone(const mb_kit *kit, unsigned tone, uint32_t address, mb_port *port)
{
    const uint8_t *record = kit->records[tone];
    bool in_rom = kit->tone_flags[tone] & IN_ROM;
    uint32_t base = in_rom ? (uint32_t)record[RECORD_ROM_BANK_AT] << 16 : address;
    uint32_t page = (base >> 8) + record[1];
    uint8_t header[TONE_HEADER_SIZE] = {(uint8_t)((kit->tone_flags[tone] & FORMAT) | page >> 8),
                                        (uint8_t)page, (uint8_t)(base + record[0])};
    memcpy(header + TONE_START_SIZE, record + RECORD_REST_AT, sizeof header - TONE_START_SIZE);
    mb_port_upload(port, RAM_START + tone * TONE_HEADER_SIZE, header, sizeof header);
    if (in_rom)
        return address;
    uint32_t size = little_endian_16(record + RECORD_SIZE_AT);
    mb_port_upload(port, address, record + RECORD_SIZE, size);
    return address + size;
}

void mb_kit_upload(const mb_kit *kit, mb_port *port)
{
    mb_port_write(port, MB_FM_MODE, MB_UNLOCKED);
    mb_port_write(port, MB_MEMORY_MODE, MB_HEADERS_IN_RAM);
    uint32_t address = RAM_START + ALL_HEADERS;
    for (unsigned tone = 0; tone < MB_KIT_TONES; tone++)
        if (kit->records[tone])
            address = upload_tone(kit, tone, address, port);
    mb_port_write(port, MB_MEMORY_MODE, MB_HEADERS_IN_RAM);
}
