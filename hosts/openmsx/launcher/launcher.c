#include "hosts/openmsx/launcher/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hosts/common/devices/installed_devices.h"
#include "hosts/common/files/output_file.h"
#include "hosts/common/files/paths.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "hosts/common/recording.h"
#include "hosts/openmsx/environment.h"
#include "hosts/openmsx/launcher/startup_script.h"
#include "hosts/player/device_flags.h"
#include "util/error.h"

/* --- The flags */

enum { LAUNCH_MAX_SETTINGS = MSXBUS_MAX_DEVICES * (1 + SETUP_MAX_OPTIONS) };

/* The flags as the bridge gets them. All paths are absolute. */
typedef struct bridge_settings {
    char *settings[LAUNCH_MAX_SETTINGS]; /* values for BRIDGE_FLAG */
    size_t setting_count;
    char *record; /* NULL if not given */
} bridge_settings;

static bool has_values(const launch_request *request)
{
    return request->record || request->devices->device_count || request->devices->option_count;
}

static bool check_combination(const launch_request *request, msx_error *error)
{
    if (request->uninstall && (request->install || has_values(request) || request->rest_count))
        return error_set(error, "--uninstall takes no other argument");
    if (request->install && (request->record || request->rest_count))
        return error_set(error, "--install takes only --device, --option, --sram and --rom");
    for (size_t i = 0; request->record && i < request->rest_count; i++)
        if (output_replaces_input(request->record, request->rest[i]))
            return output_refuse_input(request->record, error);
    return true;
}

static bool try_recording(const char *name, const cartridge_set *devices, bridge_settings *flags,
                          msx_error *error)
{
    recording *trial = recording_start_in_emulator(name, devices, error);
    flags->record = trial ? paths_absolute(name, error) : NULL;
    recording_free(trial);
    return flags->record != NULL;
}

/* `length` is what asprintf said of the next one. */
static bool count_setting(bridge_settings *flags, int length, msx_error *error)
{
    flags->setting_count += length >= 0;
    return length >= 0 || error_set(error, "out of memory");
}

static bool add_settings(bridge_settings *flags, const setup_device *device,
                         const msx_plugin *plugin, msx_error *error)
{
    char **next = &flags->settings[flags->setting_count];
    bool good = count_setting(flags, asprintf(next++, "device %s", device_name(device)), error);
    for (size_t i = 0; good && i < device->option_count; i++) {
        const setup_option *option = &device->options[i];
        bool is_file = plugin_has_rom(plugin, option->key);
        char *path = is_file ? paths_absolute(option->value, error) : NULL;
        const char *value = is_file ? path : option->value;
        good = value &&
               count_setting(flags, asprintf(next++, "option %s=%s", option->key, value), error);
        free(path);
    }
    return good;
}

/* A bad value is found here, on cartridges like the bridge's, before openMSX starts. */
static bool try_values(const launch_request *request, bridge_settings *flags, msx_error *error)
{
    cartridge_set devices = {0};
    bus_setup setup = SETUP_DEFAULT;
    driver_fault fault = {0};
    const cartridge_set_request wanted = {&installed_devices, .flags = request->devices};
    bool good = (cartridge_set_build(&devices, &setup, &wanted, &fault) ||
                 error_set(error, "%s", fault.cause.text)) &&
                (!request->record || try_recording(request->record, &devices, flags, error));
    for (size_t i = 0; good && i < devices.count; i++)
        good = add_settings(flags, &setup.devices[i], devices.cartridges[i]->plugin, error);
    setup_free(&setup);
    cartridge_set_empty(&devices);
    return good;
}

/* --- Starting openMSX */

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

static void become_openmsx(char *script, const launch_request *request)
{
    /* The script comes first, so that the user's scripts find the cartridge there. */
    char *ours[] = {PROGRAM, "-command", (ENSURE_BRIDGE), "-script", script};
    size_t count = sizeof ours / sizeof *ours - (is_ascii(script) ? 0 : 2);
    char **arguments = calloc(count + request->rest_count + 1, sizeof *arguments);
    if (!arguments)
        return;
    memcpy(arguments, ours, count * sizeof *arguments);
    memcpy(arguments + count, request->rest, request->rest_count * sizeof *arguments);
    execvp(PROGRAM, arguments);
    free(arguments);
}

static bool start_or_install(char *script, const char *module, const launch_request *request,
                             const bridge_settings *flags, msx_error *error)
{
    enum { FIXED = 7 };
    msx_option variables[FIXED + LAUNCH_MAX_SETTINGS + 1] = {
        {BRIDGE_SCRIPT, script},
        {BRIDGE_MODULE, module},
        {BRIDGE_DEVICE, NULL},
        {BRIDGE_SRAM, NULL},
        {BRIDGE_ROM, NULL},
        {BRIDGE_RECORD, flags->record},
        {BRIDGE_OPTIONAL, request->install ? "1" : NULL},
    };
    flag_variable names[LAUNCH_MAX_SETTINGS + 1];
    size_t count = FIXED;
    /* The one after the last is unset, which ends the list. */
    for (size_t i = 0; i <= flags->setting_count; i++) {
        names[i] = environment_flag_variable(i);
        variables[count++] =
            (msx_option){names[i].name, i < flags->setting_count ? flags->settings[i] : NULL};
    }
    if (request->install) {
        interrupt_catch();
        return startup_script_install(variables, count, error);
    }
    if (set_environment(variables, count))
        become_openmsx(script, request);
    return cannot_start(errno, error);
}

bool launcher_run(const launch_request *request, msx_error *error)
{
    if (!check_combination(request, error))
        return false;
    if (request->uninstall)
        return startup_script_uninstall(error);
    bridge_settings flags = {0};
    bool ready =
        (!has_values(request) || try_values(request, &flags, error)) && check_version(error);
    char *script = ready ? paths_data("openmsx-bridge.tcl", error) : NULL;
    char *module = script ? paths_module("openmsx-bridge", error) : NULL;
    bool done = module && start_or_install(script, module, request, &flags, error);
    free(module);
    free(script);
    for (size_t i = 0; i < flags.setting_count; i++)
        free(flags.settings[i]);
    free(flags.record);
    return done;
}
