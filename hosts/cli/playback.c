#include "hosts/cli/playback.h"

#include <unistd.h>

#include "hosts/cli/terminal/keyboard.h"
#include "hosts/common/devices/installed_devices.h"
#include "hosts/common/interrupt.h"
#include "util/error.h"

/* The command line has proved wrong, so the other files are not tried. */
enum { STATUS_MISUSED = STATUS_UNUSABLE + 1 };

bool playback_list_songs(const arguments *given, song_list *list)
{
    interrupt_catch();
    msx_error error = {"--record takes only one song; pick one, as in pack.zip/NAME"};
    bool good = true;
    for (size_t i = 0; good && i < given->file_count; i++)
        good = song_list_add(list, given->files[i], &error);
    if (good && (!given->record || list->count <= 1))
        return !interrupt_signal;
    message("moonsound: %s", error.text);
    return false;
}

bool playback_go_on(int *worst, int status)
{
    if (status > *worst)
        *worst = status == STATUS_MISUSED ? STATUS_UNUSABLE : status;
    return status != STATUS_MISUSED && !interrupt_signal;
}

int playback_each_song(const arguments *given, int (*each)(const arguments *, const song *))
{
    song_list list = {0};
    bool going = playback_list_songs(given, &list);
    int worst = going ? STATUS_FINE : STATUS_UNUSABLE;
    for (size_t i = 0; going && i < list.count; i++)
        going = playback_go_on(&worst, each(given, &list.songs[i]));
    song_list_free(&list);
    return worst;
}

/* A failed recording stops the program, since an endless one would never come to report it. */
static bool proceed(void *context)
{
    playback *self = context;
    return program_io_proceed(&self->io) && !recording_has_failed(self->record) &&
           !recording_has_failed(self->conversion);
}

static bool is_standard_output(const char *path)
{
    return path && (strcmp(path, "-") == 0 || outputs_collide(path, "-"));
}

static bool reads_standard_input(const arguments *given)
{
    for (size_t i = 0; i < given->file_count; i++)
        if (is_standard_input(given->files[i]))
            return true;
    return false;
}

static input *open_last_companion(playback *self, msx_error *error)
{
    const song *found = &self->companions.songs[self->companions.count - 1];
    input *source = song_open(found, error);
    if (!source)
        error_prefix(error, found->name);
    return source;
}

static input *open_beside(void *context, const char *name, msx_error *error)
{
    playback *self = context;
    return song_find_companion(self->song, name, &self->companions)
               ? open_last_companion(self, error)
               : NULL;
}

/* A name that is no file here may be one beside the song, or in its collection. */
static bool open_kit(playback *self, const char *name, msx_error *error)
{
    bool is_beside =
        access(name, F_OK) != 0 && song_find_companion(self->song, name, &self->companions);
    if (!is_beside && !song_list_add(&self->companions, name, error))
        return false;
    if (self->companions.has_collection)
        return error_set(error, "--kit takes one file, such as %s/NAME.MWK", name);
    driver_host *user = &self->player.host.user;
    user->kit = open_last_companion(self, error);
    user->kit_name = name;
    return user->kit != NULL;
}

static bool open_files(playback *self, msx_error *error)
{
    driver_host *user = &self->player.host.user;
    user->proceed = proceed;
    user->open_beside = open_beside;
    if (strcmp(self->song->name, "-") != 0)
        user->file_name = name_without_folder(self->song->name);
    self->source = song_open(self->song, error);
    return self->source && (!self->given->kit || open_kit(self, self->given->kit, error));
}

bool playback_open(playback *self, const arguments *given, const song *which, player_host host)
{
    const char *path = which ? which->name : NULL;
    bool is_quiet = self->io.is_quiet;
    bool output_is_taken = is_standard_output(given->output) || is_standard_output(given->record);
    self->given = given;
    self->song = which;
    self->io = (program_io){path ? path : "moonsound", screen_on(output_is_taken ? stderr : stdout),
                            .live = host.mode == PLAYER_LIVE, .is_quiet = is_quiet,
                            .has_keys = !path || (!reads_standard_input(given) &&
                                                  (!is_quiet || host.mode == PLAYER_LIVE))};
    host.program = given->file_count && !path ? given->files[0] : path;
    host.catalog = &installed_devices;
    host.open_resampler = sound_resampler_open;
    host.user = program_io_host(&self->io);
    player *engine = &self->player;
    *engine = (player){&given->player, .host = host};
    if (which && !open_files(self, &engine->fault.cause)) {
        engine->failure = PLAYER_BAD_PROGRAM;
        return false;
    }
    if (!player_open(engine, self->source))
        return false;
    self->io.bus = engine->devices.bus;
    song_tags_heading(&engine->setup.tags, self->heading);
    return !interrupt_signal;
}

sound_setup playback_sound_setup(const playback *self, sound_format format)
{
    const player *engine = &self->player;
    return (sound_setup){
        .format = format,
        .rate = sound_plan_rate(&engine->plan),
        .seconds = engine->length == MSX_NEVER ? 0 : player_seconds(engine, engine->length),
        .tags = engine->setup.tags,
        .interrupted = &interrupt_signal,
    };
}

bool playback_may_write(playback *self, const char *output)
{
    const char *program = self->song ? song_file(self->song) : self->player.host.program;
    bool is_input = (program && output_replaces_input(output, program)) ||
                    output_replaces_input(output, "-") ||
                    output_replaces_rom(output, &self->player.devices);
    for (size_t i = 0; i < self->companions.count; i++)
        is_input |= output_replaces_input(output, song_file(&self->companions.songs[i]));
    return !is_input || output_refuse_input(output, &self->error);
}

recording *playback_record(playback *self, const char *path)
{
    const vgm_labels labels = {&self->player.setup, player_vgm_volume(&self->player)};
    return playback_may_write(self, path)
               ? recording_start(path, &self->player.devices, labels, &self->error)
               : NULL;
}

static void explain_access(void *context, const msxbus_event *event)
{
    playback *self = context;
    char words[400];
    msxbus_explain(self->io.bus, event, words, sizeof words);
    short_text line = {""};
    short_text_add(&line, "%s%11.6f  ", self->io.screen.line_open ? "\n" : "",
                   player_seconds(&self->player, event->time));
    if (event->kind != MSXBUS_RESET)
        short_text_add(&line, "%-3s %02X %02X  ", event->kind == MSXBUS_OUT ? "out" : "in",
                       event->port, event->value);
    short_text_add(&line, "%s\n", words);
    program_io_print(&self->io, line.text, strlen(line.text));
}

bool playback_run(playback *self, const char *verb)
{
    msxbus *bus = self->player.devices.bus;
    if (self->given->record && !(self->record = playback_record(self, self->given->record)))
        return false;
    if (verb)
        progress_start(&self->io.progress, verb, msxbus_tick_rate(bus), self->player.length);
    if (self->given->explain)
        msxbus_add_observer(bus, explain_access, self);
    /* --record ends where the program does, before the last notes ring out. */
    return player_run(&self->player) && !*self->error.text &&
           recording_end(self->record, &self->error) && player_finish(&self->player) &&
           recording_end(self->conversion, &self->error) &&
           program_io_flush(&self->io, &self->error);
}

bool playback_commit(playback *self)
{
    /* A signal is the normal end of live sound, so that recording is whole. */
    return (!interrupt_signal || self->io.live) &&
           recording_commit(self->conversion, &self->error) &&
           recording_commit(self->record, &self->error);
}

/* A read or write that a signal has cut short gets no message. */
static int report_failure(playback *self)
{
    const driver_fault *fault = &self->player.fault;
    player_failure failure = self->player.failure;
    const char *output = self->given->output;
    bool output_counts = !interrupt_signal || self->io.live;
    if (failure == PLAYER_BAD_SETTINGS) {
        message("moonsound: %s", fault->cause.text);
        return STATUS_MISUSED;
    }
    if (failure == PLAYER_BAD_PROGRAM && !interrupt_signal)
        program_io_report(&self->io, fault->line, fault->cause.text);
    else if (failure == PLAYER_BAD_OUTPUT && output_counts)
        message("%s: %s", output ? output_file_title(output) : "moonsound", fault->cause.text);
    else if (*self->error.text && output_counts)
        message("%s", self->error.text);
    else
        return self->io.check_failed ? STATUS_CHECK_FAILED : STATUS_FINE;
    return STATUS_UNUSABLE;
}

void playback_drop_recordings(playback *self)
{
    recording_free(self->record);
    recording_free(self->conversion);
    self->record = self->conversion = NULL;
}

int playback_close(playback *self)
{
    terminal_give_back();
    program_io_clear_for_message(&self->io);
    int status = report_failure(self);
    meters_close(self->io.display);
    playback_drop_recordings(self);
    player_close(&self->player);
    input_close(self->source);
    input_close(self->player.host.user.kit);
    song_list_free(&self->companions);
    return status;
}

const char *playback_title(const playback *self)
{
    const char *title = self->heading, *path = self->io.path;
    if (*title)
        return title;
    if (strcmp(path, "-") == 0)
        return "standard input";
    return name_without_folder(path);
}
