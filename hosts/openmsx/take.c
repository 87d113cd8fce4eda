#include "hosts/openmsx/take.h"

#include <stdlib.h>

#include "hosts/openmsx/user_files.h"
#include "msxbus/error.h"

struct take {
    char *path;
    output_file *file;
    msxbus *replay; /* a silent cartridge that gets what the trace holds */
    cartridge *replayed;
    msxbus_recorder *recorder;
};

static bool start_recorder(take *recording, uint64_t tick_rate, const cartridge *inserted,
                           msx_error *error)
{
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
        take_follow(recording, bus, error))
        return recording;
    take_discard(recording);
    return NULL;
}

bool take_follow(take *recording, msxbus *bus, msx_error *error)
{
    return msxbus_recorder_mirror(recording->recorder, bus, error);
}

const char *take_path(const take *recording)
{
    return recording->path;
}

bool take_is_empty(const take *recording)
{
    return msxbus_now(recording->replay) == 0;
}

bool take_finish(take *recording, msx_error *error)
{
    msx_error cause;
    bool written = msxbus_recorder_finish(recording->recorder, &cause);
    recording->recorder = NULL;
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
    if (recording->recorder)
        msxbus_recorder_finish(recording->recorder, NULL);
    output_file_discard(recording->file);
    msxbus_destroy(recording->replay);
    cartridge_free(recording->replayed);
    free(recording->path);
    free(recording);
}
