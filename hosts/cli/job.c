#include "hosts/cli/job.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "hosts/cli/interrupt.h"
#include "hosts/cli/outputs.h"
#include "hosts/cli/progress.h"
#include "hosts/common/message.h"
#include "msxbus/error.h"

typedef struct job {
    const arguments *given;
    const char *path;
    int status;

    input *source;
    const driver *driver;
    driver_host host;
    void *program;
    bus_setup setup;
    machine machine;
    msx_ticks length;

    outputs outputs;
    bool output_failed;
    FILE *print_stream;
    int print_failure; /* an errno */
    progress progress;
} job;

static void flush_printed(job *work)
{
    if (fflush(work->print_stream) != 0)
        work->print_failure = errno;
}

/* Keeps messages, the progress line and what the program prints in order. */
static void prepare_message(job *work)
{
    progress_erase(&work->progress);
    flush_printed(work);
}

static void report(job *work, uint64_t line, const char *text)
{
    prepare_message(work);
    const char *name = strcmp(work->path, "-") == 0 ? "<stdin>" : work->path;
    if (line > 0)
        message("%s:%" PRIu64 ": %s", name, line, text);
    else
        message("%s: %s", name, text);
}

static void on_print(void *context, const char *text, size_t size)
{
    job *work = context;
    progress_erase(&work->progress);
    if (fwrite(text, 1, size, work->print_stream) != size)
        work->print_failure = errno;
    if (work->given->action == ACTION_PLAY)
        flush_printed(work);
}

static void on_check_failed(void *context, const driver_fault *fault)
{
    job *work = context;
    report(work, fault->line, fault->cause.text);
    work->status = STATUS_CHECK_FAILED;
}

static void on_notice(void *context, const char *text)
{
    report(context, 0, text);
}

static bool on_proceed(void *context)
{
    job *work = context;
    if (work->machine.bus)
        progress_update(&work->progress, msxbus_now(work->machine.bus));
    return !interrupt_signal && !work->print_failure;
}

static bool on_sound(void *context, const int16_t *frames, size_t count)
{
    job *work = context;
    work->output_failed =
        work->output_failed || !outputs_write_sound(&work->outputs, frames, count);
    return !work->output_failed && on_proceed(work);
}

static bool load(job *work, driver_fault *fault)
{
    work->source = input_open(work->path, &fault->cause);
    work->driver = work->source ? driver_for(work->source, &fault->cause) : NULL;
    if (!work->driver)
        return false;
    work->host = (driver_host){work, on_print, on_check_failed, on_proceed, NULL};
    work->program = work->driver->open(work->source, &work->host, &work->setup, fault);
    cartridge_request common = {
        .stream = work->given->action == ACTION_RUN ? NULL : work->given->tap,
        .sink = on_sound,
        .sink_context = work,
        .notice = on_notice,
        .notice_context = work,
    };
    return work->program &&
           machine_build(&work->machine, &work->setup, work->path, work->given, &common, fault) &&
           work->driver->measure(work->program, msxbus_tick_rate(work->machine.bus), &work->length,
                                 fault);
}

static void limit_time(job *work)
{
    msxbus *bus = work->machine.bus;
    msx_ticks limit;
    if (!work->given->has_seconds ||
        !duration_to_ticks(&work->given->seconds, msxbus_tick_rate(bus), &limit))
        return;
    msxbus_set_deadline(bus, limit);
    if (limit < work->length)
        work->length = limit;
}

static bool finish(job *work)
{
    msxbus_flush(work->machine.bus);
    if (work->output_failed || !outputs_finish_sound(&work->outputs))
        return false;
    flush_printed(work);
    if (work->print_failure)
        return msxbus_fail(&work->outputs.error, "standard output: cannot write: %s",
                           strerror(work->print_failure));
    /* Stopping is how play normally ends, so its recording is whole. Other work is abandoned. */
    return (interrupt_signal && work->given->action != ACTION_PLAY) ||
           outputs_finish(&work->outputs);
}

/* False only for a fault of the input. */
static bool perform(job *work, driver_fault *fault)
{
    static const char *const verbs[] = {
        [ACTION_RUN] = "running", [ACTION_RENDER] = "rendering", [ACTION_PLAY] = "playing"};
    msxbus *bus = work->machine.bus;
    limit_time(work);
    if (!outputs_open(&work->outputs, work->given, &work->machine, work->path, work->length)) {
        work->output_failed = true;
        return true;
    }
    progress_start(&work->progress, verbs[work->given->action], msxbus_tick_rate(bus),
                   work->length);
    if (!work->driver->run(work->program, bus, fault) && !interrupt_signal)
        return false;
    work->output_failed = !finish(work);
    return true;
}

static void free_job(job *work)
{
    outputs_free(&work->outputs);
    machine_free(&work->machine);
    if (work->program)
        work->driver->close(work->program);
    setup_free(&work->setup);
    input_close(work->source);
}

int job_run(const arguments *given, const char *path)
{
    job work = {given, path, STATUS_FINE, .setup = SETUP_DEFAULT,
                .print_stream = outputs_take_standard_output(given) ? stderr : stdout};
    driver_fault fault = {0};
    bool usable = load(&work, &fault) && (interrupt_signal || perform(&work, &fault));
    prepare_message(&work);
    /* A read or write that a signal cut short is not worth a message. */
    if (!usable && !interrupt_signal) {
        report(&work, fault.line, fault.cause.text);
        work.status = STATUS_UNUSABLE;
    } else if (work.output_failed && (!interrupt_signal || given->action == ACTION_PLAY)) {
        message("%s", work.outputs.error.text);
        work.status = STATUS_UNUSABLE;
    }
    free_job(&work);
    return work.status;
}
