#include "hosts/openmsx/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hosts/common/message.h"
#include "hosts/common/paths.h"
#include "msxbus/error.h"

#define PROGRAM "openmsx"
#define VERSION_PREFIX "openMSX "
/* From 19.0 the PSG that serves as the read latch no longer answers on every port. */
#define SUPPORTED_VERSION "18.0"
#define DEVICE "moonsound"

static bool cannot_start(int cause, msx_error *error)
{
    if (cause == ENOENT)
        return msxbus_fail(error,
                           "there is no " PROGRAM " on the PATH; install openMSX %s (on "
                           "Debian: apt install openmsx cbios)",
                           SUPPORTED_VERSION);
    return msxbus_fail(error, "cannot start " PROGRAM ": %s", strerror(cause));
}

/* Returns 0 or an errno value. */
static int spawn_version_query(int output, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    char *arguments[] = {PROGRAM, "-v", NULL};
    cause = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!cause)
        cause = posix_spawnp(child, PROGRAM, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* Reads to the end, so that the writer never meets a closed pipe. */
static void find_version(FILE *output, char *version, size_t size)
{
    char line[256];
    while (fgets(line, sizeof line, output)) {
        line[strcspn(line, "\r\n")] = '\0';
        if (!*version && !strncmp(line, VERSION_PREFIX, strlen(VERSION_PREFIX)))
            snprintf(version, size, "%s", line + strlen(VERSION_PREFIX));
    }
}

static bool ask_version(char *version, size_t size, msx_error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC))
        return cannot_start(errno, error);
    pid_t child = 0;
    int cause = spawn_version_query(ends[1], &child);
    close(ends[1]);
    FILE *output = fdopen(ends[0], "r");
    if (output) {
        find_version(output, version, size);
        fclose(output);
    } else {
        close(ends[0]);
    }
    if (cause)
        return cannot_start(cause, error);
    waitpid(child, NULL, 0);
    return true;
}

static bool check_version(msx_error *error)
{
    char version[256] = "";
    if (!ask_version(version, sizeof version, error))
        return false;
    if (!*version)
        return msxbus_fail(error, "`" PROGRAM " -v` gives no version; check that openMSX runs");
    if (strcmp(version, SUPPORTED_VERSION) != 0)
        return msxbus_fail(error,
                           "this is openMSX %s, and the cartridge works only in %s; put that "
                           "version first on the PATH",
                           version, SUPPORTED_VERSION);
    return true;
}

/* openMSX cannot open a -script with any other path unless the locale is a UTF-8 one. */
static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

/* Commands run after all scripts. This one runs the bridge's if that has not happened. */
#define ENSURE_BRIDGE                                                                              \
    "if {![namespace exists plugin_bridge] && [catch {source $env(MOONSOUND_BRIDGE_SCRIPT)}]} "    \
    "{puts stderr {moonsound: cannot run openmsx-bridge.tcl; install moonsound again}; exit 2}"

/* The parameters travel in the environment, where no character needs quoting. */
static void become_openmsx(char *script, const char *module, int argc, char **argv,
                           msx_error *error)
{
    /* The script comes first, so that the user's scripts find the cartridge there. */
    char *ours[] = {PROGRAM, "-command", (ENSURE_BRIDGE), "-script", script};
    size_t count = sizeof ours / sizeof *ours - (is_ascii(script) ? 0 : 2);
    char **arguments = calloc(count + (size_t)argc, sizeof *arguments);
    if (arguments && !setenv("MOONSOUND_BRIDGE_SCRIPT", script, 1) &&
        !setenv("MOONSOUND_BRIDGE_MODULE", module, 1) &&
        !setenv("MOONSOUND_BRIDGE_DEVICE", DEVICE, 1)) {
        memcpy(arguments, ours, count * sizeof *arguments);
        memcpy(arguments + count, argv + 1, (size_t)(argc - 1) * sizeof *arguments);
        execvp(PROGRAM, arguments);
    }
    cannot_start(errno, error);
    free(arguments);
}

int openmsx_command(int argc, char **argv)
{
    msx_error error;
    char *script = check_version(&error) ? paths_data("openmsx-bridge.tcl", &error) : NULL;
    char *module = script ? paths_module("openmsx-bridge", &error) : NULL;
    if (module)
        become_openmsx(script, module, argc, argv, &error);
    message("moonsound: %s", error.text);
    free(module);
    free(script);
    return STATUS_UNUSABLE;
}
