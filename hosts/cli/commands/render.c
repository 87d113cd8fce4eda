/* moonsound render: writes a sound file, a VGM file, a timeline or stems. */
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/cli/commands/commands.h"
#include "hosts/cli/output/song_names.h"
#include "hosts/cli/output/stems.h"
#include "hosts/cli/output/timeline.h"
#include "hosts/common/interrupt.h"
#include "util/error.h"

typedef struct rendering {
    playback file;
    output_file *output; /* for the sound or the timeline */
    sound_stage *sound;
    timeline *timeline;
    stems *stems;
} rendering;

static bool wants_timeline(const arguments *given)
{
    return given->output && name_has_ending(given->output, ".svg");
}

static bool blame_output(playback *file, const char *path)
{
    return error_prefix(&file->error, output_file_title(path));
}

static bool open_output_file(rendering *self, const char *path)
{
    if (playback_may_write(&self->file, path))
        self->output = output_file_open(path, &self->file.error);
    return self->output != NULL;
}

static bool open_sound(rendering *self, const char *path)
{
    playback *file = &self->file;
    sound_setup setup = playback_sound_setup(file, SOUND_RAW);
    if (!sound_format_for(path, &setup.format, &file->error))
        return blame_output(file, path);
    if (!open_output_file(self, path))
        return false;
    setup.file = output_file_stream(self->output);
    if (isatty(fileno(setup.file)))
        error_set(&file->error, "this is a terminal; send the sound to a pipe or a file");
    else
        self->sound = sound_output_open(&setup, &file->error);
    return self->sound ? player_connect(&file->player, self->sound) : blame_output(file, path);
}

static bool open_timeline(rendering *self, const char *path)
{
    if (!open_output_file(self, path))
        return false;
    self->timeline = timeline_open(self->file.player.devices.bus, &self->file.error);
    return self->timeline || blame_output(&self->file, path);
}

static bool open_outputs(rendering *self)
{
    playback *file = &self->file;
    const arguments *given = file->given;
    /* The stems come first, since the other files may go into their folder. */
    if (given->stems && !(self->stems = stems_open(file, given->stems)))
        return false;
    if (!given->output)
        return true;
    if (given->record && outputs_collide(given->output, given->record)) {
        error_set(&file->error, "-o and --record both write to this; give each its own");
        return blame_output(file, given->record);
    }
    if (vgm_recorder_wanted(given->output))
        return (file->conversion = playback_record(file, given->output)) != NULL;
    return (wants_timeline(given) ? open_timeline : open_sound)(self, given->output);
}

static bool follow_sound(void *context)
{
    rendering *self = context;
    if (self->timeline)
        timeline_sample(self->timeline);
    return stems_follow(self->stems);
}

static void mark_warning(void *context, const msx_warning *warning)
{
    timeline_warn(((rendering *)context)->timeline, warning);
}

static bool finish_outputs(rendering *self)
{
    playback *file = &self->file;
    if (self->timeline)
        timeline_write(self->timeline, playback_title(file), output_file_stream(self->output));
    return stems_finish(self->stems) && !interrupt_signal &&
           output_file_commit_once(&self->output, &file->error) && playback_commit(file) &&
           stems_commit(self->stems);
}

static int render_song(const arguments *given, const song *which)
{
    rendering self = {0};
    const player_host host = {PLAYER_RENDER, .wants_warnings = wants_timeline(given),
                              .after_sound = follow_sound, .warned = mark_warning};
    if (playback_open(&self.file, given, which, host) && open_outputs(&self) &&
        playback_run(&self.file, "rendering"))
        finish_outputs(&self);
    sound_output_close(self.sound);
    timeline_close(self.timeline);
    output_file_discard(self.output);
    /* The other files may be in the stems' folder, which goes only if it is empty. */
    playback_drop_recordings(&self.file);
    stems_free(self.stems);
    return playback_close(&self.file);
}

/* NULL if the flags fit together. */
static const char *find_conflict(const arguments *given)
{
    const player_settings *settings = &given->player;
    if (given->stems && !*given->stems)
        return "--stems needs a folder's name, such as . for this one";
    if (!given->output && !given->stems)
        return "render needs -o OUT, such as -o song.wav";
    if (settings->allowed.count > 0 && !wants_timeline(given))
        return "--allow goes with check, and with render -o OUT.svg";
    if (given->output && vgm_recorder_wanted(given->output) && !given->stems &&
        settings->muted.count + settings->soloed.count > 0)
        return "a VGM log keeps every voice; leave out --mute and --solo";
    return NULL;
}

/* --- A file for each song */

static bool is_folder_name(const char *path)
{
    struct stat info;
    return *path &&
           (path[strlen(path) - 1] == '/' || (stat(path, &info) == 0 && S_ISDIR(info.st_mode)));
}

/* A link could lead out of the folder, and an existing file could be a song that is yet to come. */
static bool may_replace(const char *path, const song_list *list, msx_error *error)
{
    struct stat info;
    if (lstat(path, &info) != 0)
        return true;
    if (S_ISLNK(info.st_mode))
        return error_set(error, "%s: this is a link; remove it, or choose another folder", path);
    for (size_t i = 0; i < list->count; i++)
        if (output_replaces_input(path, song_file(&list->songs[i])))
            return output_refuse_input(path, error);
    return true;
}

/* `name` has no folder and no ending. */
static int render_into_folder(const arguments *given, const song_list *list, size_t index,
                              const char *name)
{
    arguments own = *given;
    char output[PATH_MAX], parts[PATH_MAX];
    new_folders folders = {0};
    msx_error error;
    bool good = true;
    if (given->output) {
        const char *slash = given->output[strlen(given->output) - 1] == '/' ? "" : "/";
        own.output = output;
        good = (snprintf(output, sizeof output, "%s%s%s.%s", given->output, slash, name,
                         given->format ? given->format : "wav") < PATH_MAX ||
                error_set(&error, "%.300s: the name is too long", given->output)) &&
               (list->songs[index].flaw || (may_replace(output, list, &error) &&
                                            folders_make(&folders, output, 0777, &error)));
    }
    if (given->stems && list->has_collection) {
        snprintf(parts, sizeof parts, "%s/%s", given->stems, name);
        own.stems = parts;
        good = good && may_replace(parts, list, &error);
    }
    if (good && list->count > 1 && isatty(STDERR_FILENO))
        message("%zu of %zu: %s", index + 1, list->count, own.output ? output : parts);
    if (!good)
        message("%s", error.text);
    int status = good ? render_song(&own, &list->songs[index]) : STATUS_UNUSABLE;
    folders_drop_empty(&folders);
    return status;
}

static int render_all(const arguments *given, const song_list *list)
{
    bool into_folder = !given->output || is_folder_name(given->output);
    if (!into_folder && list->count > 1)
        return flags_refuse(given->command, "this has several songs; give -o a folder, as in -o "
                                            "DIR/, or pick one, as in pack.zip/NAME");
    if (!into_folder)
        return render_song(given, list->songs);
    int worst = STATUS_FINE;
    song_names names = {0};
    for (size_t i = 0; i < list->count; i++) {
        const char *name = song_names_add(&names, list->songs[i].name);
        if (!name)
            message("moonsound: out of memory");
        if (!playback_go_on(&worst,
                            name ? render_into_folder(given, list, i, name) : STATUS_UNUSABLE))
            break;
    }
    song_names_free(&names);
    return worst;
}

static int render(const arguments *given)
{
    /* The flags are judged with a name that has the format's ending. */
    arguments judged = *given;
    short_text ending = {""};
    bool into_folder = given->output && is_folder_name(given->output);
    short_text_add(&ending, "song.%s", given->format ? given->format : "wav");
    judged.output = into_folder ? ending.text : given->output;
    sound_format format;
    const char *conflict = find_conflict(&judged);
    if (given->format && !into_folder)
        conflict = "--format goes with -o DIR/; a file's own ending picks its format";
    else if (given->format && (strpbrk(given->format, "./") ||
                               (!wants_timeline(&judged) && !vgm_recorder_wanted(ending.text) &&
                                !sound_format_for(ending.text, &format, NULL))))
        conflict = "--format takes wav, flac, raw, vgm, vgz or svg";
    if (conflict)
        return flags_refuse(given->command, conflict);
    song_list list = {0};
    int worst = STATUS_FINE;
    playback_go_on(&worst,
                   playback_list_songs(given, &list) ? render_all(given, &list) : STATUS_UNUSABLE);
    song_list_free(&list);
    return worst;
}

const command render_command = {
    .name = "render",
    .operands = "FILE -o OUT",
    .summary = "write a sound file, a VGM file or a timeline",
    .example = "fmtune.bas -o tune.flac",
    .files = ONE_FILE,
    .run = render,
    .notes =
        "The ending of OUT picks the format: .wav, .flac, .vgm, .vgz, or .svg for a timeline.\n"
        "With .raw, or - for standard output, you get bare 16-bit little-endian stereo.\n"
        "For a folder, playlist, archive or disk, -o DIR/ writes a file for each song.",
};
