/* The way from a program's bytes to frames:
 *
 *     input --> driver --> bus --> cartridges --> mixer --> the host's output
 *
 * It knows no terminal, signals, paths or dlopen. Its host hands it plugins, ROMs and a resampler.
 * A host calls open, connect, run, finish and close, in that order. */
#ifndef HOSTS_PLAYER_PLAYER_H
#define HOSTS_PLAYER_PLAYER_H

#include "drivers/duration.h"
#include "hosts/player/cartridge_set.h"
#include "hosts/player/mixer.h"
#include "hosts/player/warnings.h"
#include "hosts/player/word_list.h"

/* What the user has chosen. All zero is the default. */
typedef struct player_settings {
    device_flags devices;
    const char *tap; /* NULL for the mix */
    unsigned rate;   /* 0 for the tap's own */
    unsigned loops;  /* 0: once, with no fade */
    double volume_db;
    bool has_seconds;
    duration seconds;
    word_list muted, soloed; /* voices */
    word_list allowed;       /* tags of warnings */
} player_settings;

typedef enum player_mode {
    PLAYER_SILENT, /* makes no sound */
    PLAYER_RENDER, /* refuses a program that goes on for hours */
    PLAYER_LIVE    /* goes on until the listener stops it */
} player_mode;

typedef struct player_host {
    player_mode mode;
    bool wants_warnings;
    const char *program; /* its name, which the catalog gets with the ROMs that it names */
    const device_catalog *catalog;
    resampler_opener *open_resampler;
    driver_host user; /* the program's text and keys, and notices. Its context is for all hooks. */

    /* The rest may be NULL. */
    bool (*after_sound)(void *context); /* after each slice of frames; false stops the run */
    void (*warned)(void *context, const msx_warning *warning); /* repeats too */
} player_host;

typedef enum player_failure {
    PLAYER_NO_FAILURE,
    PLAYER_BAD_PROGRAM,
    PLAYER_BAD_SETTINGS, /* they name a voice or a tag that no device has */
    PLAYER_BAD_OUTPUT
} player_failure;

/* Zero it, then set the first two members. It must not move. A host only reads the others. */
typedef struct player {
    const player_settings *settings;
    player_host host;

    player_failure failure;
    driver_fault fault; /* what the failure was */

    const driver *driver;
    void *program;
    bus_setup setup;
    cartridge_set devices;
    msx_ticks length; /* MSX_NEVER if it is not known */
    sound_plan plan;
    uint64_t muted[MSXBUS_MAX_DEVICES];
    warning_log warnings;

    mixer *mixer;
    struct sound_gate {
        sound_stage stage, *output;
        uint64_t position, opens_at; /* in frames */
    } gate;
    size_t sources[MSXBUS_MAX_DEVICES]; /* each heard device's number in the plan */
    warning_watch watch;
    stray_writes strays;
    unsigned most_hours; /* 0 for no limit */
    struct silence_detector {
        bool listening, heard;
        struct sample_range {
            bool begun;
            int16_t low, high;
        } ranges[MSXBUS_MAX_DEVICES][SOUND_CHANNELS];
    } silence;
} player;

/* Reads the program and builds its bus. With no `source`, the host drives that bus itself.
 * A BASIC program that does not load is a failed check, and gives false with no failure. */
bool player_open(player *self, input *source);

/* Sends the sound to `output`, which stays the caller's. Without this, the sound is dropped. */
bool player_connect(player *self, sound_stage *output);

/* Drops the sound until this many seconds from the start. Then it has to be made, but at full
 * speed. */
void player_skip_to(player *self, double seconds);
bool player_is_skipping(const player *self);

/* Runs the program to its end, or until a hook stops it. */
bool player_run(player *self);

/* Lets the last notes die away where the program ends on them, and finishes the output. */
bool player_finish(player *self);

/* Call it even after a failure, and close the source afterwards. */
void player_close(player *self);

double player_seconds(const player *self, msx_ticks ticks);

/* The program's volume and the user's together, as a bus_setup's, within what VGM can hold. */
int player_vgm_volume(const player *self);

/* Whether the device has the tap. */
bool player_hears(const player *self, size_t device);

/* An entry of `warnings` as it follows the file's name and a colon: "12: cause; remedy [tag]". */
short_text player_describe_warning(const player *self, const logged_warning *entry);

#endif
