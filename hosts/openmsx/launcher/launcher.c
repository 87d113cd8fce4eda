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
#include "hosts/openmsx/environment.h"
#include "hosts/openmsx/launcher/startup_script.h"
#include "hosts/openmsx/take.h"
#include "hosts/player/device_flags.h"
#include "util/error.h"

/* --- The flags */

enum { LAUNCH_MAX_SETTINGS = MSXBUS_MAX_DEVICES * (1 + SETUP_MAX_OPTIONS) };

typedef struct launch_flags {
    bool install, uninstall;
    /* The devices and their options, as values for BRIDGE_FLAG. All paths here are absolute. */
    char *settings[LAUNCH_MAX_SETTINGS];
    size_t setting_count;
    char *record; /* NULL if not given */
    char **rest;
    size_t rest_count;
} launch_flags;

enum { RECORD, DEVICE, OPTION, SRAM, ROM, VALUE_COUNT };
static const char *const valued_flags[VALUE_COUNT] = {"--record", "--device", "--option", "--sram",
                                                      "--rom"};

typedef struct flag_values {
    const char *record;
    device_flags devices;
} flag_values;

/* The index of the flag, as "--name" or "--name=value", or VALUE_COUNT. */
static size_t find_valued_flag(const char *word)
{
    size_t length = strcspn(word, "="), i = 0;
    while (i < VALUE_COUNT &&
           (strlen(valued_flags[i]) != length || strncmp(word, valued_flags[i], length) != 0))
        i++;
    return i;
}

static bool take_switch(const char *word, launch_flags *flags)
{
    bool install = strcmp(word, "--install") == 0, uninstall = strcmp(word, "--uninstall") == 0;
    flags->install |= install;
    flags->uninstall |= uninstall;
    return install || uninstall;
}

static bool take_flags(char **words, flag_values *values, launch_flags *flags, msx_error *error)
{
    for (; *words; words++) {
        if (take_switch(*words, flags))
            continue;
        size_t flag = find_valued_flag(*words);
        if (flag == VALUE_COUNT)
            break;
        const char *equals = strchr(*words, '=');
        const char *value = equals ? equals + 1 : *++words;
        if (!value || !*value)
            return error_set(error, "%s needs a value", valued_flags[flag]);
        if (flag == RECORD)
            values->record = value;
        else if (!device_flags_take(&values->devices, valued_flags[flag] + 2, value, error))
            return false;
    }
    flags->rest = words;
    for (; *words; words++)
        if (find_valued_flag(*words) != VALUE_COUNT || take_switch(*words, flags))
            return error_set(error, "put %s before openMSX's own arguments", *words);
    return true;
}

static bool check_combination(int argc, const char *record, const launch_flags *flags,
                              msx_error *error)
{
    if (flags->uninstall && argc > 2)
        return error_set(error, "--uninstall takes no other argument");
    if (flags->install && (record || flags->rest_count))
        return error_set(error, "--install takes only --device, --option, --sram and --rom");
    for (size_t i = 0; record && i < flags->rest_count; i++)
        if (output_replaces_input(record, flags->rest[i]))
            return output_refuse_input(record, error);
    return true;
}

static bool try_recording(const char *name, const rack *devices, launch_flags *flags,
                          msx_error *error)
{
    take *trial = take_start(name, devices, error);
    if (!trial)
        return false;
    take_discard(trial);
    flags->record = user_files_absolute(name, error);
    return flags->record != NULL;
}

/* `length` is what asprintf said of the next one. */
static bool count_setting(launch_flags *flags, int length, msx_error *error)
{
    flags->setting_count += length >= 0;
    return length >= 0 || error_set(error, "out of memory");
}

static bool add_settings(launch_flags *flags, const setup_device *device, const msx_plugin *plugin,
                         msx_error *error)
{
    char **next = &flags->settings[flags->setting_count];
    bool good = count_setting(flags, asprintf(next++, "device %s", device_name(device)), error);
    for (size_t i = 0; good && i < device->option_count; i++) {
        const setup_option *option = &device->options[i];
        bool is_file = plugin_has_rom(plugin, option->key);
        char *path = is_file ? user_files_absolute(option->value, error) : NULL;
        const char *value = is_file ? path : option->value;
        good = value &&
               count_setting(flags, asprintf(next++, "option %s=%s", option->key, value), error);
        free(path);
    }
    return good;
}

static bool try_values(const flag_values *values, launch_flags *flags, msx_error *error)
{
    rack devices = {0};
    bus_setup setup = SETUP_DEFAULT;
    bool good = rack_fill(&devices, 0, &values->devices, NULL, error) &&
                (!values->record || try_recording(values->record, &devices, flags, error)) &&
                device_flags_apply(&values->devices, &setup, error);
    for (size_t i = 0; good && i < devices.count; i++)
        good = add_settings(flags, &setup.devices[i], rack_plugin(&devices, i), error);
    setup_free(&setup);
    rack_empty(&devices);
    return good;
}

/* Also tries the values on cartridges. Free the flags even after a failure. */
static bool launch_flags_parse(int argc, char **argv, launch_flags *flags, msx_error *error)
{
    flag_values values = {0};
    *flags = (launch_flags){0};
    if (!take_flags(argv + 1, &values, flags, error))
        return false;
    flags->rest_count = (size_t)(argv + argc - flags->rest);
    bool has_values = values.record || values.devices.device_count || values.devices.option_count;
    return check_combination(argc, values.record, flags, error) &&
           (!has_values || try_values(&values, flags, error));
}

static void launch_flags_free(launch_flags *flags)
{
    for (size_t i = 0; i < flags->setting_count; i++)
        free(flags->settings[i]);
    free(flags->record);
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
