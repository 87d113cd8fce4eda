#include "roms-manifest/archived.h"

#include <string.h>

#include "util/error.h"

typedef struct choice {
    rom_image image;
    bool is_known;
    bool in_doubt; /* the error says why; only a known ROM ends that */
} choice;

static void consider(choice *best, archive_reader *reader, const archive_member *member,
                     const rom_wish *wish, msx_error *error)
{
    byte_buffer plain = {0};
    bool good =
        archive_reader_unpack(reader, &plain, wish->max_size, best->in_doubt ? NULL : error);
    rom_image next = {plain.bytes, plain.size, .member = strdup(member->name)};
    good = good && (next.member || error_set(error, "out of memory"));
    best->is_known = good && wish->is_known && wish->is_known(&next, wish->context);
    if (good && (best->is_known || !best->image.data)) {
        rom_image_free(&best->image);
        best->image = next;
        return;
    }
    if (good && !best->in_doubt &&
        (next.size != best->image.size || memcmp(next.data, best->image.data, next.size) != 0))
        good =
            error_set(error, "both '%.60s' and '%.60s' could be the ROM; unpack the one you want",
                      best->image.member, next.member);
    best->in_doubt |= !good;
    rom_image_free(&next);
}

static bool choose(choice *best, archive_reader *reader, const rom_wish *wish, msx_error *error)
{
    while (!best->is_known) {
        const archive_member *member;
        if (!archive_reader_next(reader, &member, best->in_doubt ? NULL : error))
            return false;
        if (!member)
            break;
        if (member->size >= wish->min_size && member->size <= wish->max_size)
            consider(best, reader, member, wish, error);
    }
    if (best->image.data || best->in_doubt)
        return best->is_known || !best->in_doubt;
    error_set(error, "no file in the archive has this ROM's size, which is %zu", wish->min_size);
    if (wish->max_size != wish->min_size)
        error_append(error, " to %zu", wish->max_size);
    error_append(error, " bytes");
    return false;
}

bool rom_image_from_archive(rom_image *image, const archive_source *source, const rom_wish *wish,
                            msx_error *error)
{
    choice best = {0};
    archive_reader *reader = archive_reader_open(source, error);
    bool chosen = reader && choose(&best, reader, wish, error);
    archive_reader_close(reader);
    if (!chosen)
        rom_image_free(&best.image);
    *image = best.image;
    return chosen;
}
