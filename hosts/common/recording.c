#include "hosts/common/recording.h"

#include <signal.h>
#include <sys/stat.h>

#include "hosts/common/devices/installed_devices.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
#include "hosts/common/message.h"
#include "util/error.h"

struct recording {
    char *path;
    output_file *file;
    vgm_recorder *vgm; /* either this or the trace */
    msxbus_recorder *trace;
    cartridge_set replay; /* in an emulator: silent copies, which get what the trace holds */
};

static bool start_trace(recording *self, msxbus *bus, const cartridge_set *devices,
                        msx_error *error)
{
    msxbus_recorded_device recorded[MSXBUS_MAX_DEVICES];
    bool patched = false;
    for (size_t i = 0; i < devices->count; i++) {
        const cartridge *each = devices->cartridges[i];
        recorded[i] = cartridge_recorded(each);
        for (size_t rom = 0; rom < each->plugin->rom_count; rom++)
            patched |= each->roms[rom].patched != NULL;
    }
    if (patched)
        message(
            "%s: the trace lacks the ROM data that the program brings; record a .vgm to keep it",
            self->path);
    self->trace =
        msxbus_recorder_start(bus, output_file_stream(self->file), recorded, devices->count, error);
    return self->trace != NULL;
}

static bool start_recorder(recording *self, const cartridge_set *devices, vgm_labels labels,
                           bool may_jump, msx_error *error)
{
    if (vgm_recorder_wanted(self->path)) {
        self->vgm = vgm_recorder_start(self->path, output_file_stream(self->file), labels, error);
        return self->vgm && recording_follow(self, devices, error);
    }
    if (!may_jump)
        return start_trace(self, devices->bus, devices, error);
    return cartridge_set_copy(&self->replay, devices, error) &&
           start_trace(self, self->replay.bus, devices, error) &&
           recording_follow(self, devices, error);
}

/* A trace under such a name would only puzzle whoever opens it, or replace their sound. */
static bool suits_recording(const char *path, msx_error *error)
{
    static const char *const endings[] = {
        ".wav",  ".flac", ".raw", ".pcm", ".mp3", ".ogg", ".oga",  ".opus", ".m4a", ".aac", ".aif",
        ".aiff", ".au",   ".wma", ".svg", ".png", ".jpg", ".jpeg", ".gif",  ".bmp", ".webp"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (name_has_ending(path, endings[i]))
            return error_set(error,
                             "%s: a recording holds port accesses, not sound or a picture; end the "
                             "name with .trace, .vgm or .vgz, and give that file to render -o",
                             path);
    return true;
}

static recording *start(const char *path, const cartridge_set *devices, vgm_labels labels,
                        bool may_jump, msx_error *error)
{
    if (!suits_recording(path, error))
        return NULL;
    recording *self = allocate_zeroed(sizeof *self + strlen(path) + 1, error);
    if (!self)
        return NULL;
    self->path = memcpy(self + 1, path, strlen(path) + 1);
    self->file = output_file_open(path, error);
    if (self->file && (start_recorder(self, devices, labels, may_jump, error) ||
                       error_prefix(error, output_file_title(path))))
        return self;
    recording_free(self);
    return NULL;
}

recording *recording_start(const char *path, const cartridge_set *devices, vgm_labels labels,
                           msx_error *error)
{
    return start(path, devices, labels, false, error);
}

/* A pipe would stall the emulator, and standard output carries the emulator's own text. */
static bool suits_emulator(const char *name, const cartridge_set *devices, msx_error *error)
{
    struct stat info;
    if (strcmp(name, "-") == 0 || (stat(name, &info) == 0 && !S_ISREG(info.st_mode)))
        return error_set(error, "%s: in openMSX a recording needs a plain file", name);
    return !output_replaces_rom(name, devices) || output_refuse_input(name, error);
}

static void ask_to_quit(int number)
{
    (void)number;
    raise(SIGTERM);
}

/* SIGHUP and SIGXFSZ would kill openMSX in mid-file. On SIGTERM it ends in good order. */
static void soften_signals(void)
{
    struct sigaction before;
    if (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
        sigaction(SIGHUP, &(struct sigaction){.sa_handler = ask_to_quit}, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

recording *recording_start_in_emulator(const char *name, const cartridge_set *devices,
                                       msx_error *error)
{
    char *path = suits_emulator(name, devices, error) ? paths_absolute(name, error) : NULL;
    if (!path)
        return NULL;
    soften_signals();
    recording *self = start(path, devices, (vgm_labels){0}, true, error);
    free(path);
    return self;
}

bool recording_follow(recording *self, const cartridge_set *devices, msx_error *error)
{
    if (!self->vgm)
        return msxbus_recorder_mirror(self->trace, devices ? devices->bus : NULL, error);
    vgm_recorder_detach(self->vgm);
    return !devices || vgm_recorder_attach(self->vgm, devices, error);
}

bool recording_is_empty(const recording *self)
{
    return self->vgm ? vgm_recorder_is_empty(self->vgm) : msxbus_now(self->replay.bus) == 0;
}

const char *recording_path(const recording *self)
{
    return self->path;
}

bool recording_has_failed(const recording *self)
{
    return self && (self->vgm ? vgm_recorder_has_failed(self->vgm)
                              : ferror(output_file_stream(self->file)) != 0);
}

bool recording_end(recording *self, msx_error *error)
{
    if (!self)
        return true;
    bool whole = (!self->trace || msxbus_recorder_finish(self->trace, error)) &&
                 (!self->vgm || vgm_recorder_finish(self->vgm, error));
    vgm_recorder_free(self->vgm);
    self->trace = NULL;
    self->vgm = NULL;
    return whole || error_prefix(error, output_file_title(self->path));
}

bool recording_commit(recording *self, msx_error *error)
{
    return !self || (recording_end(self, error) && output_file_commit_once(&self->file, error));
}

void recording_free(recording *self)
{
    if (!self)
        return;
    if (self->trace)
        msxbus_recorder_finish(self->trace, NULL);
    vgm_recorder_free(self->vgm);
    output_file_discard(self->file);
    cartridge_set_empty(&self->replay);
    free(self);
}
