#include "tests/support/vgm_player.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APPEND(text, ...) snprintf((text) + strlen(text), sizeof(text) - strlen(text), __VA_ARGS__)

static played_log result;

static void on_notice(void *context, const char *text)
{
    APPEND(result.messages, "%s\n", text);
}

static void on_warning(void *context, const msx_warning *warning)
{
    if (!warning->tag->timing)
        APPEND(result.messages, "[%s]\n", warning->tag->name);
}

static uint64_t nowhere(void *context)
{
    return 0;
}

static bool always(void *context)
{
    return true;
}

static void on_access(void *context, const msxbus_event *event)
{
    static msxbus_event selection;
    if (event->port % 2 == 0)
        selection = *event;
    if (event->port % 2 == 0 || event->kind != MSXBUS_OUT)
        return;
    result.write_count++;
    if (!result.writes[sizeof result.writes - 2])
        APPEND(result.writes, "%llu %02X %02X=%02X,", (unsigned long long)event->time,
               selection.port, selection.value, event->value);
}

static bool ignore_sound(void *context, const int16_t *frames, size_t count)
{
    return true;
}

static const msx_plugin *load(const char *name)
{
    static msxbus_module *modules[3];
    size_t i = 0;
    while (modules[i] && strcmp(msxbus_module_plugin(modules[i])->name, name) != 0)
        i++;
    char path[1000] = BUILD_DIR "/plugin/.libs/";
    APPEND(path, "%s.so", name);
    if (!modules[i])
        modules[i] = msxbus_module_open(path, NULL);
    ck_assert_ptr_nonnull(modules[i]);
    return msxbus_module_plugin(modules[i]);
}

static void attach(const setup_device *wanted, const char *sram)
{
    const msx_plugin *plugin = load(wanted->name);
    uint32_t crystal = plugin->master_clock;
    msx_option options[SETUP_MAX_OPTIONS];
    msxbus_device_config config = {options, .sink = ignore_sound};
    if (strcmp(wanted->name, SETUP_DEFAULT_DEVICE) != 0) {
        APPEND(result.devices, "%s ", wanted->name);
        config.stream = "fm";
    }
    for (size_t i = 0; i < wanted->option_count; i++) {
        const char *key = wanted->options[i].key, *value = wanted->options[i].value;
        APPEND(result.devices, "%s=%s%s", key, value, i + 1 < wanted->option_count ? " " : "\n");
        if (strcmp(key, SETUP_CRYSTAL_OPTION) != 0)
            options[config.option_count++] =
                (msx_option){key, sram && !strcmp(key, "sram") ? sram : value};
        else
            crystal = strtoul(value, NULL, 10);
    }
    msxbus_device *device = msxbus_attach_with_crystal(result.bus, plugin, &config, crystal, NULL);
    ck_assert_ptr_nonnull(device);
    const msx_warnings_extension *warnings =
        msxbus_device_extension(device, MSX_EXTENSION_WARNINGS);
    warnings->watch(msxbus_device_instance(device),
                    &(msx_watcher){.warn = on_warning, .place = nowhere});
}

static void run(const driver *reader, void *program, const bus_setup *setup, const char *sram)
{
    driver_fault fault;
    song_tags_heading(&setup->tags, result.title);
    result.volume = setup->volume;
    result.fade_start = setup->fade_start;
    result.fade_length = setup->fade_length;
    result.bus = msxbus_create(setup->tick_rate, NULL);
    for (size_t i = 0; i < setup->device_count; i++)
        attach(&setup->devices[i], sram);
    ck_assert(msxbus_add_observer(result.bus, on_access, NULL));
    ck_assert(reader->measure(program, setup->tick_rate, &result.length, &fault));
    ck_assert(reader->run(program, result.bus, &fault));
    result.end = msxbus_now(result.bus);
    result.last_place = reader->place(program);
    for (size_t i = 0; i < setup->device_count; i++) {
        const msxbus_device *device = msxbus_device_at(result.bus, i);
        const msx_warnings_extension *warnings =
            msxbus_device_extension(device, MSX_EXTENSION_WARNINGS);
        warnings->watch(msxbus_device_instance(device), NULL);
    }
}

const played_log *play_log(const char *name, unsigned loops, const char *sram)
{
    msxbus_destroy(result.bus);
    memset(&result, 0, sizeof result);
    driver_host host = {.proceed = always, .notice = on_notice, .loops = loops};
    bus_setup setup = SETUP_DEFAULT;
    driver_fault fault;
    input *source = input_open(name, &fault.cause);
    ck_assert_ptr_nonnull(source);
    const driver *reader = driver_for(source, &fault.cause);
    ck_assert(reader && reader->is_log);
    void *program = reader->open(source, &host, &setup, &fault);
    result.usable = program != NULL;
    if (program) {
        run(reader, program, &setup, sram);
        reader->close(program);
    } else {
        on_notice(NULL, fault.cause.text);
    }
    setup_free(&setup);
    input_close(source);
    return &result;
}

unsigned played_notes(const played_log *log, size_t voice)
{
    const msxbus_device *device = msxbus_device_at(log->bus, 0);
    const msx_voices_extension *voices = msxbus_device_extension(device, MSX_EXTENSION_VOICES);
    msx_voice_state states[MSX_MAX_VOICES];
    voices->inspect(msxbus_device_instance(device), msxbus_now(log->bus), states);
    return states[voice].notes;
}
