#include "hosts/cli/output/stems.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "hosts/common/files/output_file.h"
#include "hosts/player/device_names.h"
#include "util/error.h"

enum { SILENCE_FRAMES = 4096 };

typedef struct stem {
    stems *owner;
    size_t device, voice;
    char *path;
    msxbus *bus;
    uint64_t silent_frames; /* before the first sound, which opens the file */
    output_file *file;
    sound_stage *sound;
    mixer *mixer;
} stem;

struct stems {
    playback *file;
    const player *source;
    const char *folder;
    msx_error *error;
    bool failed;
    new_folders folders;
    size_t count;
    stem all[MSXBUS_MAX_DEVICES * MSX_MAX_VOICES];
};

static const msx_voices_extension *voices_of(const player *source, size_t device)
{
    return cartridge_extension(source->devices.cartridges[device], MSX_EXTENSION_VOICES);
}

static bool write_frames(stem *one, const int16_t *frames, size_t count)
{
    msx_error *error = one->owner->error;
    return mixer_write(one->mixer, 0, frames, count, error) || error_prefix(error, one->path);
}

static bool open_file(stem *one)
{
    const stems *self = one->owner;
    one->file = output_file_open(one->path, self->error);
    if (!one->file)
        return false;
    sound_plan plan = self->source->plan;
    plan.source_count = 1;
    memmove(plan.source_gains[0], plan.source_gains[self->source->sources[one->device]],
            sizeof *plan.source_gains);
    plan.source_rates[0] = msxbus_device_frame_rate(msxbus_device_at(one->bus, 0));
    sound_setup setup = playback_sound_setup(self->file, SOUND_WAV);
    setup.file = output_file_stream(one->file);
    one->sound = sound_output_open(&setup, self->error);
    if (one->sound)
        one->mixer = mixer_create(&plan, one->sound, sound_resampler_open, self->error);
    if (!one->mixer)
        return error_prefix(self->error, one->path);
    static const int16_t silence[SILENCE_FRAMES * SOUND_CHANNELS];
    for (uint64_t left = one->silent_frames; left > 0;) {
        size_t count = left < SILENCE_FRAMES ? (size_t)left : SILENCE_FRAMES;
        if (!write_frames(one, silence, count))
            return false;
        left -= count;
    }
    return true;
}

static bool is_silent(const int16_t *frames, size_t count)
{
    for (size_t i = 0; i < count * SOUND_CHANNELS; i++)
        if (frames[i] != 0)
            return false;
    return true;
}

static bool on_sound(void *context, const int16_t *frames, size_t count)
{
    stem *one = context;
    stems *self = one->owner;
    if (!one->file && is_silent(frames, count))
        one->silent_frames += count;
    else if (!self->failed)
        self->failed = !((one->file || open_file(one)) && write_frames(one, frames, count));
    return !self->failed;
}

static void catch_up(const stem *one)
{
    msxbus_advance(one->bus, msxbus_now(one->owner->source->devices.bus) - msxbus_now(one->bus));
}

/* Reads are mirrored too, since they move the memory's address on. */
static void mirror(void *context, const msxbus_event *event)
{
    const stems *self = context;
    for (const stem *one = self->all; one < self->all + self->count; one++) {
        catch_up(one);
        if (event->kind == MSXBUS_OUT)
            msxbus_out(one->bus, event->port, event->value);
        else if (event->kind == MSXBUS_IN)
            msxbus_in(one->bus, event->port);
        else
            msxbus_reset(one->bus);
    }
}

static bool name_stem(stem *one, const char *voice)
{
    const stems *self = one->owner;
    const arguments *given = self->file->given;
    char prefix[32] = "", *path;
    if (one->device > 0)
        snprintf(prefix, sizeof prefix, "%zu-", one->device + 1);
    if (asprintf(&path, "%s/%s%s.wav", self->folder, prefix, voice) < 0)
        return error_set(self->error, "moonsound: out of memory");
    one->path = path;
    if ((given->output && outputs_collide(path, given->output)) ||
        (given->record && outputs_collide(path, given->record)))
        return error_set(self->error, "%s: this is also a stem; choose another name", path);
    return playback_may_write(self->file, path);
}

static bool add_stem(stems *self, size_t device, size_t voice)
{
    const msx_voices_extension *voices = voices_of(self->source, device);
    stem *one = &self->all[self->count++];
    *one = (stem){self, device, .voice = voice};
    if (!name_stem(one, voices->names[voice]))
        return false;
    const cartridge *model = self->source->devices.cartridges[device];
    one->bus = msxbus_create(msxbus_tick_rate(self->source->devices.bus), self->error);
    const msxbus_device *twin =
        one->bus ? cartridge_attach_twin(model, one->bus, msxbus_device_stream(model->device)->name,
                                         on_sound, one, self->error)
                 : NULL;
    if (!twin)
        return error_prefix(self->error, one->path);
    voices->mute(msxbus_device_instance(twin), 0, voice_list_all(voices) & ~(UINT64_C(1) << voice));
    return true;
}

/* Their names differ, so only a link can bring two together. */
static bool keep_apart(const stems *self)
{
    const stem *end = self->all + self->count;
    for (const stem *one = self->all; one < end; one++) {
        struct stat info;
        if (lstat(one->path, &info) != 0 || !S_ISLNK(info.st_mode))
            continue;
        for (const stem *other = self->all; other < end; other++)
            if (other != one && outputs_collide(one->path, other->path))
                return error_set(self->error, "%s: this link leads to the stem %s; remove it",
                                 one->path, other->path);
    }
    return true;
}

static bool make_folder(stems *self)
{
    char inside[PATH_MAX];
    snprintf(inside, sizeof inside, "%s/", self->folder);
    return folders_make(&self->folders, inside, 0777, self->error);
}

static bool set_up(stems *self)
{
    if (!make_folder(self))
        return false;
    for (size_t device = 0; device < self->source->devices.count; device++) {
        const msx_voices_extension *voices = voices_of(self->source, device);
        if (!player_hears(self->source, device))
            continue;
        for (size_t voice = 0; voices && voice < voices->count; voice++)
            if (!(self->source->muted[device] >> voice & 1) && !add_stem(self, device, voice))
                return false;
    }
    if (self->count == 0)
        return error_set(self->error, "%s: there is no voice to make a stem of", self->folder);
    if (!keep_apart(self))
        return false;
    return msxbus_add_observer(self->source->devices.bus, mirror, self) ||
           error_set(self->error, "moonsound: the bus has too many observers");
}

stems *stems_open(playback *file, const char *folder)
{
    stems *self = allocate_zeroed(sizeof *self, &file->error);
    if (!self)
        return NULL;
    self->file = file;
    self->source = &file->player;
    self->folder = folder;
    self->error = &file->error;
    if (set_up(self))
        return self;
    stems_free(self);
    return NULL;
}

bool stems_follow(stems *self)
{
    for (size_t i = 0; self && i < self->count; i++)
        catch_up(&self->all[i]);
    return !self || !self->failed;
}

/* An FM voice that was never keyed still gives -1 now and then. */
static bool has_played(const stem *one)
{
    msx_voice_state states[MSX_MAX_VOICES];
    voices_of(one->owner->source, one->device)
        ->inspect(msxbus_device_instance(msxbus_device_at(one->bus, 0)), msxbus_now(one->bus),
                  states);
    return states[one->voice].notes > 0;
}

static void drop_file(stem *one)
{
    mixer_free(one->mixer);
    sound_output_close(one->sound);
    output_file_discard(one->file);
    one->mixer = NULL;
    one->sound = NULL;
    one->file = NULL;
}

/* A full disk must show before the first file appears. */
static bool finish_file(stem *one)
{
    const stems *self = one->owner;
    return (mixer_finish(one->mixer, player_seconds(self->source, msxbus_now(one->bus)),
                         self->error) &&
            (fflush(output_file_stream(one->file)) == 0 ||
             error_set(self->error, "cannot write: %s", strerror(errno)))) ||
           error_prefix(self->error, one->path);
}

bool stems_finish(stems *self)
{
    for (size_t i = 0; self && i < self->count; i++) {
        stem *one = &self->all[i];
        catch_up(one);
        msxbus_flush(one->bus);
        if (!has_played(one))
            drop_file(one);
        if (self->failed || (one->file && !finish_file(one)))
            return false;
    }
    return true;
}

bool stems_commit(stems *self)
{
    if (!self)
        return true;
    for (size_t i = 0; i < self->count; i++)
        if (!output_file_commit_once(&self->all[i].file, self->error))
            return false;
    self->folders = (new_folders){0};
    return true;
}

void stems_free(stems *self)
{
    if (!self)
        return;
    msxbus_remove_observer(self->source->devices.bus, mirror, self);
    for (stem *one = self->all; one < self->all + self->count; one++) {
        drop_file(one);
        msxbus_destroy(one->bus);
        free(one->path);
    }
    folders_drop_empty(&self->folders);
    free(self);
}
