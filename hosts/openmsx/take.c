#include "hosts/openmsx/take.h"

#include <stdlib.h>

#include "hosts/common/vgm_recorder.h"
#include "hosts/openmsx/user_files.h"
#include "msxbus/error.h"

struct take {
    char *path;
    output_file *file;
    vgm_recorder *log; /* either this, or the three below for a trace */
    msxbus *replay;    /* a silent cartridge that gets what the trace holds */
    cartridge *replayed;
    msxbus_recorder *recorder;
};

static bool start_recorder(take *recording, uint64_t tick_rate, const cartridge *inserted,
                           msx_error *error)
{
    if (vgm_recorder_wanted(recording->path)) {
        recording->log =
            vgm_recorder_start(output_file_stream(recording->file), (vgm_labels){0}, error);
        return recording->log != NULL;
    }
    msxbus_recorded_device device = cartridge_recorded(inserted);
    const cartridge_request request = {
        .device = device.name, .options = device.options, .option_count = device.option_count};
    recording->replay = msxbus_create(tick_rate, error);
    if (recording->replay)
        recording->replayed = cartridge_insert(recording->replay, &request, NULL, error);
    if (recording->replayed)
        recording->recorder = msxbus_recorder_start(
            recording->replay, output_file_stream(recording->file), &device, 1, error);
    return recording->recorder != NULL;
}

take *take_start(const char *name, msxbus *bus, const cartridge *inserted, msx_error *error)
{
    take *recording = msxbus_allocate(sizeof *recording, error);
    if (!recording)
        return NULL;
    recording->file = user_files_open_recording(name, inserted, &recording->path, error);
    if (recording->file && start_recorder(recording, msxbus_tick_rate(bus), inserted, error) &&
        take_follow(recording, bus, inserted, error))
        return recording;
    take_discard(recording);
    return NULL;
}

bool take_follow(take *recording, msxbus *bus, const cartridge *inserted, msx_error *error)
{
    if (!recording->log)
        return msxbus_recorder_mirror(recording->recorder, bus, error);
    vgm_recorder_detach(recording->log);
    return !bus || vgm_recorder_attach(recording->log, bus, &inserted, 1, error);
}

const char *take_path(const take *recording)
{
    return recording->path;
}

bool take_is_empty(const take *recording)
{
    return recording->log ? vgm_recorder_is_empty(recording->log)
                          : msxbus_now(recording->replay) == 0;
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
        msxbus_fail(error, "%s: %s", recording->path, cause.text);
    }
    take_discard(recording);
    return written;
}

void take_discard(take *recording)
{
    stop_recorder(recording, NULL);
    output_file_discard(recording->file);
    msxbus_destroy(recording->replay);
    cartridge_free(recording->replayed);
    free(recording->path);
    free(recording);
}
