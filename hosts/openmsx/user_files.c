#include "hosts/openmsx/user_files.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/common/files/same_file.h"
#include "util/error.h"

char *user_files_absolute(const char *name, msx_error *error)
{
    char folder[PATH_MAX] = "", *path = NULL;
    if ((*name == '/' || getcwd(folder, sizeof folder)) &&
        asprintf(&path, "%s%s%s", folder, *folder ? "/" : "", name) >= 0)
        return path;
    error_set(error, "%s: cannot find its folder: %s", name, strerror(errno));
    return NULL;
}

/* A pipe would stall the emulator, and standard output carries openMSX's own text. */
static bool can_take_recording(const char *name, const rack *devices, msx_error *error)
{
    struct stat info;
    if (strcmp(name, "-") == 0 || (stat(name, &info) == 0 && !S_ISREG(info.st_mode)))
        return error_set(error, "%s: in openMSX a recording needs a plain file", name);
    for (size_t i = 0; i < devices->count; i++)
        if (cartridge_rom_is_replaced_by(devices->cartridges[i], name))
            return output_refuse_input(name, error);
    return true;
}

static void ask_to_quit(int number)
{
    (void)number;
    raise(SIGTERM);
}

/* openMSX ends in good order on SIGINT and SIGTERM, but these two would kill it in mid-file. */
static void soften_signals(void)
{
    struct sigaction before;
    if (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
        sigaction(SIGHUP, &(struct sigaction){.sa_handler = ask_to_quit}, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

output_file *user_files_open_recording(const char *name, const rack *devices, char **path,
                                       msx_error *error)
{
    *path = can_take_recording(name, devices, error) ? user_files_absolute(name, error) : NULL;
    if (!*path)
        return NULL;
    soften_signals();
    return output_file_open(*path, error);
}
