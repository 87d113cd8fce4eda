#include "hosts/common/vgm/vgm_file.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "util/error.h"
#include "util/little_endian.h"

enum {
    END_AT = 0x04,
    VERSION_AT = 0x08,
    TAGS_AT = 0x14,
    SAMPLES_AT = 0x18,
    DATA_AT = 0x34,
    VOLUME_AT = 0x7C,
    HEADER_SIZE = 0x100,
};
enum { WAIT = 0x61, END = 0x66, BLOCK = 0x67, SHORT_WAIT = 0x70 };
enum { TAG_COUNT = 11, MAX_TITLE_BYTES = 1024 };

static void put(vgm_file *file, uint64_t value, unsigned size)
{
    uint8_t bytes[sizeof value];
    little_endian_put(bytes, size, value);
    fwrite(bytes, 1, size, file->stream);
}

void vgm_file_begin(vgm_file *file, FILE *stream)
{
    static const char header[HEADER_SIZE] = "Vgm ";
    *file = (vgm_file){.stream = stream};
    fwrite(header, 1, sizeof header, stream);
}

void vgm_file_wait_until(vgm_file *file, uint64_t sample)
{
    /* What is past the header's count is refused at the end, and need not be written. */
    while (file->samples < sample && sample <= UINT32_MAX) {
        uint64_t part = sample - file->samples < UINT16_MAX ? sample - file->samples : UINT16_MAX;
        if (part <= 16)
            put(file, SHORT_WAIT + part - 1, 1);
        else
            put(file, WAIT | part << 8, 3);
        file->samples += part;
    }
    file->samples = sample;
}

void vgm_file_write(vgm_file *file, vgm_target target, unsigned number, uint8_t value)
{
    unsigned command = vgm_info(target.kind)->command, bank = number >> 8;
    if (command == VGM_OPL4_COMMAND)
        put(file, command | (target.chip << 7 | bank) << 8, 2);
    else
        put(file, command + bank + target.chip * VGM_SECOND_CHIP, 1);
    put(file, number, 1);
    put(file, value, 1);
}

void vgm_file_block(vgm_file *file, vgm_target target, vgm_block block)
{
    put(file, BLOCK | END << 8 | (unsigned)block.type << 16, 3);
    put(file, target.chip << 31 | (block.size + 8), 4);
    put(file, block.memory_size, 4);
    put(file, block.address, 4);
    fwrite(block.bytes, 1, block.size, file->stream);
}

/* The title is the first tag. It ends early if it is too long or not UTF-8. */
static void put_tags(vgm_file *file, const char *title)
{
    char text[MAX_TITLE_BYTES + 2 * TAG_COUNT] = {0}, *to = text, *from = (char *)title;
    size_t room = MAX_TITLE_BYTES, left = strlen(title);
    iconv_t converter = iconv_open("UTF-16LE", "UTF-8");
    if ((intptr_t)converter != -1) {
        iconv(converter, &from, &left, &to, &room);
        iconv_close(converter);
    }
    size_t size = sizeof text - room;
    fputs("Gd3 ", file->stream);
    put(file, 0x100, 4);
    put(file, size, 4);
    fwrite(text, 1, size, file->stream);
}

static bool put_field(vgm_file *file, long at, int64_t value)
{
    bool placed = fseek(file->stream, at, SEEK_SET) == 0;
    put(file, (uint64_t)value, 4);
    return placed;
}

bool vgm_file_end(vgm_file *file, vgm_labels labels, msx_error *error)
{
    put(file, END, 1);
    off_t tags = ftello(file->stream);
    put_tags(file, labels.title ? labels.title : "");
    off_t end = ftello(file->stream);
    if (file->samples > UINT32_MAX || end > UINT32_MAX)
        return error_set(error, "a VGM log holds at most 27 hours and 4 GB; make it shorter");

    bool placed = tags >= 0 && put_field(file, END_AT, end - END_AT) &&
                  put_field(file, VERSION_AT, 0x171) && put_field(file, TAGS_AT, tags - TAGS_AT) &&
                  put_field(file, SAMPLES_AT, (int64_t)file->samples) &&
                  put_field(file, DATA_AT, HEADER_SIZE - DATA_AT) &&
                  put_field(file, VOLUME_AT, (uint8_t)labels.volume);
    for (vgm_kind kind = 0; placed && kind < VGM_KINDS; kind++)
        placed = put_field(file, vgm_info(kind)->clock_field, file->clock_fields[kind]);
    if (!placed || fflush(file->stream) != 0 || ferror(file->stream))
        return error_set(error, "cannot write: %s", strerror(errno));
    return true;
}
