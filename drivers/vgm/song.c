#include "drivers/vgm/song.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/error.h"

/* Repeating a denser loop would take the machine far longer than it lasts. */
enum { MAX_LOOP_BYTES_PER_SAMPLE = 256 };

/* What a walk through the commands finds besides their length. */
typedef struct survey {
    bool is_whole, loop_found, has_foreign, has_undeclared;
    uint64_t samples_before_loop;
    size_t first_compressed; /* an offset, or 0 */
} survey;

__attribute__((format(printf, 2, 3))) static void notify(const driver_host *host,
                                                         const char *format, ...)
{
    char text[2 * VGM_NAMES_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    host->notice(host->context, text);
}

static bool create_chips(vgm_song *song, msx_error *error)
{
    const vgm_header *header = &song->header;
    for (vgm_kind kind = 0; kind < VGM_KINDS; kind++) {
        for (unsigned i = 0; i < header->chips[kind].count; i++) {
            if (song->chip_count == MSXBUS_MAX_DEVICES)
                return error_set(error,
                                 "the header declares more than %d chips to play, which is all "
                                 "that a bus holds; clear the clocks of some",
                                 MSXBUS_MAX_DEVICES);
            const vgm_chip *earlier = song->chip_count ? song->chips[song->chip_count - 1] : NULL;
            vgm_chip *chip = vgm_chip_create(kind, header->chips[kind].clocks[i],
                                             header->chips[kind].is_variant, earlier, error);
            if (!chip)
                return false;
            song->chips[song->chip_count++] = song->addressed[kind][i] = chip;
        }
    }
    return song->chip_count ||
           error_set(error,
                     "the log is for %s; give one for a YMF278B, YMF262, YM3812, YM3526, YM2612, "
                     "YM3438 or YM2610",
                     *header->other_chips ? header->other_chips : "no known chip");
}

static bool note_command(vgm_song *song, const vgm_command *command, survey *found,
                         msx_error *error)
{
    vgm_chip *chip = vgm_song_chip(song, command);
    switch (command->action) {
    case VGM_UNKNOWN:
        return error_set(error,
                         "unknown command %02Xh at offset %zXh; the log is damaged, or "
                         "newer than this program",
                         song->file.bytes[song->end], song->end);
    case VGM_FOREIGN:
        found->has_foreign = true;
        return true;
    case VGM_STREAM_TARGET:
        found->has_foreign |= !chip;
        return true;
    case VGM_COMPRESSED_BLOCK:
    case VGM_PCM_BLOCK:
        if (command->action == VGM_COMPRESSED_BLOCK && !found->first_compressed)
            found->first_compressed = song->end;
        vgm_pcm_bank_expect(&song->pcm, command);
        return true;
    case VGM_WRITE:
    case VGM_PCM_WRITE:
    case VGM_SRAM_BLOCK:
    case VGM_ROM_BLOCK:
        found->has_undeclared |= !chip;
        return !chip || vgm_chip_expect(chip, command, error);
    default:
        return true;
    }
}

static bool walk_commands(vgm_song *song, size_t limit, survey *found, msx_error *error)
{
    for (song->end = (size_t)song->header.data;;) {
        if (song->end == song->header.loop) {
            found->loop_found = true;
            found->samples_before_loop = song->samples;
        }
        vgm_command command =
            vgm_decode(song->file.bytes + song->end, limit - song->end, song->header.version);
        found->is_whole = command.action == VGM_END;
        if (found->is_whole || command.action == VGM_CUT)
            return true;
        if (!note_command(song, &command, found, error))
            return false;
        song->samples += command.wait;
        song->end += command.size;
    }
}

static void report_skipped(const vgm_song *song, const survey *found, const driver_host *host)
{
    const char *names = song->header.other_chips;
    if (*names)
        notify(host, "skipping %s, which this program lacks%s", names,
               found->has_undeclared ? ", and a chip that the header does not declare" : "");
    else if (found->has_undeclared || found->has_foreign)
        notify(host, "skipping a chip that the header does not declare");
    if (found->first_compressed)
        notify(host,
               "the PCM block at offset %zXh is compressed, which this program cannot read; "
               "playing without it and the PCM blocks after it",
               found->first_compressed);
}

static void report_flaws(const vgm_song *song, const survey *found, const driver_host *host)
{
    const vgm_file *file = &song->file;
    uint64_t tags = song->header.tags;
    if (!found->is_whole)
        notify(host,
               "the log is truncated: the command at offset %zXh runs past its end; playing "
               "the %.2f s that are there",
               song->end, (double)song->samples / VGM_SAMPLE_RATE);
    else if (file->gzip_flaw)
        notify(host, "the gzip data is %s, and unpacks to offset %zXh; playing what is there",
               file->gzip_flaw, file->size);
    else if (tags && !vgm_tags_are_at(file, tags))
        notify(host,
               "there are no tags at offset %" PRIX64 "h, so the log is truncated or its "
               "header is wrong; playing without them",
               tags);
}

static void accept_loop(vgm_song *song, const survey *found, const driver_host *host)
{
    uint64_t start = song->header.loop, samples = song->samples - found->samples_before_loop;
    if (!start || !found->is_whole || !host->loops)
        return;
    if (!found->loop_found)
        notify(host, "no command starts at the loop's offset, %" PRIX64 "h; playing once", start);
    else if (song->end - start >= samples * MAX_LOOP_BYTES_PER_SAMPLE)
        notify(host, "the loop at offset %" PRIX64 "h takes %s time; playing once", start,
               samples ? "almost no" : "no");
    else
        song->loop_samples = samples;
}

bool vgm_song_read(vgm_song *song, input *source, const driver_host *host, msx_error *error)
{
    if (!vgm_file_read(&song->file, source, error) ||
        !vgm_header_read(&song->header, &song->file, error) || !create_chips(song, error))
        return false;

    size_t limit = song->file.size;
    if (vgm_tags_are_at(&song->file, song->header.tags)) {
        vgm_tags_title(&song->file, (size_t)song->header.tags, song->title);
        if (song->header.tags >= song->header.data)
            limit = (size_t)song->header.tags;
    }
    survey found = {0};
    if (!walk_commands(song, limit, &found, error) || !vgm_pcm_bank_allocate(&song->pcm, error))
        return false;
    report_skipped(song, &found, host);
    report_flaws(song, &found, host);
    accept_loop(song, &found, host);
    return true;
}

void vgm_song_free(vgm_song *song)
{
    for (size_t i = 0; i < song->chip_count; i++)
        vgm_chip_destroy(song->chips[i]);
    vgm_pcm_bank_free(&song->pcm);
    free(song->file.bytes);
}
