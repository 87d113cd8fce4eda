#include "hosts/cli/output/recording.h"

#include "hosts/common/message.h"

static bool start_log(recording *self, const machine *source, msx_error *error)
{
    const vgm_labels labels = {source->setup->title, source->setup->volume};
    self->log = vgm_recorder_start(output_file_stream(self->file), labels, error);
    return self->log &&
           vgm_recorder_attach(self->log, source->bus, (const cartridge *const *)source->cartridges,
                               source->count, error);
}

static bool start_trace(recording *self, const machine *source, msx_error *error)
{
    msxbus_recorded_device devices[MSXBUS_MAX_DEVICES];
    bool patched = false;
    for (size_t i = 0; i < source->count; i++) {
        devices[i] = cartridge_recorded(source->cartridges[i]);
        patched |= cartridge_is_patched(source->cartridges[i]);
    }
    if (patched)
        message(
            "%s: the trace lacks the ROM data that the program brings; record a .vgm to keep it",
            self->path);
    self->trace = msxbus_recorder_start(source->bus, output_file_stream(self->file), devices,
                                        source->count, error);
    return self->trace != NULL;
}

bool recording_start(recording *self, const char *path, const machine *source, msx_error *error)
{
    self->path = path;
    self->file = destination_open(path, source, error);
    if (!self->file)
        return false;
    return (vgm_recorder_wanted(path) ? start_log : start_trace)(self, source, error) ||
           destination_blame(path, error);
}

bool recording_has_failed(const recording *self)
{
    return self->file && ferror(output_file_stream(self->file));
}

bool recording_end(recording *self, msx_error *error)
{
    bool whole = (!self->trace || msxbus_recorder_finish(self->trace, error)) &&
                 (!self->log || vgm_recorder_finish(self->log, error));
    self->trace = NULL;
    self->log = NULL;
    return whole || destination_blame(self->path, error);
}

void recording_free(recording *self)
{
    msx_error ignored;
    recording_end(self, &ignored);
    output_file_discard(self->file);
}
