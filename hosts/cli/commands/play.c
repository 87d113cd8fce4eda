/* moonsound play: plays through the sound card, with meters on a terminal. */
#include "drivers/basic/basic.h"
#include "hosts/cli/commands/commands.h"
#include "hosts/cli/playback.h"
#include "hosts/common/interrupt.h"
#include "util/error.h"

typedef struct playing {
    playback file;
    sound_stage *card;
} playing;

static void pause_card(void *context, bool paused)
{
    sound_stage *card = ((playing *)context)->card;
    card->pause(card, paused);
}

/* False when the listener has had enough of this file. */
static bool update_meters(void *context)
{
    playback *file = context;
    const screen *text = &file->io.screen;
    /* A BASIC program keeps the keys, since what is typed may be for a later INPUT. */
    bool keys_are_free = file->io.has_keys && file->player.driver != &basic_driver;
    meters_request request =
        meters_update(file->io.display, !(text->line_open && text->is_terminal), keys_are_free);
    if (request == METERS_QUIT)
        interrupt_signal = SIGINT;
    return request == METERS_GO_ON;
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

static int play_file(const arguments *given, const char *path)
{
    playing self = {0};
    playback *file = &self.file;
    if (playback_open(file, given, path,
                      (player_host){PLAYER_LIVE, .after_sound = update_meters}) &&
        start_sound(&self) && playback_run(file, file->io.display ? NULL : "playing"))
        playback_commit(file);
    int status = playback_close(file);
    sound_output_close(self.card);
    return status;
}

static int play(const arguments *given)
{
    int status = playback_each_file(given, play_file);
    interrupt_forget_ctrl_c(); /* it is the normal way to stop */
    return status;
}

const command play_command = {
    .name = "play",
    .operands = "FILE...",
    .summary = "play through the sound card, with live meters",
    .example = "song.vgz --loops 2 --solo wave",
    .files = MANY_FILES,
    .run = play,
    .notes = "Keys: space pauses, n goes to the next file, q or Ctrl-C quits.",
};
