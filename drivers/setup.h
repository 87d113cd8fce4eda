/* What a program wants on its bus, and which of its lines said so. A line of 0 is none. */
#ifndef DRIVERS_SETUP_H
#define DRIVERS_SETUP_H

#include "msxbus/msxbus.h"

#define SETUP_DEFAULT_DEVICE "moonsound"
#define SETUP_MAX_OPTIONS 32

typedef struct setup_option {
    char *key, *value;
    uint64_t line;
} setup_option;

/* An option that hosts apply themselves: the device runs from a crystal of this many Hz instead of
 * its master clock, with its pitch, its timers and its streams' rates in proportion. */
#define SETUP_CRYSTAL_OPTION "crystal"

/* Bytes that the program lays over a ROM, whether or not that is found. */
typedef struct setup_patch {
    const char *rom; /* its key */
    uint32_t address;
    const uint8_t *bytes;
    size_t size;
    /* 0 for a ROM that has its largest size, and is FFh where there is no image. Otherwise it has
     * at least this size, which covers the patch, and is 0 there. */
    uint32_t zeroed_size;
} setup_patch;

typedef struct setup_device {
    char *name; /* NULL for the default */
    uint64_t line;
    setup_option options[SETUP_MAX_OPTIONS];
    size_t option_count;
    const setup_patch *patches; /* the program's, until it is closed */
    size_t patch_count;
    bool has_gains;
    double gains[2]; /* of its left and its right side in the mix */
} setup_device;

/* In the order of a VGM file's. Each of the first four has its Japanese form after it. */
typedef enum song_tag {
    TAG_TITLE,
    TAG_TITLE_JAPANESE,
    TAG_GAME,
    TAG_GAME_JAPANESE,
    TAG_SYSTEM,
    TAG_SYSTEM_JAPANESE,
    TAG_AUTHOR,
    TAG_AUTHOR_JAPANESE,
    TAG_DATE,
    TAG_RIPPER,
    TAG_NOTES,
    TAG_COUNT
} song_tag;

/* Each is UTF-8 of any length, or NULL; the program's, until it is closed. They are as the file has
 * them, with any control characters, so clean them before they go to a terminal. */
typedef struct song_tags {
    const char *text[TAG_COUNT];
} song_tags;

enum { SONG_HEADING_SIZE = 1024 };

/* The tag, or else its Japanese form, or else "". */
static inline const char *song_tags_get(const song_tags *tags, song_tag tag)
{
    const char *text = tags->text[tag];
    if ((!text || !*text) && tag < TAG_DATE)
        text = tags->text[tag | 1];
    return text ? text : "";
}

/* "Title - author" as one line with no control character; empty if there is no title. */
void song_tags_heading(const song_tags *tags, char heading[SONG_HEADING_SIZE]);

/* Starts as SETUP_DEFAULT, and owns its names and options. */
typedef struct bus_setup {
    size_t device_count;
    setup_device devices[MSXBUS_MAX_DEVICES];
    uint64_t tick_rate; /* 0 for the master clock of the first device */

    /* For the listener. The volume and the fade apply to the mix, and leave the taps exact. */
    song_tags tags;
    int volume;                        /* the gain is 2 to the power of a 32nd of this */
    msx_ticks fade_start, fade_length; /* a length of 0 is no fade */
    msx_ticks loop_length; /* of the part at the song's end that can repeat; 0 if none does */
    /* That part is what follows `loop_start`. Accesses at that very tick belong to it once the
     * program has set this flag, which may be NULL. */
    msx_ticks loop_start;
    const bool *is_in_loop;
    const char *kit; /* the name of the sample file that the song wants, or NULL */
    bool kit_is_missing;
} bus_setup;

#define SETUP_DEFAULT ((bus_setup){.device_count = 1})

/* The first device that is named takes the default's place, and its options. */
bool setup_add_device(bus_setup *setup, const char *name, uint64_t line, msx_error *error);

/* Replaces an earlier option with the same key. */
bool setup_set_option(setup_device *device, const char *key, const char *value, uint64_t line,
                      msx_error *error);

/* Takes the `length` of a song played once, with the tick rate and the loop's length set. Adds the
 * repeats and the fade that `loops` asks for, and sets the loop's start. */
bool setup_plan_loops(bus_setup *setup, unsigned loops, msx_ticks *length, msx_error *error);

void setup_free(bus_setup *setup);

#endif
