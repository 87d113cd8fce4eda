#include "hosts/cli/job.h"

#include "hosts/cli/console.h"
#include "hosts/cli/interrupt.h"
#include "hosts/cli/outputs.h"
#include "hosts/cli/ring_out.h"
#include "hosts/cli/terminal.h"
#include "hosts/common/message.h"

typedef struct job {
    const arguments *given;
    const char *path;
    console console;

    input *source;
    const driver *driver;
    driver_host host;
    void *program;
    bus_setup setup;
    machine machine;
    msx_ticks length;

    outputs outputs;
    bool output_failed;
    ring_out ear;
} job;

static void on_notice(void *context, const char *text)
{
    console_report(&((job *)context)->console, 0, text);
}

static bool on_sound(void *context, size_t device, const int16_t *frames, size_t count)
{
    job *work = context;
    ring_out_listen(&work->ear, frames, count);
    work->output_failed =
        work->output_failed || !outputs_write_sound(&work->outputs, device, frames, count);
    return !work->output_failed && work->host.proceed(work->host.context);
}

static bool load(job *work, driver_fault *fault)
{
    work->source = input_open(work->path, &fault->cause);
    work->driver = work->source ? driver_for(work->source, &fault->cause) : NULL;
    if (!work->driver)
        return false;
    work->host = console_host(&work->console);
    work->host.loops = work->given->loops;
    work->program = work->driver->open(work->source, &work->host, &work->setup, fault);
    const machine_hooks hooks = {work->given->action == ACTION_RUN ? NULL : work->given->tap, work,
                                 on_sound, on_notice};
    return work->program &&
           machine_build(&work->machine, &work->setup, work->path, work->given, &hooks, fault) &&
           work->driver->measure(work->program, msxbus_tick_rate(work->machine.bus), &work->length,
                                 fault);
}

static bool rings_out(const job *work)
{
    return work->driver->rings_out && work->given->action != ACTION_RUN;
}

static void limit_time(job *work)
{
    msxbus *bus = work->machine.bus;
    msx_ticks limit;
    if (rings_out(work))
        work->length = MSX_NEVER;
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
    if (work->output_failed || !outputs_end_recording(&work->outputs))
        return false;
    if (rings_out(work))
        ring_out_run(&work->ear, work->machine.bus);
    if (work->output_failed || !outputs_finish_sound(&work->outputs) ||
        !console_flush(&work->console, &work->outputs.error))
        return false;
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
    work->console.bus = bus;
    progress_start(&work->console.progress, verbs[work->given->action], msxbus_tick_rate(bus),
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
    job work = {given, path, .setup = SETUP_DEFAULT};
    work.console =
        (console){path, screen_on(outputs_take_standard_output(given) ? stderr : stdout),
                  .live = given->action == ACTION_PLAY, .has_keys = !given->takes_standard_input};
    driver_fault fault = {0};
    bool usable = load(&work, &fault) && (interrupt_signal || perform(&work, &fault));
    terminal_give_back();
    console_make_way(&work.console);
    int status = work.console.check_failed ? STATUS_CHECK_FAILED : STATUS_FINE;
    /* A read or write that a signal cut short is not worth a message. */
    if (!usable && !interrupt_signal) {
        console_report(&work.console, fault.line, fault.cause.text);
        status = STATUS_UNUSABLE;
    } else if (work.output_failed && (!interrupt_signal || given->action == ACTION_PLAY)) {
        message("%s", work.outputs.error.text);
        status = STATUS_UNUSABLE;
    }
    free_job(&work);
    return status;
}
