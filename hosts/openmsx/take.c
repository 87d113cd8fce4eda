#include "hosts/openmsx/take.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/vgm/vgm_recorder.h"
#include "util/error.h"

char *user_files_absolute(const char *name, msx_error *error)
{
    char folder[PATH_MAX] = "", *path = NULL;
    if ((*name == '/' || getcwd(folder, sizeof folder)) &&
        asprintf(&path, "%s%s%s", folder, *folder ? "/" : "", name) >= 0)
        return path;
    error_set(error, "%s: cannot find its folder: %s", name, strerror(errno));
    return NULL;
}

/* A pipe would stall the emulator, and standard output carries openMSX's own text. */
static bool can_take_recording(const char *name, const rack *devices, msx_error *error)
{
    struct stat info;
    if (strcmp(name, "-") == 0 || (stat(name, &info) == 0 && !S_ISREG(info.st_mode)))
        return error_set(error, "%s: in openMSX a recording needs a plain file", name);
    for (size_t i = 0; i < devices->count; i++)
        if (cartridge_rom_is_replaced_by(devices->cartridges[i], name))
            return output_refuse_input(name, error);
    return true;
}

static void ask_to_quit(int number)
{
    (void)number;
    raise(SIGTERM);
}

/* openMSX ends in good order on SIGINT and SIGTERM, but these two would kill it in mid-file. */
static void soften_signals(void)
{
    struct sigaction before;
    if (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
        sigaction(SIGHUP, &(struct sigaction){.sa_handler = ask_to_quit}, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

output_file *user_files_open_recording(const char *name, const rack *devices, char **path,
                                       msx_error *error)
{
    *path = can_take_recording(name, devices, error) ? user_files_absolute(name, error) : NULL;
    if (!*path)
        return NULL;
    soften_signals();
    return output_file_open(*path, error);
}

struct take {
    char *path;
    output_file *file;
    vgm_recorder *log; /* either this, or the two below for a trace */
    rack replay;       /* silent cartridges that get what the trace holds */
    msxbus_recorder *recorder;
};

static bool start_recorder(take *recording, const rack *devices, msx_error *error)
{
    if (vgm_recorder_wanted(recording->path)) {
        recording->log =
            vgm_recorder_start(output_file_stream(recording->file), (vgm_labels){0}, error);
        return recording->log != NULL;
    }
    msxbus_recorded_device recorded[MSXBUS_MAX_DEVICES];
    for (size_t i = 0; i < devices->count; i++)
        recorded[i] = cartridge_recorded(devices->cartridges[i]);
    if (rack_fill_like(&recording->replay, devices, error))
        recording->recorder =
            msxbus_recorder_start(recording->replay.bus, output_file_stream(recording->file),
                                  recorded, devices->count, error);
    return recording->recorder != NULL;
}

take *take_start(const char *name, const rack *devices, msx_error *error)
{
    take *recording = allocate_zeroed(sizeof *recording, error);
    if (!recording)
        return NULL;
    recording->file = user_files_open_recording(name, devices, &recording->path, error);
    if (recording->file && start_recorder(recording, devices, error) &&
        take_follow(recording, devices, error))
        return recording;
    take_discard(recording);
    return NULL;
}

bool take_follow(take *recording, const rack *devices, msx_error *error)
{
    if (!recording->log)
        return msxbus_recorder_mirror(recording->recorder, devices ? devices->bus : NULL, error);
    vgm_recorder_detach(recording->log);
    return !devices || vgm_recorder_attach(recording->log, devices->bus,
                                           (const cartridge *const *)devices->cartridges,
                                           devices->count, error);
}

const char *take_path(const take *recording)
{
    return recording->path;
}

bool take_is_empty(const take *recording)
{
    return recording->log ? vgm_recorder_is_empty(recording->log)
                          : msxbus_now(recording->replay.bus) == 0;
}

static bool stop_recorder(take *recording, msx_error *error)
{
    bool written = recording->log
                       ? vgm_recorder_finish(recording->log, error)
                       : !recording->recorder || msxbus_recorder_finish(recording->recorder, error);
    recording->log = NULL;
    recording->recorder = NULL;
    return written;
}

bool take_finish(take *recording, msx_error *error)
{
    msx_error cause;
    bool written = stop_recorder(recording, &cause);
    if (written) {
        written = output_file_commit(recording->file, error);
        recording->file = NULL;
    } else {
        error_set(error, "%s: %s", recording->path, cause.text);
    }
    take_discard(recording);
    return written;
}

void take_discard(take *recording)
{
    stop_recorder(recording, NULL);
    output_file_discard(recording->file);
    rack_empty(&recording->replay);
    free(recording->path);
    free(recording);
}
