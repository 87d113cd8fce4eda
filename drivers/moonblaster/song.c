#include "drivers/moonblaster/song.h"

#include "util/error.h"
#include "util/little_endian.h"

enum { MOST_POSITIONS = 220, MOST_BLOCKS = 3, BLOCK_SPAN = 0x4000, EMPTY_ROW = 0xFF };
enum { LAST_POSITION_AT, LOOP_POSITION_AT, RATE_60_HZ = 206, RATE_50_HZ = 248 };
enum { FM_INSTRUMENTS_AT = 2, PAIR_INSTRUMENTS_AT = 266, RHYTHM_AT = 556, PAIRS_AT = 581 };
enum { MOST_PAIRS = 6, EXTRA_LFOS_SIZE = 18, MASK_SIZE = 3 };

typedef struct header_layout {
    size_t size, pans, speed, rate, detunes, modulations, starts, patches, volumes, title, kit_name;
    unsigned presets, least_speed;
} header_layout;

static const header_layout wave_layout = {278, 2, 26, 27, 28, 52, 100, 124, 172, 220, 270, 48, 3};
static const header_layout fm_layout = {812, 530, 554, 555, 557, 582, 630,
                                        654, 686, 718, 804, 32,  2};

typedef struct block {
    const uint8_t *bytes;
    size_t size;
} block;

bool mb_song_recognise(const uint8_t *head, size_t size)
{
    int type = mb_file_type(head, size);
    return type == MB_WAVE_SONG || type == MB_EDIT_WAVE_SONG || type == MB_FM_SONG;
}

static bool check_starts(const mb_song *song, msx_error *error)
{
    for (unsigned track = 0; track < MB_TRACKS; track++) {
        bool is_wave = track >= song->first_wave_track;
        unsigned most = is_wave               ? song->presets
                        : track < song->pairs ? MB_PAIR_INSTRUMENTS
                                              : MB_FM_INSTRUMENTS;
        if ((is_wave || track < song->fm_tracks) &&
            !mb_file_check(&song->file, song->starts + track, 1, most,
                           is_wave ? "a track's first preset" : "a track's first instrument",
                           error))
            return false;
    }
    return true;
}

static bool read_fm_header(mb_song *song, const uint8_t *header, msx_error *error)
{
    song->rate = header[fm_layout.rate] ? RATE_50_HZ : RATE_60_HZ;
    song->instruments = header + FM_INSTRUMENTS_AT;
    song->pair_instruments = header + PAIR_INSTRUMENTS_AT;
    song->rhythm = header[RHYTHM_AT];
    song->pairs = header[PAIRS_AT];
    song->fm_tracks = MB_FM_CHANNELS - song->pairs;
    song->first_wave_track = MB_FM_CHANNELS;
    return mb_file_check(&song->file, header + PAIRS_AT, 0, MOST_PAIRS,
                         "the number of 4-operator tracks", error);
}

static bool read_header(mb_song *song, const header_layout *layout, msx_error *error)
{
    mb_file *file = &song->file;
    const uint8_t *header = mb_file_take(file, layout->size, "the header", error);
    if (!header)
        return false;
    song->positions = header[LAST_POSITION_AT] + 1U;
    song->loop_position = header[LOOP_POSITION_AT];
    song->speed = header[layout->speed];
    unsigned rate = header[layout->rate];
    song->rate = rate == 0 ? RATE_60_HZ : rate == 1 ? RATE_50_HZ : rate;
    song->pans = header + layout->pans;
    song->detunes = header + layout->detunes;
    song->starts = header + layout->starts;
    song->presets = layout->presets;
    song->patches = header + layout->patches;
    song->volumes = header + layout->volumes;
    song->modulations = header + layout->modulations;
    song->modulations_end = header + layout->title;
    mb_text_decode(header + layout->title, MB_TITLE_SIZE, song->title);
    mb_text_decode(header + layout->kit_name, MB_KIT_NAME_SIZE, song->kit_name);

    return mb_file_check(file, header + LAST_POSITION_AT, 0, MOST_POSITIONS - 1,
                         "the last position", error) &&
           (song->loop_position == MB_NO_LOOP ||
            mb_file_check(file, header + LOOP_POSITION_AT, 0, song->positions - 1,
                          "the loop position", error)) &&
           mb_file_check(file, header + layout->speed, layout->least_speed, UINT8_MAX, "the speed",
                         error) &&
           (!song->is_fm || read_fm_header(song, header, error)) && check_starts(song, error);
}

static bool read_blocks(mb_file *file, block blocks[MOST_BLOCKS], msx_error *error)
{
    for (size_t count = 0;; count++) {
        size_t at = file->at;
        const uint8_t *head = mb_file_take(file, 3, "the list of pattern blocks", error);
        if (!head)
            return false;
        if (!head[2])
            return count ||
                   error_set(error, "there is no pattern block at offset %zXh; the file is damaged",
                             at);
        if (count == MOST_BLOCKS)
            return error_set(error,
                             "a fourth pattern block starts at offset %zXh, but a song has at most "
                             "three; the file is damaged",
                             at);
        blocks[count].size = little_endian_16(head);
        blocks[count].bytes = mb_file_take(file, blocks[count].size, "a pattern block", error);
        if (!blocks[count].bytes)
            return false;
    }
}

/* False if the row runs out of the block. */
static bool unpack_row(const block *source, size_t *at, uint8_t cells[MB_CELLS])
{
    if (*at >= source->size)
        return false;
    uint8_t first = source->bytes[(*at)++];
    if (first == EMPTY_ROW)
        return true;
    if (source->size - *at < MASK_SIZE)
        return false;
    const uint8_t *mask = source->bytes + *at;
    *at += MASK_SIZE;
    cells[0] = first;
    for (unsigned bit = 0; bit < MB_CELLS - 1; bit++) {
        if (!(mask[bit / 8] & 0x80 >> bit % 8))
            continue;
        if (*at == source->size)
            return false;
        cells[bit + 1] = source->bytes[(*at)++];
    }
    return true;
}

/* Addresses in the first block count from the header, which is `lead` bytes before it. */
static bool unpack_pattern(mb_song *song, unsigned pattern, const uint8_t *address,
                           const block blocks[MOST_BLOCKS], size_t lead, msx_error *error)
{
    const uint8_t *file_start = song->file.data.bytes;
    size_t index = little_endian_16(address) / BLOCK_SPAN;
    size_t at = little_endian_16(address) % BLOCK_SPAN - (index ? 0 : lead);
    if (index >= MOST_BLOCKS || at >= blocks[index].size)
        return error_set(error,
                         "the address of pattern %u at offset %zXh is %04Xh, which is in no block; "
                         "the file is damaged",
                         pattern, (size_t)(address - file_start),
                         (unsigned)little_endian_16(address));
    for (unsigned row = 0; row < MB_ROWS; row++) {
        size_t offset = (size_t)(blocks[index].bytes - file_start) + at;
        if (!unpack_row(&blocks[index], &at, song->patterns[pattern][row]))
            return error_set(error,
                             "row %u of pattern %u at offset %zXh runs past the end of its block; "
                             "the file is damaged",
                             row, pattern, offset);
    }
    return true;
}

static bool read_patterns(mb_song *song, bool is_edit, size_t header_size, msx_error *error)
{
    mb_file *file = &song->file;
    size_t count = is_edit ? MB_PATTERNS : 0;
    for (const uint8_t *entry = song->order; entry < song->order + song->positions; entry++) {
        if (!mb_file_check(file, entry, 0, MB_PATTERNS - 1, "a pattern number", error))
            return false;
        count = *entry < count ? count : *entry + 1U;
    }
    block blocks[MOST_BLOCKS] = {{0}};
    const uint8_t *addresses = mb_file_take(file, 2 * count, "the pattern addresses", error);
    if (!addresses || !read_blocks(file, blocks, error))
        return false;
    for (size_t position = 0; position < song->positions; position++) {
        size_t pattern = song->order[position];
        if (!unpack_pattern(song, (unsigned)pattern, addresses + 2 * pattern, blocks,
                            header_size + song->positions + 2 * count, error))
            return false;
    }
    return true;
}

static bool read_extra_lfos(mb_song *song, msx_error *error)
{
    static const uint8_t usual[EXTRA_LFOS_SIZE] = {0x31, 0, 0x32, 0, 0x33, 0, 0x34, 0, 0x35, 0,
                                                   0x36, 0, 0x37, 0, 0x3A, 5, 3,    0};
    static const char mark[] = {'X', 'L', 'F', 'O'};
    mb_file *file = &song->file;
    song->extra_lfos = usual;
    if (song->is_fm || file->data.size - file->at < sizeof mark ||
        memcmp(file->data.bytes + file->at, mark, sizeof mark) != 0)
        return true;
    file->at += sizeof mark;
    song->extra_lfos = mb_file_take(file, EXTRA_LFOS_SIZE, "the XLFO table", error);
    return song->extra_lfos != NULL;
}

bool mb_song_read(mb_song *song, input *source, msx_error *error)
{
    mb_file *file = &song->file;
    if (!mb_file_read(file, source, error))
        return false;
    bool is_edit = file->data.bytes[MB_TYPE_AT] == MB_EDIT_WAVE_SONG;
    song->is_fm = file->data.bytes[MB_TYPE_AT] == MB_FM_SONG;
    const header_layout *layout = song->is_fm ? &fm_layout : &wave_layout;
    if (is_edit && !(song->order = mb_file_take(file, MOST_POSITIONS, "the order", error)))
        return false;
    if (!read_header(song, layout, error))
        return false;
    if (!is_edit && !(song->order = mb_file_take(file, song->positions, "the order", error)))
        return false;
    return read_patterns(song, is_edit, layout->size, error) && read_extra_lfos(song, error);
}

void mb_song_free(mb_song *song)
{
    free(song->file.data.bytes);
}
