#include "hosts/cli/job.h"

#include "drivers/basic/basic.h"
#include "hosts/cli/explain.h"
#include "hosts/cli/output/outputs.h"
#include "hosts/cli/terminal/keyboard.h"
#include "hosts/cli/terminal/program_io.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "hosts/player/checker.h"
#include "hosts/player/muting.h"
#include "hosts/player/ring_out.h"
#include "input/limits.h"
#include "util/error.h"

enum { SECONDS_PER_HOUR = 3600 };

typedef struct job {
    program_io io; /* first, so that the context of the driver's host is the job too */
    const arguments *given;
    const char *path;

    input *source;
    const driver *driver;
    driver_host host;
    void *program;
    bus_setup setup;
    machine machine;
    msx_ticks length;
    unsigned most_hours; /* 0 for no limit */

    outputs outputs;
    bool output_failed;
    ring_out ear;
    checker checker;
} job;

static void on_notice(void *context, const char *text)
{
    program_io_report(&((job *)context)->io, 0, text);
}

static void on_warning(void *context, const msx_warning *warning)
{
    job *work = context;
    if (work->checker.bus)
        checker_warn(&work->checker, warning);
}

/* An endless program would never come to the end of a recording that has failed. */
static bool on_proceed(void *context)
{
    job *work = context;
    return program_io_proceed(&work->io) && !recording_has_failed(&work->outputs.record) &&
           !recording_has_failed(&work->outputs.rendered_log);
}

static void on_pause(void *context, bool paused)
{
    sound_chain_pause(&((job *)context)->outputs.sound, paused);
}

/* False when the listener has had enough of this file. */
static bool update_display(job *work)
{
    const program_io *io = &work->io;
    /* What is typed may be meant for a later INPUT. */
    bool keys_are_free = io->has_keys && work->driver != &basic_driver;
    meters_request request = meters_update(
        io->display, !(io->screen.line_open && io->screen.is_terminal), keys_are_free);
    if (request == METERS_QUIT)
        interrupt_signal = SIGINT;
    return request == METERS_GO_ON;
}

static bool passes_limit(const job *work, msx_ticks time)
{
    return work->most_hours &&
           time > msxbus_tick_rate(work->machine.bus) * SECONDS_PER_HOUR * work->most_hours;
}

static bool has_run_too_long(const job *work)
{
    return passes_limit(work, msxbus_now(work->machine.bus));
}

static bool on_sound(void *context, size_t source, const int16_t *frames, size_t count)
{
    job *work = context;
    ring_out_listen(&work->ear, source, frames, count);
    work->output_failed =
        work->output_failed || !outputs_write_sound(&work->outputs, source, frames, count);
    return !work->output_failed && !has_run_too_long(work) && update_display(work) &&
           on_proceed(work);
}

static bool wants_warnings(const arguments *given)
{
    return given->action == ACTION_CHECK || arguments_want_timeline(given);
}

static bool load(job *work, driver_fault *fault)
{
    work->source = input_open(work->path, &fault->cause);
    work->driver = work->source ? driver_for(work->source, &fault->cause) : NULL;
    if (!work->driver)
        return false;
    work->host = program_io_host(&work->io);
    work->host.proceed = on_proceed;
    work->host.loops = work->given->loops;
    work->host.warn = wants_warnings(work->given) ? on_warning : NULL;
    work->program = work->driver->open(work->source, &work->host, &work->setup, fault);
    const machine_hooks hooks = {arguments_want_sound(work->given) ? work->given->tap : NULL, work,
                                 on_sound, on_notice};
    return work->program &&
           machine_build(&work->machine, &work->setup, work->path, work->given, &hooks, fault) &&
           work->driver->measure(work->program, msxbus_tick_rate(work->machine.bus), &work->length,
                                 fault);
}

static bool rings_out(const job *work)
{
    return work->driver->rings_out && arguments_want_sound(work->given);
}

/* Only work that grows with emulated time has a limit. What plays is for the listener to stop. */
static unsigned most_hours(const job *work)
{
    const arguments *given = work->given;
    if (given->has_seconds || given->action == ACTION_PLAY)
        return 0;
    if (given->action != ACTION_RENDER)
        return work->driver->is_log ? LIMIT_HOURS : 0;
    return work->driver == &basic_driver ? LIMIT_LISTING_HOURS : LIMIT_HOURS;
}

static bool refuse_length(const job *work, driver_fault *fault)
{
    fault->line = 0;
    return error_set(&fault->cause,
                     "it lasts more than %u hour%s; give --seconds to say how much of it is wanted",
                     work->most_hours, work->most_hours == 1 ? "" : "s");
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
        !program_io_flush(&work->io, &work->outputs.error))
        return false;
    /* Stopping is how play normally ends, so its recording is whole. Other work is abandoned. */
    return (interrupt_signal && work->given->action != ACTION_PLAY) ||
           outputs_finish(&work->outputs);
}

static void start_display(job *work)
{
    static const char *const verbs[] = {[ACTION_RUN] = "running",
                                        [ACTION_CHECK] = "checking",
                                        [ACTION_RENDER] = "rendering",
                                        [ACTION_PLAY] = "playing"};
    msxbus *bus = work->machine.bus;
    work->io.bus = bus;
    if (work->given->action == ACTION_PLAY)
        work->io.display =
            meters_open(&(meters_setup){bus, stderr, machine_title(&work->machine), work->length,
                                        SOUND_CARD_QUEUE_MS, on_pause, work});
    if (!work->io.display)
        progress_start(&work->io.progress, verbs[work->given->action], msxbus_tick_rate(bus),
                       work->length);
    if (work->given->explain)
        msxbus_add_observer(bus, explain_event, &work->io);
}

/* False only for a fault of the input. */
static bool perform(job *work, driver_fault *fault)
{
    msxbus *bus = work->machine.bus;
    /* With no outputs open, it replaces no earlier file. */
    if (work->driver->is_refused && work->driver->is_refused(work->program))
        return work->driver->run(work->program, bus, fault);
    work->most_hours = most_hours(work);
    if (work->length != MSX_NEVER && passes_limit(work, work->length))
        return refuse_length(work, fault);
    limit_time(work);
    if (!outputs_open(&work->outputs, work->given, &work->machine, work->length)) {
        work->output_failed = true;
        return true;
    }
    start_display(work);
    if (wants_warnings(work->given)) {
        work->checker = (checker){&work->given->allowed, work->driver, work->program, bus,
                                  .chart = work->outputs.chart};
        checker_start(&work->checker);
    }
    bool usable = work->driver->run(work->program, bus, fault) || interrupt_signal;
    checker_stop(&work->checker);
    if (usable && has_run_too_long(work))
        return refuse_length(work, fault);
    work->most_hours = 0; /* the last notes may ring out */
    if (usable)
        work->output_failed = !finish(work);
    return usable;
}

/* Voices and tags can only be judged once the devices are known. */
static bool apply_names(job *work)
{
    msx_error error;
    if (checker_knows_tags(&work->given->allowed, work->machine.bus, &error) &&
        muting_apply(&work->machine, work->given, &error))
        return true;
    message("moonsound: %s", error.text);
    return false;
}

static void free_job(job *work)
{
    meters_close(work->io.display);
    outputs_free(&work->outputs);
    machine_free(&work->machine);
    if (work->program)
        work->driver->close(work->program);
    setup_free(&work->setup);
    input_close(work->source);
}

int job_run(const arguments *given, const char *path, bool *misused)
{
    job work = {.given = given, .path = path, .setup = SETUP_DEFAULT};
    work.io = (program_io){path, screen_on(outputs_take_standard_output(given) ? stderr : stdout),
                           .live = given->action == ACTION_PLAY,
                           .has_keys = !given->takes_standard_input};
    driver_fault fault = {0};
    bool usable = load(&work, &fault);
    *misused = usable && !apply_names(&work);
    if (usable && !*misused && !interrupt_signal)
        usable = perform(&work, &fault);
    terminal_give_back();
    program_io_clear_for_message(&work.io);
    bool warned = given->action == ACTION_CHECK && work.checker.log.count > 0;
    if (warned)
        checker_print(&work.checker, program_io_file_name(&work.io));
    int status = work.io.check_failed || warned ? STATUS_CHECK_FAILED : STATUS_FINE;
    /* A read or write that a signal cut short is not worth a message. */
    if (!usable && !interrupt_signal) {
        program_io_report(&work.io, fault.line, fault.cause.text);
        status = STATUS_UNUSABLE;
    } else if (work.output_failed && (!interrupt_signal || given->action == ACTION_PLAY)) {
        message("%s", work.outputs.error.text);
        status = STATUS_UNUSABLE;
    }
    free_job(&work);
    return *misused ? STATUS_UNUSABLE : status;
}
