#include "hosts/openmsx/launcher/startup_script.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
#include "hosts/common/message.h"
#include "hosts/openmsx/environment.h"
#include "util/error.h"

/* openMSX runs its scripts in the order of their names, and the bridge needs the stock ones. */
#define SCRIPT "scripts/zz_moonsound.tcl"
/* The first line, by which every version knows the file as its own. */
#define MARK                                                                                       \
    "# Written by `moonsound openmsx --install`; `moonsound openmsx --uninstall` removes it.\n"

static const char opening[] = MARK "apply {{} {\n"
                                   "\t# `moonsound openmsx` brings its own cartridge.\n"
                                   "\tif {[info exists ::env(" BRIDGE_SCRIPT ")]} return\n"
                                   "\tforeach {name bytes} {\n";

static const char closing[] =
    "\t} {\n"
    "\t\tif {![info exists ::env($name)]} {set ::env($name) [encoding convertfrom $bytes]}\n"
    "\t}\n"
    "\tif {[file exists $::env(" BRIDGE_SCRIPT ")] && [file exists $::env(" BRIDGE_MODULE ")]} {\n"
    "\t\tuplevel #0 [list source $::env(" BRIDGE_SCRIPT ")]\n"
    "\t\treturn\n"
    "\t}\n"
    "\tset text \"moonsound: it has been moved or removed, so there is no cartridge; run\\\n"
    "\t\t`moonsound openmsx --install` again, or delete [info script]\"\n"
    "\tafter realtime 0 [list message [regsub -all {[[:cntrl:]]} $text ?] warning]\n"
    "}}\n";

/* The way that openMSX finds its user folder. */
static bool find_script(char path[PATH_MAX], msx_error *error)
{
    static const char *const places[][2] = {
        {"OPENMSX_USER_DATA", ""}, {"OPENMSX_HOME", "/share"}, {"HOME", "/.openMSX/share"}};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const char *folder = environment_value(places[i][0]);
        if (folder)
            return snprintf(path, PATH_MAX, "%s%s/" SCRIPT, folder, places[i][1]) < PATH_MAX ||
                   error_set(error, "%s is too long", places[i][0]);
    }
    return error_set(error, "cannot find openMSX's user folder; set HOME or OPENMSX_HOME");
}

static bool is_missing(const char *path)
{
    struct stat info;
    return lstat(path, &info) != 0 && (errno == ENOENT || errno == ENOTDIR);
}

static bool check_ours(const char *path, msx_error *error)
{
    struct stat info;
    char line[sizeof MARK] = "";
    if (lstat(path, &info) != 0 || S_ISREG(info.st_mode)) {
        FILE *file = fopen(path, "re");
        if (!file)
            return error_set(error, "%s: cannot read: %s", path, strerror(errno));
        if (!fgets(line, sizeof line, file))
            *line = '\0';
        fclose(file);
    }
    return strcmp(line, MARK) == 0 ||
           error_set(error, "%s: moonsound did not write this, and leaves it; move it away", path);
}

/* As a word in which no byte means anything to Tcl, in any locale. */
static void write_word(FILE *file, const char *text)
{
    for (; *text; text++) {
        bool plain = (*text >= 'a' && *text <= 'z') || (*text >= 'A' && *text <= 'Z') ||
                     strchr("0123456789/._-", *text);
        fprintf(file, plain ? "%c" : "\\%03o", (unsigned char)*text);
    }
}

static bool write_script(const char *path, const msx_option *variables, size_t count,
                         msx_error *error)
{
    output_file *script = output_file_open(path, error);
    if (!script)
        return false;
    FILE *file = output_file_stream(script);
    fputs(opening, file);
    for (size_t i = 0; i < count; i++) {
        if (!variables[i].value)
            continue;
        fprintf(file, "\t\t%s ", variables[i].key);
        write_word(file, variables[i].value);
        putc('\n', file);
    }
    fputs(closing, file);
    return output_file_commit(script, error);
}

bool startup_script_install(const msx_option *variables, size_t count, msx_error *error)
{
    char path[PATH_MAX] = "";
    if (!find_script(path, error) || (!is_missing(path) && !check_ours(path, error)))
        return false;
    new_folders folders;
    bool written =
        folders_make(&folders, path, 0777, error) && write_script(path, variables, count, error);
    folders_drop_empty(&folders);
    if (!written)
        return false;
    message_to(stdout, "openMSX now starts with the cartridge, by way of %s", path);
    return true;
}

bool startup_script_uninstall(msx_error *error)
{
    char path[PATH_MAX] = "";
    if (!find_script(path, error))
        return false;
    if (is_missing(path)) {
        message_to(stdout, "Nothing to remove: there is no %s", path);
        return true;
    }
    if (!check_ours(path, error))
        return false;
    if (unlink(path) != 0)
        return error_set(error, "%s: cannot remove: %s", path, strerror(errno));
    message_to(stdout, "Removed %s", path);
    return true;
}
