#include "hosts/cli/commands/basic.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "drivers/basic/basic.h"
#include "drivers/basic/text/program_file.h"
#include "hosts/cli/output/outputs.h"
#include "hosts/cli/terminal/keyboard.h"
#include "hosts/cli/terminal/line_input.h"
#include "hosts/cli/terminal/program_io.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "hosts/player/machine.h"
#include "hosts/player/ring_out.h"
#include "util/error.h"

/* --- LOAD and SAVE */

typedef struct prompt_files {
    /* SAVE spares the machine's ROMs, and the recording if there is one. */
    const machine *machine;
    const char *record;
    bool record_was_loaded; /* the file that it would replace is a program */
    /* The next LOAD takes this instead of a file, while `has_first`. */
    basic_program first;
    bool has_first;
} prompt_files;

static bool read_program(const char *path, basic_program *program, msx_error *error)
{
    driver_fault fault = {0};
    basic_error unused;
    input *source = input_open(path, &fault.cause);
    bool whole = source && program_read(source, program, &unused, &fault);
    input_close(source);
    if (whole)
        return true;
    if (fault.line > 0)
        return error_set(error, "%s:%" PRIu64 ": %s", path, fault.line, fault.cause.text);
    return error_set(error, "%s: %s", path, fault.cause.text);
}

/* In BASIC, "-" is a name like any other. */
static const char *path_for(const char *name)
{
    return strcmp(name, "-") == 0 ? "./-" : name;
}

static bool load(void *context, const char *name, basic_program *program, msx_error *error)
{
    prompt_files *files = context;
    if (!files->has_first) {
        const char *path = path_for(name);
        files->record_was_loaded |= files->record && output_replaces_input(files->record, path);
        return read_program(path, program, error);
    }
    *program = files->first;
    files->first = (basic_program){0};
    files->has_first = false;
    return true;
}

static bool save(void *context, const char *name, const basic_program *program, bool as_text,
                 msx_error *error)
{
    const prompt_files *files = context;
    const char *path = path_for(name);
    if (output_replaces_rom(path, files->machine) ||
        (files->record && outputs_collide(path, files->record)))
        return error_set(error, "%s: this is the ROM or the recording; choose another name", path);
    if (output_replaces_input(path, "-"))
        return output_refuse_input(path, error);
    output_file *file = output_file_open(path, error);
    if (!file)
        return false;
    if (program_write(program, as_text, output_file_stream(file)))
        return output_file_commit(file, error);
    error_set(error, "%s: cannot write: %s", path, strerror(errno));
    output_file_discard(file);
    return false;
}

static basic_files prompt_files_for_basic(prompt_files *files)
{
    return (basic_files){files, load, save};
}

/* Reads `first`, which the caller clears in any case. "-" is standard input. */
static bool prompt_files_read_first(prompt_files *files, const char *path, msx_error *error)
{
    files->has_first = true;
    return read_program(path, &files->first, error);
}

/* --- The prompt */

typedef struct prompt {
    const arguments *given;
    program_io io;
    driver_host host;
    prompt_files files;
    basic_files file_access;
    bus_setup setup;
    machine machine;
    outputs outputs;
    ring_out ear;
    basic *interpreter;
    line_input lines;
} prompt;

static void on_notice(void *context, const char *text)
{
    program_io_report(&((prompt *)context)->io, 0, text);
}

/* Neither Ctrl-C nor a lost sound card may stop the bus, and take the typed program with it. */
static bool on_sound(void *context, size_t source, const int16_t *frames, size_t count)
{
    prompt *self = context;
    ring_out_listen(&self->ear, source, frames, count);
    if (outputs_write_sound(&self->outputs, source, frames, count))
        return true;
    program_io_clear_for_message(&self->io);
    return outputs_go_silent(&self->outputs);
}

static bool build_machine(prompt *self, const char *path, msx_error *error)
{
    const machine_hooks hooks = {self->given->tap, self, on_sound, on_notice};
    driver_fault fault = {0};
    if (!machine_build(&self->machine, &self->setup, path, self->given, &hooks, &fault))
        return error_set(error, "moonsound: %s", fault.cause.text);
    self->io.bus = self->machine.bus;
    return true;
}

static bool start(prompt *self, msx_error *error)
{
    const char *path = self->given->file_count > 0 ? self->given->files[0] : "-";
    if ((self->given->file_count > 0 && !prompt_files_read_first(&self->files, path, error)) ||
        !build_machine(self, path, error) ||
        !outputs_open(&self->outputs, self->given, &self->machine, MSX_NEVER))
        return false;
    self->interpreter = basic_create(&self->host, &self->file_access, self->machine.bus);
    if (!self->interpreter)
        return error_set(error, "moonsound: out of memory");
    static const char load_first[] = "LOAD\"FILE\"";
    if (self->files.has_first)
        basic_enter(self->interpreter, load_first, sizeof load_first - 1);
    msx_error cause;
    return line_input_open(&self->lines, self->machine.bus, &cause) ||
           error_set(error, "moonsound: %s", cause.text);
}

static void say(prompt *self, const char *text)
{
    self->host.print(self->host.context, text, strlen(text));
}

/* Whether there was one. It may have cut a write short, which is no failure. */
static bool forget_ctrl_c(prompt *self)
{
    if (interrupt_signal != SIGINT)
        return false;
    interrupt_signal = 0;
    if (self->io.screen.failure == EINTR)
        self->io.screen.failure = 0;
    return true;
}

static void print_banner(prompt *self)
{
    for (size_t i = 0; i < self->machine.count; i++) {
        const msx_plugin *plugin = msxbus_device_plugin(msxbus_device_at(self->machine.bus, i));
        say(self, i ? " and " : "MSX-BASIC with ");
        say(self, plugin->title ? plugin->title : plugin->name);
    }
    say(self, ".\nCtrl-C stops a program, and Ctrl-D quits.\n");
}

static void converse(prompt *self)
{
    if (keyboard_is_terminal())
        print_banner(self);
    say(self, "Ok\n");
    while (self->host.proceed(self->host.context) || forget_ctrl_c(self)) {
        size_t size;
        const char *text = line_input_read(&self->lines, &size);
        if (!text && interrupt_signal != SIGINT)
            return;
        if (text && basic_enter(self->interpreter, text, size))
            say(self, "Ok\n");
    }
}

/* A signal ends the prompt as it ends play, with a whole recording. */
static bool finish_recording(prompt *self, msx_error *error)
{
    bool was_stopped = interrupt_signal && interrupt_signal != SIGPIPE;
    if (!was_stopped && !program_io_flush(&self->io, error))
        return false;
    if (self->files.record_was_loaded)
        return output_refuse_input(self->given->record, error);
    return outputs_end_recording(&self->outputs) && outputs_finish(&self->outputs);
}

/* Whoever types has heard enough. Piped lines end long before their sound does. */
static bool finish(prompt *self, msx_error *error)
{
    if (self->lines.is_wide_text)
        return error_set(error,
                         "standard input: these lines are in UTF-16 or UTF-32; save them as UTF-8");
    if (!finish_recording(self, error))
        return false;
    if (keyboard_is_terminal() || interrupt_signal)
        return true;
    ring_out_run(&self->ear, self->machine.bus);
    return outputs_finish_sound(&self->outputs);
}

int prompt_run(const arguments *given)
{
    prompt self = {given, .setup = SETUP_DEFAULT, .files = {&self.machine, given->record}};
    self.io =
        (program_io){"moonsound", screen_on(outputs_take_standard_output(given) ? stderr : stdout),
                     .live = true, .has_keys = true};
    self.host = program_io_host(&self.io);
    self.file_access = prompt_files_for_basic(&self.files);

    msx_error *error = &self.outputs.error;
    bool started = start(&self, error);
    if (started)
        converse(&self);
    line_input_close(&self.lines);
    bool fine = started && finish(&self, error);
    if (!fine && interrupt_signal != SIGPIPE)
        message("%s", error->text);

    if (self.interpreter)
        basic_destroy(self.interpreter);
    program_clear(&self.files.first);
    outputs_free(&self.outputs);
    machine_free(&self.machine);
    setup_free(&self.setup);
    return fine ? STATUS_FINE : STATUS_UNUSABLE;
}
