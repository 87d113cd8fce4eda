#include "hosts/common/vgm/vgm_file.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "hosts/common/files/output_file.h"
#include "input/unicode.h"
#include "util/error.h"
#include "util/little_endian.h"

enum {
    END_AT = 0x04,
    VERSION_AT = 0x08,
    TAGS_AT = 0x14,
    SAMPLES_AT = 0x18,
    LOOP_AT = 0x1C,
    LOOP_SAMPLES_AT = 0x20,
    DATA_AT = 0x34,
    VOLUME_AT = 0x7C,
    EXTRA_AT = 0xBC,
    HEADER_SIZE = 0x100,
};
/* The extra header, with its volumes right after it. */
enum { EXTRA_VOLUMES_AT = 8, EXTRA_SIZE = 12 };
enum { LONGEST_HEADER = HEADER_SIZE + EXTRA_SIZE + 1 + VGM_MAX_VOLUMES * VGM_VOLUME_SIZE };
enum { QUIETEST = -63 }; /* C1h, which counts as -64; C0h is the loudest */
enum { WAIT = 0x61, END = 0x66, BLOCK = 0x67, SHORT_WAIT = 0x70 };

static void put(vgm_file *file, uint64_t value, unsigned size)
{
    uint8_t bytes[sizeof value];
    little_endian_put(bytes, size, value);
    fwrite(bytes, 1, size, file->scratch);
}

/* Beside the log, since that disk must have room for it anyway. It has no name once it is open. */
static FILE *open_scratch_beside(const char *path)
{
    static const char pattern[] = ".moonsound-XXXXXX";
    char name[PATH_MAX + sizeof pattern];
    if (!output_file_target(path, name))
        return NULL;
    char *slash = strrchr(name, '/');
    memcpy(slash ? slash + 1 : name, pattern, sizeof pattern);
    int descriptor = mkstemp(name);
    if (descriptor < 0)
        return NULL;
    unlink(name);
    FILE *stream = fdopen(descriptor, "w+");
    if (!stream)
        close(descriptor);
    return stream;
}

static bool fail_to_write(msx_error *error)
{
    return error_set(error, "cannot write: %s", strerror(errno));
}

bool vgm_file_open(vgm_file *file, const char *path, FILE *output, msx_error *error)
{
    struct stat info;
    bool is_plain = fstat(fileno(output), &info) == 0 && S_ISREG(info.st_mode);
    file->scratch = is_plain ? open_scratch_beside(path) : tmpfile();
    return (file->scratch && fcntl(fileno(file->scratch), F_SETFD, FD_CLOEXEC) == 0) ||
           fail_to_write(error);
}

void vgm_file_close(vgm_file *file)
{
    if (file->scratch)
        fclose(file->scratch);
}

void vgm_file_set_volume(vgm_file *file, vgm_target target, unsigned part, double gain)
{
    unsigned factor = (unsigned)fmin(round(gain * VGM_UNIT_VOLUME), VGM_VOLUME_IS_FACTOR - 1);
    if (factor == VGM_UNIT_VOLUME)
        return;
    uint8_t *entry = file->volumes[file->volume_count++];
    entry[0] = (uint8_t)(vgm_info(target.kind)->chip_number + part * VGM_PAIRED_CHIP);
    entry[1] = (uint8_t)target.chip;
    little_endian_put(entry + 2, 2, VGM_VOLUME_IS_FACTOR | factor);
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

void vgm_file_mark_loop(vgm_file *file)
{
    file->has_loop = true;
    file->loop_at = ftello(file->scratch);
    file->samples_before_loop = file->samples;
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
    if (block.size)
        fwrite(block.bytes, 1, block.size, file->scratch);
}

void vgm_file_end_commands(vgm_file *file)
{
    put(file, END, 1);
    file->commands_size = ftello(file->scratch);
}

/* Returns its size in UTF-16, and writes it unless `file` is NULL. */
static uint64_t put_tag(vgm_file *file, const char *text)
{
    uint64_t total = 0;
    for (unicode_character next = {.code = 1}; next.code; text += next.size) {
        next = utf8_decode(text, strnlen(text, UTF8_LONGEST) + 1);
        uint32_t units = next.code, size = next.code > UINT16_MAX ? 4 : 2;
        if (size == 4)
            units = (UTF16_HIGH + (units - 0x10000) / UTF16_HALVES) |
                    (UTF16_LOW + units % UTF16_HALVES) << 16;
        if (file)
            put(file, units, size);
        total += size;
    }
    return total;
}

static uint64_t put_strings(vgm_file *file, const bus_setup *setup)
{
    uint64_t size = 0;
    for (song_tag tag = 0; tag < TAG_COUNT; tag++)
        size += put_tag(file, setup && setup->tags.text[tag] ? setup->tags.text[tag] : "");
    return size;
}

static void put_tags(vgm_file *file, const bus_setup *setup)
{
    fputs("Gd3 ", file->scratch);
    put(file, 0x100, 4);
    put(file, put_strings(NULL, setup), 4);
    put_strings(file, setup);
}

static void set_offset(uint8_t *header, unsigned field, off_t place)
{
    little_endian_put(header + field, 4, (uint64_t)place - field);
}

/* Returns the size of both headers. */
static unsigned add_extra_header(const vgm_file *file, uint8_t *header)
{
    unsigned volumes = HEADER_SIZE + EXTRA_SIZE, size = file->volume_count * VGM_VOLUME_SIZE;
    if (!size)
        return HEADER_SIZE;
    set_offset(header, EXTRA_AT, HEADER_SIZE);
    header[HEADER_SIZE] = EXTRA_SIZE;
    set_offset(header, HEADER_SIZE + EXTRA_VOLUMES_AT, volumes);
    header[volumes] = file->volume_count;
    memcpy(header + volumes + 1, file->volumes, size);
    return volumes + 1 + size;
}

/* `tags` and `end` are places in the scratch file. Returns the header's size. */
static unsigned make_header(const vgm_file *file, int volume, off_t tags, off_t end,
                            uint8_t *header)
{
    unsigned size = add_extra_header(file, header);
    set_offset(header, END_AT, size + end);
    little_endian_put(header + VERSION_AT, 4, 0x171);
    set_offset(header, TAGS_AT, size + tags);
    little_endian_put(header + SAMPLES_AT, 4, file->samples);
    if (file->has_loop && file->samples > file->samples_before_loop) {
        off_t blocks_size = tags - file->commands_size;
        set_offset(header, LOOP_AT, size + blocks_size + file->loop_at);
        little_endian_put(header + LOOP_SAMPLES_AT, 4, file->samples - file->samples_before_loop);
    }
    set_offset(header, DATA_AT, size);
    header[VOLUME_AT] = (uint8_t)(volume < QUIETEST ? QUIETEST : volume);
    for (vgm_kind kind = 0; kind < VGM_KINDS; kind++)
        if (file->clock_fields[kind])
            little_endian_put(header + vgm_info(kind)->clock_field, 4, file->clock_fields[kind]);
    return size;
}

static bool copy_part(FILE *scratch, off_t from, off_t to, gzFile log)
{
    char bytes[1 << 14];
    bool copied = fseeko(scratch, from, SEEK_SET) == 0;
    for (; copied && from < to; from += (off_t)sizeof bytes) {
        size_t size = to - from < (off_t)sizeof bytes ? (size_t)(to - from) : sizeof bytes;
        copied = fread(bytes, size, 1, scratch) == 1 && gzfwrite(bytes, size, 1, log) == 1;
    }
    return copied;
}

bool vgm_file_save(vgm_file *file, FILE *output, bool gzipped, vgm_labels labels, msx_error *error)
{
    FILE *scratch = file->scratch;
    off_t blocks = file->commands_size, tags = ftello(scratch);
    put_tags(file, labels.setup);
    off_t end = ftello(scratch);
    if (fflush(scratch) != 0 || ferror(scratch))
        return fail_to_write(error);
    if (file->samples > UINT32_MAX || end > UINT32_MAX - LONGEST_HEADER)
        return error_set(error, "a VGM log holds at most 27 hours and 4 GB; make it shorter");

    uint8_t header[LONGEST_HEADER] = "Vgm ";
    unsigned header_size = make_header(file, labels.volume, tags, end, header);
    int descriptor = fcntl(fileno(output), F_DUPFD_CLOEXEC, 0);
    gzFile log = gzdopen(descriptor, gzipped ? "w" : "wT"); /* T is for no packing */
    if (!log) {
        fail_to_write(error);
        if (descriptor >= 0)
            close(descriptor);
        return false;
    }
    bool written =
        (gzfwrite(header, header_size, 1, log) == 1 && copy_part(scratch, blocks, tags, log) &&
         copy_part(scratch, 0, blocks, log) && copy_part(scratch, tags, end, log)) ||
        fail_to_write(error);
    bool closed = gzclose(log) == Z_OK;
    return written && (closed || fail_to_write(error));
}
