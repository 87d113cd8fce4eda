#include "hosts/openmsx/launcher/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hosts/common/files/paths.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "hosts/openmsx/environment.h"
#include "hosts/openmsx/launcher/launch_flags.h"
#include "hosts/openmsx/launcher/startup_script.h"
#include "util/error.h"

#define PROGRAM "openmsx"
#define VERSION_PREFIX "openMSX "
enum { OLDEST_VERSION = 18 };

static bool cannot_start(int cause, msx_error *error)
{
    if (cause == ENOENT)
        return error_set(error, "there is no " PROGRAM " on the PATH; install openMSX (on "
                                "Debian: apt install openmsx cbios)");
    return error_set(error, "cannot start " PROGRAM ": %s", strerror(cause));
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
        return error_set(error, "`" PROGRAM " -v` gives no version; check that openMSX runs");
    if (strtol(version, NULL, 10) < OLDEST_VERSION)
        return error_set(error,
                         "this is openMSX %s, and the cartridge needs %d.0 or later; put such a "
                         "version first on the PATH",
                         version, OLDEST_VERSION);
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
static bool set_environment(const msx_option *variables, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (variables[i].value ? setenv(variables[i].key, variables[i].value, 1)
                               : unsetenv(variables[i].key))
            return false;
    return true;
}

static void become_openmsx(char *script, const launch_flags *flags)
{
    /* The script comes first, so that the user's scripts find the cartridge there. */
    char *ours[] = {PROGRAM, "-command", (ENSURE_BRIDGE), "-script", script};
    size_t count = sizeof ours / sizeof *ours - (is_ascii(script) ? 0 : 2);
    char **arguments = calloc(count + flags->rest_count + 1, sizeof *arguments);
    if (!arguments)
        return;
    memcpy(arguments, ours, count * sizeof *arguments);
    memcpy(arguments + count, flags->rest, flags->rest_count * sizeof *arguments);
    execvp(PROGRAM, arguments);
    free(arguments);
}

static bool start_or_install(char *script, const char *module, const launch_flags *flags,
                             msx_error *error)
{
    enum { FIXED = 7 };
    msx_option variables[FIXED + LAUNCH_MAX_SETTINGS + 1] = {
        {BRIDGE_SCRIPT, script},
        {BRIDGE_MODULE, module},
        {BRIDGE_DEVICE, NULL},
        {BRIDGE_SRAM, NULL},
        {BRIDGE_ROM, NULL},
        {BRIDGE_RECORD, flags->record},
        {BRIDGE_OPTIONAL, flags->install ? "1" : NULL},
    };
    flag_variable names[LAUNCH_MAX_SETTINGS + 1];
    size_t count = FIXED;
    /* The one after the last is unset, which ends the list. */
    for (size_t i = 0; i <= flags->setting_count; i++) {
        names[i] = environment_flag_variable(i);
        variables[count++] =
            (msx_option){names[i].name, i < flags->setting_count ? flags->settings[i] : NULL};
    }
    if (flags->install) {
        interrupt_catch();
        return startup_script_install(variables, count, error);
    }
    if (set_environment(variables, count))
        become_openmsx(script, flags);
    return cannot_start(errno, error);
}

static bool carry_out(const launch_flags *flags, msx_error *error)
{
    if (flags->uninstall)
        return startup_script_uninstall(error);
    char *script = check_version(error) ? paths_data("openmsx-bridge.tcl", error) : NULL;
    char *module = script ? paths_module("openmsx-bridge", error) : NULL;
    bool done = module && start_or_install(script, module, flags, error);
    free(module);
    free(script);
    return done;
}

int openmsx_command(int argc, char **argv)
{
    msx_error error;
    launch_flags flags;
    bool done = launch_flags_parse(argc, argv, &flags, &error) && carry_out(&flags, &error);
    interrupt_pass_on();
    if (!done)
        message("moonsound: %s", error.text);
    launch_flags_free(&flags);
    return done ? STATUS_FINE : STATUS_UNUSABLE;
}
