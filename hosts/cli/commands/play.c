/* moonsound play: plays through the sound card, with meters on a terminal. */
#include <math.h>
#include <time.h>
#include <unistd.h>

#include "drivers/basic/basic.h"
#include "hosts/cli/commands/commands.h"
#include "hosts/cli/playback.h"
#include "hosts/common/interrupt.h"
#include "util/error.h"

enum { SEEK_SECONDS = 5 };

typedef struct playing {
    playback file;
    sound_stage *card;
    meters_request request; /* the last one */
    double heard_until;     /* in seconds. After a jump back, what came before is not said again. */
} playing;

static void pause_card(void *context, bool paused)
{
    sound_stage *card = ((playing *)context)->card;
    card->pause(card, paused);
}

static double seconds_played(const player *engine)
{
    return player_seconds(engine, msxbus_now(engine->devices.bus));
}

/* To go back, a song starts again. A pipe cannot, and a recording would be lost. */
static bool can_start_again(const playback *file)
{
    return !file->record && song_can_reopen(file->song);
}

/* False when this run of the song is to end. */
static bool obey_listener(void *context)
{
    playing *self = context;
    playback *file = &self->file;
    file->io.is_quiet &= seconds_played(&file->player) < self->heard_until;
    if (player_is_skipping(&file->player))
        return true;
    const screen *text = &file->io.screen;
    /* A BASIC program keeps the keys, since what is typed may be for a later INPUT. */
    bool keys_are_free = file->io.has_keys && file->player.driver != &basic_driver;
    meters_request request =
        meters_update(file->io.display, !(text->line_open && text->is_terminal), keys_are_free);
    if (request == METERS_QUIT)
        interrupt_signal = SIGINT;
    if (request == METERS_FORWARDS)
        player_skip_to(&file->player, seconds_played(&file->player) + SEEK_SECONDS);
    bool goes_back = request == METERS_BACKWARDS || request == METERS_PREVIOUS;
    if (request == METERS_GO_ON || request == METERS_FORWARDS ||
        (goes_back && !can_start_again(file)))
        return true;
    self->request = request;
    return false;
}

static bool start_sound(playing *self)
{
    playback *file = &self->file;
    const sound_setup setup = playback_sound_setup(file, SOUND_CARD);
    self->card = sound_output_open(&setup, &file->error);
    if (!self->card)
        return error_prefix(&file->error, "moonsound");
    file->io.display =
        meters_open(&(meters_setup){file->player.devices.bus, stderr, playback_title(file),
                                    file->player.length, SOUND_CARD_QUEUE_MS, pause_card, self});
    return player_connect(&file->player, self->card);
}

/* `last` gets the listener's request, if that is what ended it. */
static int play_song(const arguments *given, const song *which, meters_request *last)
{
    int worst = STATUS_FINE;
    double start = 0, heard_until = 0;
    do {
        playing self = {.file.io.is_quiet = heard_until > 0, .heard_until = heard_until};
        playback *file = &self.file;
        if (playback_open(file, given, which,
                          (player_host){PLAYER_LIVE, .after_sound = obey_listener}) &&
            start_sound(&self)) {
            player_skip_to(&file->player, start);
            if (playback_run(file, file->io.display ? NULL : "playing"))
                playback_commit(file);
            start = seconds_played(&file->player) - SEEK_SECONDS;
            heard_until = fmax(heard_until, seconds_played(&file->player));
        }
        int status = playback_close(file);
        worst = status > worst ? status : worst;
        sound_output_close(self.card);
        *last = self.request;
    } while (*last == METERS_BACKWARDS && !interrupt_signal);
    return worst;
}

static void shuffle(song_list *list)
{
    srandom((unsigned)time(NULL) ^ (unsigned)getpid() << 16);
    for (size_t left = list->count; left > 1; left--) {
        song *picked = &list->songs[(size_t)random() % left], last = list->songs[left - 1];
        list->songs[left - 1] = *picked;
        *picked = last;
    }
}

/* Passes over the songs that never played, since those would lead straight here again. */
static size_t previous_song(const bool *failed, size_t at)
{
    for (size_t i = at; i-- > 0;)
        if (!failed[i])
            return i;
    return at;
}

static int play(const arguments *given)
{
    song_list list = {0};
    bool *failed = playback_list_songs(given, &list) ? calloc(list.count, sizeof *failed) : NULL;
    int worst = failed || interrupt_signal ? STATUS_FINE : STATUS_UNUSABLE;
    if (given->shuffle)
        shuffle(&list);
    for (size_t at = 0; failed && at < list.count;) {
        meters_request last;
        int status = play_song(given, &list.songs[at], &last);
        if (!playback_go_on(&worst, status))
            break;
        failed[at] = status >= STATUS_UNUSABLE || !song_can_reopen(&list.songs[at]);
        at = last == METERS_PREVIOUS ? previous_song(failed, at) : at + 1;
    }
    free(failed);
    song_list_free(&list);
    interrupt_forget_ctrl_c(); /* it is the normal way to stop */
    return worst;
}

const command play_command = {
    .name = "play",
    .operands = "FILE...",
    .summary = "play through the sound card, with live meters",
    .example = "song.vgz --loops 2 --solo wave",
    .files = MANY_FILES,
    .run = play,
    .notes = "Keys: space pauses, n is the next song and b the previous one, left and right\n"
             "jump 5 seconds, and q or Ctrl-C quits.",
};
