/* One file in the player, as every command has it: with its text and messages on the terminal,
 * Ctrl-C, --record, --explain and an exit status. */
#ifndef HOSTS_CLI_PLAYBACK_H
#define HOSTS_CLI_PLAYBACK_H

#include "hosts/cli/flags.h"
#include "hosts/cli/output/sound_output.h"
#include "hosts/cli/song_list.h"
#include "hosts/cli/terminal/program_io.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/recording.h"

/* Starts zeroed. A command puts it first in its own struct, which the hooks then get. */
typedef struct playback {
    program_io io;
    const arguments *given;
    const song *song; /* NULL if there is no program */
    input *source;
    song_list companions; /* the kits that it has asked for */
    player player;
    recording *record, *conversion; /* --record, and render's -o to a VGM file */
    msx_error error;                /* empty, or a whole message about an output that failed */
    char heading[SONG_HEADING_SIZE];
} playback;

/* Lists the songs of the command line's files. It says what is wrong. Free the list in any case. */
bool playback_list_songs(const arguments *given, song_list *list);

/* Calls `each` for those songs in turn, and returns the worst status. */
int playback_each_song(const arguments *given, int (*each)(const arguments *, const song *));

/* Takes a song's status into `worst`, and returns whether the next song is to be tried. */
bool playback_go_on(int *worst, int status);

/* Reads the program, if there is one. `host` needs only its mode, wants_warnings and the optional
 * hooks. Call playback_close even after a failure. */
bool playback_open(playback *self, const arguments *given, const song *which, player_host host);

/* What the sound's output needs to know of this program. */
sound_setup playback_sound_setup(const playback *self, sound_format format);

/* False, with the error set, if the file is the program, one of its ROMs or kits, or standard
 * input. */
bool playback_may_write(playback *self, const char *output);

/* Starts a recording of the bus. NULL sets the error. */
recording *playback_record(playback *self, const char *path);

/* Runs the program and completes its sound. `verb` is for the progress line, or NULL for none. */
bool playback_run(playback *self, const char *verb);

/* Makes the recordings' files appear, unless a signal has cut the run short. */
bool playback_commit(playback *self);

/* Removes what is left of recordings that were not committed. playback_close does it too. */
void playback_drop_recordings(playback *self);

/* Reports what went wrong, frees all, and returns the exit status. */
int playback_close(playback *self);

/* The program's own title, or else its file's name. */
const char *playback_title(const playback *self);

#endif
