#include "drivers/vgm/song.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/error.h"

/* Repeating a denser loop would take the machine far longer than it lasts. */
enum { MAX_LOOP_BYTES_PER_SAMPLE = 256 };

enum { Y8950_ADPCM_CONTROL = 0x07, Y8950_ADPCM_START = 0x80 };

#define MOST_MEAN_VOLUME 1.5

#define UNKNOWN_COMMAND                                                                            \
    "unknown command %02Xh at offset %zXh; the log is damaged, or newer than this program"

/* What a walk through the commands finds besides their length. */
typedef struct survey {
    bool is_whole, loop_found, has_foreign, has_undeclared, has_y8950_adpcm;
    bool ends_at_unknown;
    uint64_t samples_before_loop;
    const char *pcm_flaw; /* of the first block that has one, or NULL */
    size_t pcm_flaw_at;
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
            vgm_chip *chip = vgm_chip_create(kind, &header->chips[kind], i, earlier, error);
            if (!chip)
                return false;
            song->chips[song->chip_count++] = song->addressed[kind][i] = chip;
        }
    }
    return song->chip_count ||
           error_set(error,
                     "the log is for %s; give one for a YMF278B, YMF262, YM3812, YM3526, Y8950, "
                     "YM2612, YM3438 or YM2610",
                     *header->other_chips ? header->other_chips : "no known chip");
}

/* Chip volumes are a balance. Other players take a common rise out again, by halves, and a file
 * that counts on that would clip. */
static void limit_volumes(vgm_song *song)
{
    double mean = 0, scale = 1;
    for (size_t i = 0; i < song->chip_count; i++)
        mean += vgm_chip_loudest(song->chips[i]) / (double)song->chip_count;
    while (mean * scale > MOST_MEAN_VOLUME)
        scale /= 2;
    for (size_t i = 0; i < song->chip_count; i++)
        for (size_t part = 0; part < VGM_PARTS; part++)
            song->chips[i]->volumes[part] *= scale;
}

static bool note_pcm_block(vgm_song *song, const vgm_command *block, survey *found,
                           msx_error *error)
{
    const char *flaw;
    if (!vgm_pcm_add(&song->pcm, block, &flaw, error))
        return false;
    if (flaw && !found->pcm_flaw) {
        found->pcm_flaw = flaw;
        found->pcm_flaw_at = song->end;
    }
    return true;
}

static bool is_y8950_adpcm(const vgm_command *command)
{
    return command->action == VGM_Y8950_SAMPLES ||
           (command->action == VGM_WRITE && command->kind == VGM_Y8950 &&
            command->reg == Y8950_ADPCM_CONTROL && command->value & Y8950_ADPCM_START);
}

static bool note_command(vgm_song *song, const vgm_command *command, survey *found,
                         msx_error *error)
{
    vgm_chip *chip = vgm_song_chip(song, command);
    found->has_y8950_adpcm |= chip && is_y8950_adpcm(command);
    switch (command->action) {
    case VGM_FOREIGN:
        found->has_foreign = true;
        return true;
    case VGM_STREAM_TARGET:
        found->has_foreign |= !chip;
        return true;
    case VGM_COMPRESSED_BLOCK:
    case VGM_PCM_BLOCK:
        return note_pcm_block(song, command, found, error);
    case VGM_CODE_TABLE:
        vgm_code_tables_take(&song->pcm.tables, command);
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
        found->ends_at_unknown = command.action == VGM_UNKNOWN;
        if (found->ends_at_unknown && !song->samples)
            return error_set(error, UNKNOWN_COMMAND, song->file.bytes[song->end], song->end);
        if (command.action >= VGM_END)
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
    if (found->has_y8950_adpcm)
        notify(host, "skipping the Y8950's ADPCM, which this program lacks; playing its FM");
    if (found->pcm_flaw)
        notify(host,
               "the compressed PCM block at offset %zXh %s; playing without the rest of its bank",
               found->pcm_flaw_at, found->pcm_flaw);
}

static void report_flaws(const vgm_song *song, const survey *found, const driver_host *host)
{
    const vgm_file *file = &song->file;
    uint64_t tags = song->header.tags;
    if (found->ends_at_unknown)
        notify(host, UNKNOWN_COMMAND "; playing the %.2f s before it", file->bytes[song->end],
               song->end, (double)song->samples / VGM_SAMPLE_RATE);
    else if (!found->is_whole)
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
    if (!start || !found->is_whole)
        return;
    if (found->loop_found && song->end - start < samples * MAX_LOOP_BYTES_PER_SAMPLE)
        song->loop_samples = samples;
    else if (!host->loops)
        return;
    else if (!found->loop_found)
        notify(host, "no command starts at the loop's offset, %" PRIX64 "h; playing once", start);
    else
        notify(host, "the loop at offset %" PRIX64 "h takes %s time; playing once", start,
               samples ? "almost no" : "no");
}

bool vgm_song_read(vgm_song *song, input *source, const driver_host *host, msx_error *error)
{
    if (!vgm_file_read(&song->file, source, error) ||
        !vgm_header_read(&song->header, &song->file, error) || !create_chips(song, error))
        return false;
    limit_volumes(song);

    size_t limit = song->file.size;
    if (vgm_tags_are_at(&song->file, song->header.tags)) {
        song->tag_text = vgm_tags_read(&song->file, (size_t)song->header.tags, &song->tags, error);
        if (!song->tag_text)
            return false;
        if (song->header.tags >= song->header.data)
            limit = (size_t)song->header.tags;
    }
    survey found = {0};
    if (!walk_commands(song, limit, &found, error))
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
    vgm_pcm_free(&song->pcm);
    free(song->tag_text);
    free(song->file.bytes);
}
