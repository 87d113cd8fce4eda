#include "input/disk_image.h"

#include "input/dos_name.h"
#include "input/limits.h"
#include "util/error.h"
#include "util/little_endian.h"
#include "util/short_text.h"

enum { SECTOR = 512, FIRST_CLUSTER = 2, FIRST_END_MARK = 0xFF7, MOST_DEPTH = 16 };
enum { ENTRY_SIZE = 32, ATTRIBUTES_AT = 11, CLUSTER_AT = 26, SIZE_AT = 28 };
enum { LABEL = 0x08, FOLDER = 0x10, DELETED = 0xE5, STANDS_FOR_E5 = 0x05 };

/* All but the last are in sectors. */
typedef struct layout {
    size_t cluster, reserved, fat_count, fat, root_entries;
} layout;

typedef struct disk {
    const uint8_t *image;
    size_t size;
    size_t fat_at, fat_size, root_at, data_at, cluster_size;
    bool is_folder[FIRST_END_MARK]; /* the clusters that have been read as one */
    size_t file_count, total_size;
    disk_file_visitor *visit;
    void *context;
} disk;

/* --- The layout */

/* A FAT begins with the media byte and two FFh. */
static bool starts_fat(const uint8_t *image, size_t size, size_t sector)
{
    return sector < size / SECTOR && image[sector * SECTOR] >= 0xF0 &&
           little_endian_16(image + sector * SECTOR + 1) == 0xFFFF;
}

static bool has_fats(const uint8_t *image, size_t size, layout form)
{
    for (size_t i = 0; i < form.fat_count; i++)
        if (!starts_fat(image, size, form.reserved + i * form.fat))
            return false;
    return true;
}

static bool read_boot_sector(const uint8_t *image, layout *form)
{
    *form = (layout){image[13], little_endian_16(image + 14), image[16],
                     little_endian_16(image + 22), little_endian_16(image + 17)};
    return little_endian_16(image + 11) == SECTOR && form->cluster &&
           !(form->cluster & (form->cluster - 1)) && form->reserved && form->fat_count >= 1 &&
           form->fat_count <= 2 && form->fat >= 1 && form->fat <= 12 && form->root_entries;
}

/* MSX-DOS 1 goes by the media byte alone, so many disks have code or nothing in the boot sector's
 * fields. The layout whose FATs are really there wins. */
static bool find_layout(const uint8_t *image, size_t size, layout *form)
{
    enum { FIRST_MEDIA = 0xF8 };
    static const layout by_media[] = {
        {2, 1, 2, 2, 112}, /* F8h: 360 KiB, one side */
        {2, 1, 2, 3, 112}, /* F9h: 720 KiB */
        {2, 1, 2, 1, 112}, /* FAh: 320 KiB, one side */
        {2, 1, 2, 2, 112}, /* FBh: 640 KiB */
        {1, 1, 2, 2, 64},  /* FCh: 180 KiB */
        {2, 1, 2, 2, 112}, /* FDh: 360 KiB */
        {1, 1, 2, 1, 64},  /* FEh: 160 KiB */
        {2, 1, 2, 1, 112}, /* FFh: 320 KiB */
    };
    if (size < 3 * (size_t)SECTOR)
        return false;
    bool is_stated = read_boot_sector(image, form);
    if (is_stated && has_fats(image, size, *form))
        return true;
    if (image[SECTOR] < FIRST_MEDIA)
        return is_stated;
    layout usual = by_media[image[SECTOR] - FIRST_MEDIA];
    if (is_stated && !has_fats(image, size, usual))
        return true;
    *form = usual;
    return starts_fat(image, size, 1);
}

/* --- Files */

static uint32_t next_cluster(const disk *self, uint32_t cluster)
{
    size_t at = cluster * 3 / 2;
    if (at + 2 > self->fat_size)
        return FIRST_END_MARK;
    return little_endian_16(self->image + self->fat_at + at) >> cluster % 2 * 4 & 0xFFF;
}

/* NULL unless the image has so many bytes of the cluster. */
static const uint8_t *cluster_bytes(const disk *self, uint32_t cluster, size_t size)
{
    if (cluster < FIRST_CLUSTER || cluster >= FIRST_END_MARK)
        return NULL;
    size_t at = self->data_at + (cluster - FIRST_CLUSTER) * self->cluster_size;
    return at + size <= self->size ? self->image + at : NULL;
}

static bool visit_file(disk *self, const char *name, const uint8_t *entry, msx_error *error)
{
    uint32_t cluster = little_endian_16(entry + CLUSTER_AT);
    size_t size = little_endian_32(entry + SIZE_AT);
    if (size > self->size)
        return self->visit(self->context, name, (byte_buffer){0},
                           "the disk is damaged: this file is larger than the disk", error);
    self->total_size += size;
    if (self->total_size > MIB(LIMIT_ARCHIVE_MIB))
        return error_set(error, "its files hold more than %d MiB, the limit", LIMIT_ARCHIVE_MIB);
    byte_buffer file = {allocate_zeroed(size, error), 0, size};
    if (!file.bytes)
        return false;
    bool used[FIRST_END_MARK] = {false};
    for (; file.size < size; cluster = next_cluster(self, cluster)) {
        size_t part = size - file.size < self->cluster_size ? size - file.size : self->cluster_size;
        const uint8_t *bytes = cluster_bytes(self, cluster, part);
        if (!bytes || used[cluster]) {
            short_text flaw = {""};
            short_text_add(&flaw, "the disk is damaged or cut short at byte %zu of this file",
                           file.size);
            free(file.bytes);
            return self->visit(self->context, name, (byte_buffer){0}, flaw.text, error);
        }
        used[cluster] = true;
        memcpy(file.bytes + file.size, bytes, part);
        file.size += part;
    }
    return self->visit(self->context, name, file, NULL, error);
}

static size_t copy_trimmed(char *to, const uint8_t *from, size_t size)
{
    while (size > 0 && from[size - 1] <= ' ')
        size--;
    for (size_t i = 0; i < size; i++)
        to[i] = (char)(from[i] < ' ' || from[i] == '/' ? '_' : from[i]);
    return size;
}

static bool add_name(short_text *path, const uint8_t *entry, msx_error *error)
{
    char name[8 + 1 + 3 + 1] = "";
    size_t size = copy_trimmed(name, entry, 8);
    if (copy_trimmed(name + size + 1, entry + 8, 3))
        name[size] = '.';
    if (*entry == STANDS_FOR_E5)
        *name = (char)DELETED;
    char *decoded = dos_name_decode(name);
    if (decoded)
        short_text_add(path, "%s", decoded);
    free(decoded);
    return decoded || error_set(error, "out of memory");
}

/* A folder that is being read. The root has cluster 0. */
typedef struct open_folder {
    short_text path;
    uint32_t cluster;
    const uint8_t *next, *end;
} open_folder;

static void enter_cluster(disk *self, open_folder *folder, uint32_t cluster)
{
    const uint8_t *bytes = cluster_bytes(self, cluster, self->cluster_size);
    folder->next = folder->end = NULL;
    if (!bytes || self->is_folder[cluster])
        return;
    self->is_folder[cluster] = true;
    folder->cluster = cluster;
    folder->next = bytes;
    folder->end = bytes + self->cluster_size;
}

/* NULL at the folder's end. */
static const uint8_t *next_entry(disk *self, open_folder *folder)
{
    if (folder->next == folder->end && folder->cluster)
        enter_cluster(self, folder, next_cluster(self, folder->cluster));
    if (folder->next == folder->end || !*folder->next)
        return NULL;
    folder->next += ENTRY_SIZE;
    return folder->next - ENTRY_SIZE;
}

static bool visit_all(disk *self, size_t root_entries, msx_error *error)
{
    const uint8_t *root = self->image + self->root_at;
    open_folder folders[MOST_DEPTH] = {{.next = root, .end = root + root_entries * ENTRY_SIZE}};
    for (size_t depth = 1; depth > 0;) {
        const uint8_t *entry = next_entry(self, &folders[depth - 1]);
        if (!entry) {
            depth--;
            continue;
        }
        if (*entry == DELETED || *entry == '.' || entry[ATTRIBUTES_AT] & LABEL)
            continue;
        if (++self->file_count > LIMIT_ARCHIVE_MEMBERS)
            return error_set(error, "it has more than %d files, the limit", LIMIT_ARCHIVE_MEMBERS);
        short_text path = folders[depth - 1].path;
        if (!add_name(&path, entry, error))
            return false;
        if (!(entry[ATTRIBUTES_AT] & FOLDER)) {
            if (!visit_file(self, path.text, entry, error))
                return false;
        } else if (depth < MOST_DEPTH) {
            short_text_add(&path, "/");
            folders[depth] = (open_folder){.path = path};
            enter_cluster(self, &folders[depth++], little_endian_16(entry + CLUSTER_AT));
        }
    }
    return true;
}

bool disk_image_visit(const uint8_t *image, size_t size, disk_file_visitor *visit, void *context,
                      msx_error *error)
{
    layout form;
    if (!find_layout(image, size, &form))
        return error_set(error,
                         "this disk has no FAT12 files; try 'moonsound openmsx -diska FILE'");
    disk self = {image,
                 size,
                 form.reserved * SECTOR,
                 form.fat * SECTOR,
                 .cluster_size = form.cluster * SECTOR,
                 .visit = visit,
                 .context = context};
    self.root_at = self.fat_at + form.fat_count * self.fat_size;
    self.data_at = self.root_at + (form.root_entries * ENTRY_SIZE + SECTOR - 1) / SECTOR * SECTOR;
    if (self.data_at > size)
        return error_set(error, "the disk image is cut short at byte %zu, in its directory", size);
    return visit_all(&self, form.root_entries, error);
}
