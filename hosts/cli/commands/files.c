#include "hosts/cli/commands/files.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "drivers/basic/text/program_file.h"
#include "hosts/cli/output/outputs.h"
#include "hosts/common/files/same_file.h"
#include "util/error.h"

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

basic_files prompt_files_for_basic(prompt_files *files)
{
    return (basic_files){files, load, save};
}

bool prompt_files_read_first(prompt_files *files, const char *path, msx_error *error)
{
    files->has_first = true;
    return read_program(path, &files->first, error);
}
