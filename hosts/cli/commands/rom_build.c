#include "hosts/cli/commands/rom_build.h"

#include <stdlib.h>
#include <unistd.h>

#include "hosts/cli/terminal/progress.h"
#include "hosts/common/files/module.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
#include "hosts/common/files/same_file.h"
#include "hosts/common/interrupt.h"
#include "roms-manifest/free/builder.h"
#include "util/error.h"

static free_rom_builder *load_builder(msx_error *error)
{
    msx_error cause;
    void *entry = module_symbol("rom-builder", FREE_ROM_ENTRY_NAME, &cause);
    if (!entry)
        error_set(error, "moonsound: %s", cause.text);
    return (free_rom_builder *)entry;
}

static bool show_progress(void *meter, unsigned done, unsigned total)
{
    progress_count(meter, done, total);
    return !interrupt_signal;
}

static bool write_image(output_file *file, free_rom_builder *build, const char *soundfont,
                        msx_error *error)
{
    if (isatty(fileno(output_file_stream(file))))
        return error_set(error, "moonsound: a ROM is not for a terminal; name a file with -o");
    uint8_t *image = allocate_zeroed(FREE_ROM_SIZE, error);
    progress meter = {0};
    progress_start(&meter, "building tone", 1, MSX_NEVER);
    const free_rom_job job = {soundfont, &meter, show_progress};
    bool built = image && build(&job, image, error) && !interrupt_signal;
    progress_erase(&meter);
    if (built)
        output_file_write(file, image, FREE_ROM_SIZE);
    free(image);
    return built;
}

static bool write_file(const char *output, free_rom_builder *build, const char *soundfont,
                       msx_error *error)
{
    output_file *file = output_file_open(output, error);
    if (!file)
        return false;
    if (write_image(file, build, soundfont, error))
        return output_file_commit(file, error);
    output_file_discard(file);
    return false;
}

bool rom_build(const char *output, const char *soundfont, msx_error *error)
{
    const char *source = soundfont ? soundfont : paths_soundfont();
    if (output_replaces_input(output, source))
        return error_set(error, "%s: this is the SoundFont; name another file with -o", output);
    free_rom_builder *build = load_builder(error);
    if (!build)
        return false;
    if (!soundfont && access(source, F_OK) != 0)
        return error_set(error,
                         "%s: the default SoundFont is not installed; install "
                         "fluid-soundfont-gm, or name another with --soundfont",
                         source);
    interrupt_catch();
    return write_file(output, build, source, error);
}
