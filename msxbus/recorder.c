#include "msxbus/recorder.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "util/error.h"

enum { BYTES_PER_LINE = 32 };

struct msxbus_recorder {
    msxbus *bus;
    FILE *file;
    msx_ticks written_until;
    int failure; /* errno of the first write that failed */

    msxbus *source; /* the bus that is mirrored, or NULL */
    msx_ticks mirrored_until;
    bool has_mirrored;
    uint8_t source_read;
    bool recreating;
    uint8_t line_port; /* of the open line, while recreating */
    unsigned line_bytes;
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

static void write_read(msxbus_recorder *recorder, const msxbus_event *event)
{
    uint8_t value = recorder->source ? recorder->source_read : event->value;
    uint8_t agreed = (uint8_t) ~(value ^ event->value);
    if (agreed == UINT8_MAX)
        note_result(recorder, fprintf(recorder->file, "in %02X %02X\n", event->port, value));
    else
        note_result(recorder,
                    fprintf(recorder->file, "in %02X %02X/%02X\n", event->port, value, agreed));
}

static void write_event(void *context, const msxbus_event *event)
{
    msxbus_recorder *recorder = context;
    if (recorder->recreating)
        return;
    write_wait(recorder, event->time);
    if (event->kind == MSXBUS_RESET)
        note_result(recorder, fputs("reset\n", recorder->file));
    else if (event->kind == MSXBUS_IN)
        write_read(recorder, event);
    else
        note_result(recorder,
                    fprintf(recorder->file, "out %02X %02X\n", event->port, event->value));
}

/* Sample RAM makes long runs on one port, which share lines. */
static void write_recreated(void *context, uint8_t port, uint8_t value)
{
    msxbus_recorder *recorder = context;
    msxbus_out(recorder->bus, port, value);
    if (port != recorder->line_port || recorder->line_bytes == BYTES_PER_LINE) {
        note_result(recorder, fprintf(recorder->file, "\nout %02X", port));
        recorder->line_port = port;
        recorder->line_bytes = 0;
    }
    note_result(recorder, fprintf(recorder->file, " %02X", value));
    recorder->line_bytes++;
}

static void recreate(msxbus_recorder *recorder, const msxbus_device *device)
{
    const msx_registers_extension *registers =
        msxbus_device_extension(device, MSX_EXTENSION_REGISTERS);
    if (!registers)
        return;
    note_result(recorder, fputs(MSXBUS_RECREATION_BEGINS, recorder->file));
    recorder->recreating = true;
    recorder->line_bytes = BYTES_PER_LINE;
    registers->recreate(msxbus_device_instance(device), write_recreated, recorder);
    recorder->recreating = false;
    note_result(recorder, fputs("\n" MSXBUS_RECREATION_ENDS "\n", recorder->file));
}

static void mirror_time(msxbus_recorder *recorder)
{
    msxbus_advance(recorder->bus, msxbus_now(recorder->source) - recorder->mirrored_until);
    recorder->mirrored_until = msxbus_now(recorder->source);
}

static void mirror_event(void *context, const msxbus_event *event)
{
    msxbus_recorder *recorder = context;
    mirror_time(recorder);
    recorder->source_read = event->value;
    if (event->kind == MSXBUS_RESET)
        msxbus_reset(recorder->bus);
    else if (event->kind == MSXBUS_IN)
        msxbus_in(recorder->bus, event->port);
    else
        msxbus_out(recorder->bus, event->port, event->value);
}

bool msxbus_recorder_mirror(msxbus_recorder *recorder, msxbus *source, msx_error *error)
{
    if (recorder->source) {
        mirror_time(recorder);
        msxbus_remove_observer(recorder->source, mirror_event, recorder);
        recorder->source = NULL;
    }
    if (!source)
        return true;
    if (!msxbus_add_observer(source, mirror_event, recorder))
        return error_set(error, "cannot record: the bus has too many observers");
    recorder->source = source;
    recorder->mirrored_until = msxbus_now(source);
    if (recorder->has_mirrored)
        msxbus_reset(recorder->bus);
    recorder->has_mirrored = true;
    for (size_t i = 0; msxbus_now(source) > 0 && i < msxbus_device_count(source); i++)
        recreate(recorder, msxbus_device_at(source, i));
    return true;
}

msxbus_recorder *msxbus_recorder_start(msxbus *bus, FILE *file,
                                       const msxbus_recorded_device *devices, size_t device_count,
                                       msx_error *error)
{
    if (msxbus_tick_rate(bus) == 0) {
        error_set(error, "cannot record a bus that has neither a clock nor a device");
        return NULL;
    }
    msxbus_recorder *recorder = allocate_zeroed(sizeof *recorder, error);
    if (!recorder)
        return NULL;
    *recorder = (msxbus_recorder){.bus = bus, .file = file, .written_until = msxbus_now(bus)};
    if (!msxbus_add_observer(bus, write_event, recorder)) {
        free(recorder);
        error_set(error, "cannot record: the bus has too many observers");
        return NULL;
    }
    for (size_t i = 0; i < device_count; i++)
        write_device(file, &devices[i]);
    note_result(recorder, fprintf(file, "clock %" PRIu64 "\n", msxbus_tick_rate(bus)));
    return recorder;
}

bool msxbus_recorder_finish(msxbus_recorder *recorder, msx_error *error)
{
    msxbus_recorder_mirror(recorder, NULL, NULL);
    msxbus_remove_observer(recorder->bus, write_event, recorder);
    write_wait(recorder, msxbus_now(recorder->bus));
    note_result(recorder, fflush(recorder->file));
    int failure = recorder->failure;
    if (!failure && ferror(recorder->file))
        failure = EIO;
    free(recorder);
    return !failure || error_set(error, "cannot write the recording: %s", strerror(failure));
}
