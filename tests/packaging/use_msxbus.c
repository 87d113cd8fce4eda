/* Usage: use_msxbus MOONSOUND-PLUGIN. It prints the trace of what it plays. */
#include <msxbus/msxbus.h>
#include <msxbus/recorder.h>
#include <string.h>

#include "listener.h"

static int16_t frames[2 * RATE];
static size_t heard;

static bool keep(void *context, const int16_t *more, size_t count)
{
    (void)context;
    memcpy(frames + 2 * heard, more, count * 2 * sizeof *more);
    heard += count;
    return true;
}

static bool play(msxbus *bus, const msx_plugin *plugin, msx_error *error)
{
    static msxbus_device_config config;
    config.stream = "mix";
    config.sink = keep;
    if (!msxbus_attach(bus, plugin, &config, error))
        return false;
    const msxbus_recorded_device device = {plugin->name, NULL, 0};
    msxbus_recorder *recorder = msxbus_recorder_start(bus, stdout, &device, 1, error);
    if (!recorder)
        return false;
    static const uint8_t sine[] = {OPL4_SINE};
    for (size_t i = 0; i < sizeof sine; i++)
        msxbus_out(bus, i % 2 ? 0xC5 : 0xC4, sine[i]);
    msxbus_advance(bus, TENTH);
    return msxbus_recorder_finish(recorder, error) && msxbus_flush(bus);
}

int main(int argc, char **argv)
{
    msx_error error = {"usage: use_msxbus MOONSOUND-PLUGIN"};
    msxbus_module *module = argc == 2 ? msxbus_module_open(argv[1], &error) : NULL;
    msxbus *bus = module ? msxbus_create(RATE, &error) : NULL;
    if (!bus || !play(bus, msxbus_module_plugin(module), &error))
        fprintf(stderr, "%s\n", error.text);
    msxbus_destroy(bus);
    msxbus_module_close(module);
    return hear(frames, heard, 440);
}
