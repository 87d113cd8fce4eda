#include "tests/input/pack.h"

#include <archive.h>
#include <archive_entry.h>
#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pack {
    FILE *file;
    struct archive *writer; /* NULL for LZH, which libarchive only reads */
};

pack *pack_open(const char *path, archive_kind kind)
{
    pack *to = malloc(sizeof *to);
    *to = (pack){fopen(path, "wb"), kind == LZH_ARCHIVE ? NULL : archive_write_new()};
    ck_assert_ptr_nonnull(to->file);
    if (to->writer) {
        archive_write_set_format_by_name(to->writer, kind == ZIP_ARCHIVE ? "zip" : "7zip");
        archive_write_set_options(to->writer, "compression-level=1");
        archive_write_set_bytes_in_last_block(to->writer, 1);
        ck_assert_int_eq(archive_write_open_FILE(to->writer, to->file), ARCHIVE_OK);
    }
    return to;
}

static unsigned crc16(const uint8_t *bytes, size_t size)
{
    unsigned crc = 0;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xA001 : 0);
    }
    return crc;
}

/* A header of level 0, as MS-DOS's LHarc writes. */
static void add_to_lzh(FILE *file, const char *name, const void *bytes, size_t size)
{
    size_t length = strlen(name);
    uint8_t header[256] = {22 + length, 0, '-', 'l', 'h', '0', '-', [19] = 0x20, [21] = length};
    if (name[length - 1] == '/')
        header[5] = 'd';
    for (int i = 0; i < 4; i++)
        header[7 + i] = header[11 + i] = size >> 8 * i;
    memcpy(header + 22, name, length + 1);
    unsigned crc = crc16(bytes, size);
    header[22 + length] = crc;
    header[23 + length] = crc >> 8;
    for (size_t i = 2; i < 24 + length; i++)
        header[1] += header[i];
    fwrite(header, 1, 24 + length, file);
    fwrite(bytes, 1, size, file);
}

void pack_add(pack *to, const char *name, const void *bytes, size_t size)
{
    if (!to->writer) {
        add_to_lzh(to->file, name, bytes, size);
        return;
    }
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_mode(entry,
                           name[strlen(name) - 1] == '/' ? AE_IFDIR | 0755 : AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)size);
    ck_assert_int_eq(archive_write_header(to->writer, entry), ARCHIVE_OK);
    ck_assert_int_eq(archive_write_data(to->writer, bytes, size), size);
    archive_entry_free(entry);
}

void pack_close(pack *to)
{
    if (to->writer)
        ck_assert_int_eq(archive_write_free(to->writer), ARCHIVE_OK);
    else
        putc(0, to->file);
    ck_assert_int_eq(fclose(to->file), 0);
    free(to);
}

void pack_files(const char *path, archive_kind kind, const char *names)
{
    static uint8_t bytes[4 << 20];
    pack *to = pack_open(path, kind);
    char name[100];
    for (int used; sscanf(names, "%99s%n", name, &used) == 1; names += used) {
        FILE *file = fopen(name, "rb");
        ck_assert_ptr_nonnull(file);
        pack_add(to, name, bytes, fread(bytes, 1, sizeof bytes, file));
        ck_assert(feof(file));
        fclose(file);
    }
    pack_close(to);
}
