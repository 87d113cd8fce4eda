#include "msxbus/recorder.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "msxbus/error.h"

struct msxbus_recorder {
    msxbus *bus;
    FILE *file;
    msx_ticks written_until;
    int failure; /* errno of the first write that failed */
};

static void note_result(msxbus_recorder *recorder, int result)
{
    if (result < 0 && !recorder->failure)
        recorder->failure = errno;
}

static bool is_control(unsigned char byte)
{
    return byte < ' ' || byte == 0x7F;
}

static bool needs_quotes(const char *value)
{
    for (const char *at = value; *at; at++)
        if (is_control((unsigned char)*at) || strchr(" #\"", *at))
            return true;
    return !*value;
}

static void write_quoted(FILE *file, const char *value)
{
    putc('"', file);
    for (; *value; value++) {
        unsigned char byte = (unsigned char)*value;
        if (is_control(byte))
            fprintf(file, "\\x%02X", byte);
        else
            fprintf(file, "%s%c", byte == '"' || byte == '\\' ? "\\" : "", byte);
    }
    putc('"', file);
}

static void write_device(FILE *file, const msxbus_recorded_device *device)
{
    fprintf(file, "device %s\n", device->name);
    for (size_t i = 0; i < device->option_count; i++) {
        const msx_option *option = &device->options[i];
        fprintf(file, "option %s ", option->key);
        if (needs_quotes(option->value))
            write_quoted(file, option->value);
        else
            fputs(option->value, file);
        putc('\n', file);
    }
}

static void write_wait(msxbus_recorder *recorder, msx_ticks until)
{
    if (until > recorder->written_until)
        note_result(recorder,
                    fprintf(recorder->file, "wait %" PRIu64 "\n", until - recorder->written_until));
    recorder->written_until = until;
}

static void write_event(void *context, const msxbus_event *event)
{
    msxbus_recorder *recorder = context;
    write_wait(recorder, event->time);
    if (event->kind == MSXBUS_RESET)
        note_result(recorder, fputs("reset\n", recorder->file));
    else
        note_result(recorder,
                    fprintf(recorder->file, "%s %02X %02X\n",
                            event->kind == MSXBUS_OUT ? "out" : "in", event->port, event->value));
}

msxbus_recorder *msxbus_recorder_start(msxbus *bus, FILE *file,
                                       const msxbus_recorded_device *devices, size_t device_count,
                                       msx_error *error)
{
    if (msxbus_tick_rate(bus) == 0) {
        msxbus_fail(error, "cannot record a bus that has neither a clock nor a device");
        return NULL;
    }
    msxbus_recorder *recorder = msxbus_allocate(sizeof *recorder, error);
    if (!recorder)
        return NULL;
    *recorder = (msxbus_recorder){.bus = bus, .file = file, .written_until = msxbus_now(bus)};
    if (!msxbus_add_observer(bus, write_event, recorder)) {
        free(recorder);
        msxbus_fail(error, "cannot record: the bus has too many observers");
        return NULL;
    }
    for (size_t i = 0; i < device_count; i++)
        write_device(file, &devices[i]);
    note_result(recorder, fprintf(file, "clock %" PRIu64 "\n", msxbus_tick_rate(bus)));
    return recorder;
}

bool msxbus_recorder_finish(msxbus_recorder *recorder, msx_error *error)
{
    msxbus_remove_observer(recorder->bus, write_event, recorder);
    write_wait(recorder, msxbus_now(recorder->bus));
    note_result(recorder, fflush(recorder->file));
    int failure = recorder->failure;
    if (!failure && ferror(recorder->file))
        failure = EIO;
    free(recorder);
    return !failure || msxbus_fail(error, "cannot write the recording: %s", strerror(failure));
}
