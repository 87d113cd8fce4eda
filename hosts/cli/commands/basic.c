/* moonsound basic: MSX-BASIC's Ok prompt, with live sound. */
#include <errno.h>
#include <inttypes.h>

#include "drivers/basic/basic.h"
#include "drivers/basic/text/program_file.h"
#include "hosts/cli/commands/commands.h"
#include "hosts/cli/playback.h"
#include "hosts/cli/terminal/keyboard.h"
#include "hosts/cli/terminal/line_input.h"
#include "hosts/common/devices/installed_devices.h"
#include "hosts/common/interrupt.h"
#include "util/error.h"

/* The sound card, or silence at its pace once it fails. A lost card must not lose the program. */
typedef struct forgiving_card {
    sound_stage stage;
    playback *file;
    sound_stage *output;
} forgiving_card;

typedef struct prompt {
    playback file;
    forgiving_card card;
    basic_files file_access;
    basic *interpreter;
    line_input lines;
    basic_program first; /* the next LOAD takes this instead of a file, while `has_first` */
    bool has_first;
    bool record_was_loaded; /* the file that --record would replace is a program */
} prompt;

/* --- LOAD and SAVE */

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
    prompt *self = context;
    const char *record = self->file.given->record;
    if (!self->has_first) {
        const char *path = path_for(name);
        self->record_was_loaded |= record && output_replaces_input(record, path);
        return read_program(path, program, error);
    }
    *program = self->first;
    self->first = (basic_program){0};
    self->has_first = false;
    return true;
}

static bool save(void *context, const char *name, const basic_program *program, bool as_text,
                 msx_error *error)
{
    const prompt *self = context;
    const char *record = self->file.given->record;
    const char *path = path_for(name);
    if (output_replaces_rom(path, &self->file.player.devices) ||
        (record && outputs_collide(path, record)))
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

/* --- The sound */

static bool go_silent(forgiving_card *self, msx_error *error)
{
    program_io_clear_for_message(&self->file->io);
    message("moonsound: %s; going on without sound", error->text);
    sound_output_close(self->output);
    const sound_setup setup = playback_sound_setup(self->file, SOUND_NONE);
    self->output = sound_output_open(&setup, error);
    return self->output != NULL;
}

static bool write_sound(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    forgiving_card *self = (forgiving_card *)stage;
    return self->output->write(self->output, frames, count, error) || go_silent(self, error);
}

static bool finish_sound(sound_stage *stage, msx_error *error)
{
    sound_stage *output = ((forgiving_card *)stage)->output;
    return output->finish(output, error);
}

static bool start_sound(prompt *self)
{
    playback *file = &self->file;
    sound_setup setup = playback_sound_setup(file, SOUND_CARD);
    setup.interactive = true;
    msx_error cause;
    self->card = (forgiving_card){
        {.write = write_sound, .finish = finish_sound}, file, sound_output_open(&setup, &cause)};
    if (!self->card.output && !go_silent(&self->card, &cause))
        return error_set(&file->error, "moonsound: %s", cause.text);
    return player_connect(&file->player, &self->card.stage);
}

/* --- The prompt */

static bool start(prompt *self, const arguments *given)
{
    playback *file = &self->file;
    msx_error *error = &file->error;
    self->has_first = given->file_count > 0;
    if (!playback_open(file, given, NULL, (player_host){.mode = PLAYER_LIVE}) ||
        (self->has_first && !read_program(given->files[0], &self->first, error)) ||
        !start_sound(self) ||
        (given->record && !(file->record = playback_record(file, given->record))))
        return false;
    msxbus *bus = file->player.devices.bus;
    self->file_access = (basic_files){self, load, save};
    self->interpreter = basic_create(&file->player.host.user, &self->file_access, bus);
    if (!self->interpreter)
        return error_set(error, "moonsound: out of memory");
    static const char load_first[] = "LOAD\"FILE\"";
    if (self->has_first)
        basic_enter(self->interpreter, load_first, sizeof load_first - 1);
    return line_input_open(&self->lines, bus, error) || error_prefix(error, "moonsound");
}

static void say(prompt *self, const char *text)
{
    program_io_print(&self->file.io, text, strlen(text));
}

/* Returns whether there was one. It may have cut a write short, which is no failure. */
static bool forget_ctrl_c(screen *text)
{
    if (!interrupt_forget_ctrl_c())
        return false;
    if (text->failure == EINTR)
        text->failure = 0;
    return true;
}

static void print_banner(prompt *self)
{
    const cartridge_set *devices = &self->file.player.devices;
    for (size_t i = 0; i < devices->count; i++) {
        const msx_plugin *plugin = devices->cartridges[i]->plugin;
        say(self, i ? " and " : "MSX-BASIC with ");
        say(self, plugin->title ? plugin->title : plugin->name);
    }
    say(self, ".\nCtrl-C stops a program, and Ctrl-D quits.\n");
}

static void take_lines(prompt *self)
{
    if (keyboard_is_terminal())
        print_banner(self);
    say(self, "Ok\n");
    while (program_io_proceed(&self->file.io) || forget_ctrl_c(&self->file.io.screen)) {
        size_t size;
        const char *text = line_input_read(&self->lines, &size);
        if (!text && interrupt_signal != SIGINT)
            return;
        if (text && basic_enter(self->interpreter, text, size))
            say(self, "Ok\n");
    }
}

/* A signal ends the prompt as it ends play, with a whole recording. */
static bool finish(prompt *self)
{
    playback *file = &self->file;
    bool was_stopped = interrupt_signal && interrupt_signal != SIGPIPE;
    if (self->lines.is_wide_text)
        return error_set(&file->error,
                         "standard input: these lines are in UTF-16 or UTF-32; save them as UTF-8");
    if (!was_stopped && !program_io_flush(&file->io, &file->error))
        return false;
    if (self->record_was_loaded)
        return output_refuse_input(file->given->record, &file->error);
    /* Only piped lines ring out, since they end long before their sound does. */
    return playback_commit(file) &&
           (keyboard_is_terminal() || interrupt_signal || player_finish(&file->player));
}

static int run_prompt(const arguments *given)
{
    prompt self = {0};
    interrupt_catch();
    bool started = start(&self, given);
    if (started)
        take_lines(&self);
    line_input_close(&self.lines);
    if (started)
        finish(&self);
    if (self.interpreter)
        basic_destroy(self.interpreter);
    program_clear(&self.first);
    self.file.io.check_failed = false; /* BASIC's errors do not change the exit status */
    if (interrupt_signal == SIGPIPE)
        *self.file.error.text = '\0';
    int status = playback_close(&self.file);
    sound_output_close(self.card.output);
    interrupt_forget_ctrl_c();
    return status;
}

const command basic_command = {
    .name = "basic",
    .operands = "[FILE]",
    .summary = "type MSX-BASIC at an Ok prompt, with live sound",
    .example = "fmtune.bas",
    .files = OPTIONAL_FILE,
    .run = run_prompt,
    .notes = "FILE is loaded; type RUN to start it. Ctrl-C stops a program, and Ctrl-D quits.",
};
