#include "hosts/common/files/paths.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "msxbus/msx_plugin.h"
#include "roms-manifest/places.h"
#include "util/error.h"
#include "util/short_text.h"

static const struct {
    const char *module, *part, *libraries, *packages;
} parts[] = {
    {"sdl-output", "live sound", "SDL 2", "libsdl2-dev"},
    {"sndfile-output", "WAV and FLAC output", "libsndfile", "libsndfile1-dev"},
    {"soxr-resampler", "rate conversion", "soxr", "libsoxr-dev"},
    {"libedit-editor", "the BASIC prompt's line editor", "libedit", "libedit-dev"},
    {"openmsx-bridge", "the openMSX bridge", "Tcl and soxr", "tcl8.6-dev, libsoxr-dev"},
    {"rom-builder", "'rom build'", "FluidSynth, soxr and KISS FFT",
     "libfluidsynth-dev, libsoxr-dev, libkissfft-dev"},
};

/* Says what a missing module does and needs. For any other name, the error stays as it is. */
static void optional_part_explain(const char *module, msx_error *error)
{
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (strcmp(module, parts[i].module) == 0)
            error_set(error, "this build was made without %s, which needs %s (on Debian: %s)",
                      parts[i].part, parts[i].libraries, parts[i].packages);
}

/* Only a build tree has this file. */
#define BUILD_MARK "msxbus/libmsxbus.la"

enum { MAX_NAME = 64 };

typedef struct file_kind {
    const char *what, *suffix;
    const char *built;     /* its folder in the build tree */
    const char *installed; /* its folder as configured */
    const char *variable;  /* lists folders that come first; may be NULL */
    bool users_choose;     /* so an error lists what there is */
} file_kind;

/* The program or module that this code is linked into. */
typedef struct origin {
    char folder[PATH_MAX];
    const char *configured; /* where configure meant it to be */
    uid_t owner;
} origin;

typedef struct lookup {
    const char *suffix;
    short_text *choice; /* NULL, or gets the names that the folders have, each after a comma */
    char file[MAX_NAME + 8];
    char tried[300];
    char *found;
} lookup;

static bool go_up(char *path)
{
    char *slash = strrchr(path, '/');
    if (slash)
        *slash = '\0';
    return slash != NULL;
}

static bool find_origin(origin *self)
{
    static const char anchor = 0;
    Dl_info info;
    struct link_map *object = NULL;
    bool in_module = dladdr1(&anchor, &info, (void **)&object, RTLD_DL_LINKMAP) && *object->l_name;
    self->configured = in_module ? MODULEDIR : BINDIR;
    struct stat status;
    if (!realpath(in_module ? object->l_name : "/proc/self/exe", self->folder) ||
        stat(self->folder, &status) != 0)
        return false;
    self->owner = status.st_uid;
    return go_up(self->folder);
}

/* Steps over slashes to the next part of a path, and returns its length. */
static size_t next_part(const char **path)
{
    *path += strspn(*path, "/");
    return strcspn(*path, "/");
}

/* Goes from where we really are the way that leads from our configured folder to `to`. */
static bool relocate(char folder[PATH_MAX], const origin *self, const char *to)
{
    const char *from = self->configured;
    size_t length;
    while ((length = next_part(&from)) == next_part(&to) && length && !strncmp(from, to, length)) {
        from += length;
        to += length;
    }
    memcpy(folder, self->folder, PATH_MAX);
    for (; (length = next_part(&from)) != 0; from += length)
        go_up(folder);
    size_t used = strlen(folder);
    return (size_t)snprintf(folder + used, PATH_MAX - used, "/%s", to) < PATH_MAX - used;
}

/* The owner is compared because anyone could put the mark in a folder above us, such as /tmp. */
static bool is_build_root(const char *folder, const origin *self)
{
    char mark[PATH_MAX];
    struct stat status;
    return snprintf(mark, sizeof mark, "%s/" BUILD_MARK, folder) < PATH_MAX &&
           lstat(mark, &status) == 0 && status.st_uid == self->owner;
}

static bool find_build_root(char root[PATH_MAX], const origin *self)
{
    memcpy(root, self->folder, PATH_MAX);
    while (!is_build_root(root, self))
        if (!go_up(root))
            return false;
    /* A prefix may lie within a build tree, and a build tree within a prefix. */
    if (strcmp(root, self->folder) == 0 || strstr(self->folder + strlen(root), "/.libs"))
        return true;
    char data[PATH_MAX];
    return !relocate(data, self, PKGDATADIR) || access(data, F_OK) != 0;
}

static void list_folder(const lookup *wanted, const char *folder)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *file = entries[i]->d_name, *dot = strrchr(file, '.');
        char name[MAX_NAME + 4], all[sizeof wanted->choice->text + 1];
        if (dot && dot > file && dot - file <= MAX_NAME && strcmp(dot, wanted->suffix) == 0) {
            snprintf(name, sizeof name, " %.*s,", (int)(dot - file), file);
            snprintf(all, sizeof all, "%s,", wanted->choice->text);
            if (!strstr(all, name))
                short_text_add(wanted->choice, ", %.*s", (int)(dot - file), file);
        }
        free(entries[i]);
    }
    if (count >= 0)
        free((void *)entries);
}

static bool try_folder(void *context, const char *folder)
{
    lookup *wanted = context;
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", folder, wanted->file) < PATH_MAX)
        wanted->found = realpath(path, NULL);
    if (!wanted->found && wanted->choice)
        list_folder(wanted, folder);
    size_t used = strlen(wanted->tried);
    snprintf(wanted->tried + used, sizeof wanted->tried - used, "%s%s", used ? ", " : "", folder);
    return wanted->found != NULL;
}

static bool try_own_folders(lookup *wanted, const file_kind *kind)
{
    origin self;
    char root[PATH_MAX];
    char folder[PATH_MAX];
    if (!find_origin(&self))
        return try_folder(wanted, kind->installed);
    if (find_build_root(root, &self))
        return snprintf(folder, sizeof folder, "%s/%s", root, kind->built) < PATH_MAX &&
               try_folder(wanted, folder);
    if (relocate(folder, &self, kind->installed) && try_folder(wanted, folder))
        return true;
    return strcmp(folder, kind->installed) != 0 && try_folder(wanted, kind->installed);
}

static bool is_plain_name(const char *name)
{
    size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.");
    return length > 0 && length <= MAX_NAME && !name[length] && *name != '.';
}

static char *find(const file_kind *kind, const char *name, msx_error *error)
{
    if (!is_plain_name(name)) {
        error_set(error, "'%.*s' is not the name of a %s: use letters, digits, '-' and '_'",
                  MAX_NAME, name, kind->what);
        return NULL;
    }
    short_text choice = {""};
    lookup wanted = {kind->suffix, .choice = kind->users_choose ? &choice : NULL};
    snprintf(wanted.file, sizeof wanted.file, "%s%s", name, kind->suffix);
    const char *first = kind->variable ? getenv(kind->variable) : NULL;
    if (!path_list_visit(first, try_folder, &wanted) && !try_own_folders(&wanted, kind))
        error_set(error, "unknown %s '%s': there is no %s in %s", kind->what, name, wanted.file,
                  wanted.tried);
    if (!wanted.found && *choice.text)
        error_append(error, "; choose from%s", choice.text + 1);
    return wanted.found;
}

char *paths_plugin(const char *name, msx_error *error)
{
    return find(
        &(file_kind){"device", ".so", "plugin/.libs", PLUGINDIR, "MOONSOUND_PLUGIN_PATH", true},
        name, error);
}

char *paths_module(const char *name, msx_error *error)
{
    char *path =
        find(&(file_kind){"module", ".so", "modules/.libs", MODULEDIR, NULL, false}, name, error);
    if (!path)
        optional_part_explain(name, error);
    return path;
}

static const file_kind data_file = {"data file", "", "data", PKGDATADIR, NULL, false};

char *paths_data(const char *name, msx_error *error)
{
    return find(&data_file, name, error);
}

char *paths_data_folder(void)
{
    lookup wanted = {.file = "."};
    try_own_folders(&wanted, &data_file);
    return wanted.found;
}

const char *paths_soundfont(void)
{
    return SOUNDFONT;
}

char *paths_absolute(const char *name, msx_error *error)
{
    char folder[PATH_MAX] = "", *path = NULL;
    if ((*name == '/' || getcwd(folder, sizeof folder)) &&
        asprintf(&path, "%s%s%s", folder, *folder ? "/" : "", name) >= 0)
        return path;
    error_set(error, "%s: cannot find its folder: %s", name, strerror(errno));
    return NULL;
}

/* The loader's words for that do not mention memory. */
static bool hit_memory_limit(const char *cause)
{
    struct rlimit limit;
    return (strstr(cause, "failed to map") || strstr(cause, "cannot map")) &&
           getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

void *module_symbol(const char *name, const char *symbol, msx_error *error)
{
    char *path = paths_module(name, error);
    if (!path)
        return NULL;
    void *module = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    free(path);
    void *found = module ? dlsym(module, symbol) : NULL;
    const char *cause = found ? NULL : dlerror();
    if (cause)
        error_set(error, "cannot load the module %s: %s", name,
                  hit_memory_limit(cause) ? "out of memory" : cause);
    return found;
}
