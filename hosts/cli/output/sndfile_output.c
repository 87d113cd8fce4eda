/* The module that writes WAV and FLAC, with libsndfile. */
#include <errno.h>
#include <fcntl.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "hosts/cli/output/sound_output.h"
#include "input/unicode.h"
#include "util/error.h"
#include "util/little_endian.h"

/* In bytes. libsndfile cannot write a WAV header of much more than 50 KB. */
enum { LONGEST_TAG = 1000, LONGEST_NOTES = 16000, LONGEST_COMMENT = 32000, HEADER_ROOM = 0x10000 };

/* WAV counts its bytes in 32 bits. */
#define WAV_MAX_FRAMES ((UINT32_MAX - HEADER_ROOM) / SOUND_FRAME_SIZE)

/* Above the first, FLAC counts in tens of hertz. */
enum { FLAC_MAX_EXACT_RATE = 65535, FLAC_MAX_RATE = 655350 };

typedef struct sndfile_output {
    sound_stage stage;
    SNDFILE *encoder;
    int container;
    uint64_t frames;
    FILE *file;
    sf_count_t length;
    int failure; /* an errno, kept here since libsndfile loses those of FLAC's last block */
} sndfile_output;

static sf_count_t file_length(void *context)
{
    return ((sndfile_output *)context)->length;
}

static sf_count_t file_tell(void *context)
{
    return ftello(((sndfile_output *)context)->file);
}

static sf_count_t file_seek(sf_count_t offset, int whence, void *context)
{
    sndfile_output *output = context;
    if (fseeko(output->file, offset, whence) != 0)
        output->failure = errno;
    return file_tell(output);
}

static sf_count_t file_write(const void *bytes, sf_count_t size, void *context)
{
    sndfile_output *output = context;
    if (fwrite(bytes, 1, (size_t)size, output->file) != (size_t)size)
        output->failure = errno;
    sf_count_t position = file_tell(output);
    if (position > output->length)
        output->length = position;
    return output->failure ? 0 : size;
}

static bool check_result(const sndfile_output *output, int code, msx_error *error)
{
    return (!output->failure && code == SF_ERR_NO_ERROR) ||
           error_set(error, "cannot write: %s",
                     output->failure ? strerror(output->failure) : sf_error_number(code));
}

static bool sndfile_write(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    sndfile_output *output = (sndfile_output *)stage;
    if (output->container == SF_FORMAT_WAV && output->frames + count > WAV_MAX_FRAMES)
        return error_set(error, "the sound passes the 4 GB of a WAV file; write .flac instead");
    output->frames += count;
    sf_writef_short(output->encoder, frames, (sf_count_t)count);
    return check_result(output, sf_error(output->encoder), error);
}

static void overwrite(sndfile_output *output, sf_count_t offset, const void *bytes, sf_count_t size)
{
    file_seek(offset, SEEK_SET, output);
    file_write(bytes, size, output);
}

static void put_chunk_head(sndfile_output *output, sf_count_t offset, const char *name,
                           uint64_t size)
{
    uint8_t number[4];
    little_endian_put(number, sizeof number, size);
    overwrite(output, offset, name, 4);
    file_write(number, sizeof number, output);
}

/* Makes a plain WAV of a finished RF64 file. SFC_RF64_AUTO_DOWNGRADE would keep the extensible
 * format, which Python's `wave` and other simple readers refuse as well. */
static void turn_into_riff(sndfile_output *output)
{
    enum { FIRST_CHUNK = 12, HEAD = 8, PCM_FORMAT_SIZE = 16 };
    uint8_t head[HEAD];
    for (sf_count_t at = FIRST_CHUNK;
         file_seek(at, SEEK_SET, output) == at && fread(head, HEAD, 1, output->file) == 1;
         at += HEAD + (sf_count_t)little_endian_32(head + 4)) {
        uint32_t size = little_endian_32(head + 4);
        if (memcmp(head, "ds64", 4) == 0) {
            put_chunk_head(output, at, "JUNK", size);
        } else if (memcmp(head, "fmt ", 4) == 0 && size >= PCM_FORMAT_SIZE + HEAD) {
            put_chunk_head(output, at, "fmt ", PCM_FORMAT_SIZE);
            file_write("\1\0", 2, output);
            put_chunk_head(output, at + HEAD + PCM_FORMAT_SIZE, "JUNK",
                           size - PCM_FORMAT_SIZE - HEAD);
        } else if (memcmp(head, "data", 4) == 0) {
            put_chunk_head(output, at, "data", output->frames * SOUND_FRAME_SIZE);
            put_chunk_head(output, 0, "RIFF", (uint64_t)output->length - HEAD);
            return;
        }
    }
}

static bool is_readable(FILE *file)
{
    return (fcntl(fileno(file), F_GETFL) & O_ACCMODE) == O_RDWR;
}

static bool sndfile_finish(sound_stage *stage, msx_error *error)
{
    sndfile_output *output = (sndfile_output *)stage;
    int code = sf_close(output->encoder);
    output->encoder = NULL;
    if (output->container == SF_FORMAT_RF64 && output->frames <= WAV_MAX_FRAMES &&
        is_readable(output->file))
        turn_into_riff(output);
    return check_result(output, code, error);
}

static void sndfile_destroy(sound_stage *stage)
{
    sndfile_output *output = (sndfile_output *)stage;
    if (output->encoder)
        sf_close(output->encoder);
    free(output);
}

/* Fewer programs read RF64, so it is only for sound that may well not fit. */
static int container_for(const sound_setup *setup)
{
    if (setup->format == SOUND_FLAC)
        return SF_FORMAT_FLAC;
    uint64_t max_frames = WAV_MAX_FRAMES;
    double frames = setup->seconds * (setup->rate + 1.0);
    return frames > (double)max_frames ? SF_FORMAT_RF64 : SF_FORMAT_WAV;
}

/* Returns the new end. libFLAC takes neither U+FFFE nor U+FFFF. */
static char *add_text(char *end, const char *text, size_t most)
{
    for (const char *limit = end + most - UTF8_LONGEST; *text && end <= limit;) {
        unicode_character next = utf8_decode(text, strnlen(text, UTF8_LONGEST));
        end += utf8_encode((next.code | 1) == 0xFFFF ? UNICODE_REPLACEMENT : next.code, end);
        text += next.size;
    }
    *end = '\0';
    return end;
}

/* libsndfile has a fixed set of fields, so the other tags become lines of the comment. */
static void set_tags(SNDFILE *encoder, const song_tags *tags)
{
    static const struct {
        int field;
        const char *label;
    } places[TAG_COUNT] = {
        [TAG_TITLE] = {SF_STR_TITLE, NULL},
        [TAG_TITLE_JAPANESE] = {0, "Title (Japanese): "},
        [TAG_GAME] = {SF_STR_ALBUM, NULL},
        [TAG_GAME_JAPANESE] = {0, "Game (Japanese): "},
        [TAG_SYSTEM] = {0, "System: "},
        [TAG_SYSTEM_JAPANESE] = {0, "System (Japanese): "},
        [TAG_AUTHOR] = {SF_STR_ARTIST, NULL},
        [TAG_AUTHOR_JAPANESE] = {0, "Author (Japanese): "},
        [TAG_DATE] = {SF_STR_DATE, NULL},
        [TAG_RIPPER] = {0, "Ripper: "},
        [TAG_NOTES] = {0, ""},
    };
    char field[LONGEST_TAG + 1], comment[LONGEST_COMMENT], *end = comment;
    for (song_tag tag = 0; tag < TAG_COUNT; tag++) {
        const char *own = tags->text[tag];
        if (places[tag].field) {
            if (add_text(field, song_tags_get(tags, tag), LONGEST_TAG) != field)
                sf_set_string(encoder, places[tag].field, field);
        } else if (own && *own) {
            end = stpcpy(stpcpy(end, end == comment ? "" : "\n"), places[tag].label);
            end = add_text(end, own, tag == TAG_NOTES ? LONGEST_NOTES : LONGEST_TAG);
        }
    }
    if (end != comment)
        sf_set_string(encoder, SF_STR_COMMENT, comment);
}

static bool start_encoder(sndfile_output *output, const sound_setup *setup, msx_error *error)
{
    if (ftello(setup->file) < 0)
        return error_set(error, "WAV and FLAC cannot go to a pipe; write .raw or - instead");
    int container = container_for(setup), rate = (int)setup->rate;
    if (container == SF_FORMAT_FLAC && rate > FLAC_MAX_RATE)
        return error_set(error, "FLAC holds rates up to %d Hz; lower it with --rate, or write .wav",
                         FLAC_MAX_RATE);
    if (container == SF_FORMAT_FLAC && rate > FLAC_MAX_EXACT_RATE)
        rate = (rate + 5) / 10 * 10;
    output->container = container;
    SF_VIRTUAL_IO io = {file_length, file_seek, NULL, file_write, file_tell};
    SF_INFO info = {
        .samplerate = rate, .channels = SOUND_CHANNELS, .format = container | SF_FORMAT_PCM_16};
    output->encoder = sf_open_virtual(&io, SFM_WRITE, &info, output);
    if (output->encoder) {
        set_tags(output->encoder, &setup->tags);
        /* Without this, a FLAC file with no frames gets no header either. */
        sf_command(output->encoder, SFC_UPDATE_HEADER_NOW, NULL, 0);
    }
    return check_result(output, sf_error(output->encoder), error);
}

sound_stage *sound_module_open(const sound_setup *setup, msx_error *error)
{
    sndfile_output *output = allocate_zeroed(sizeof *output, error);
    if (!output)
        return NULL;
    *output = (sndfile_output){{sndfile_write, sndfile_finish, sndfile_destroy, NULL},
                               .file = setup->file};
    if (start_encoder(output, setup, error))
        return &output->stage;
    sndfile_destroy(&output->stage);
    return NULL;
}
