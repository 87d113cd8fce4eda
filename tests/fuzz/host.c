#include "tests/fuzz/host.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/common/devices/installed_devices.h"
#include "hosts/player/cartridge_roms.h"
#include "tests/opl4/traffic.h"

enum { MOST_ACCESSES = 20000, MOST_FRAMES = 2000, MOST_ROMS = 2 };
enum { CRYSTAL_RANGE = 16 };

static struct {
    driver_host host;
    unsigned polls_left, accesses, keys;
    size_t frames;
    volatile char last_printed;
} session;

static void print(void *context, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        session.last_printed = text[i];
}

static void notice(void *context, const char *text)
{
    REQUIRE(strlen(text) > 0);
}

static void check_failed(void *context, const driver_fault *fault)
{
    fuzz_require_reason(&fault->cause);
}

static bool proceed(void *context)
{
    return session.polls_left && --session.polls_left;
}

static int next_key(void *context, bool waiting)
{
    static const char typed[] = "12\r\0a,\"b,c\", -1e3\r\r&HFF,2,3\rx\b9D99\r";
    if (session.keys == sizeof typed - 1)
        return DRIVER_NO_MORE_KEYS;
    char key = typed[session.keys++];
    return key ? key : DRIVER_NO_KEY;
}

const driver_host *host_start(unsigned polls)
{
    memset(&session, 0, sizeof session);
    session.polls_left = polls;
    session.host = (driver_host){NULL, print, check_failed, proceed, next_key, notice};
    return &session.host;
}

static bool hear(void *context, const int16_t *frames, size_t count)
{
    session.frames += count;
    return session.frames < MOST_FRAMES;
}

static void count_access(void *bus, const msxbus_event *event)
{
    if (++session.accesses > MOST_ACCESSES)
        msxbus_stop(bus);
}

typedef struct device_parts {
    msx_option options[SETUP_MAX_OPTIONS];
    rom_slot slots[MOST_ROMS];
    msx_rom roms[MOST_ROMS];
    uint64_t crystal;
} device_parts;

static msxbus_device_config gather(const msx_plugin *plugin, const setup_device *wanted,
                                   device_parts *parts)
{
    msxbus_device_config config = {parts->options, .roms = parts->roms, .sink = hear};
    parts->crystal = plugin->master_clock;
    for (size_t i = 0; i < wanted->option_count; i++) {
        const setup_option *option = &wanted->options[i];
        if (strcmp(option->key, SETUP_CRYSTAL_OPTION) == 0)
            parts->crystal = strtoull(option->value, NULL, 10);
        else if (!plugin_has_rom(plugin, option->key))
            parts->options[config.option_count++] = (msx_option){option->key, option->value};
    }
    REQUIRE(plugin->rom_count <= MOST_ROMS);
    for (; config.rom_count < plugin->rom_count; config.rom_count++) {
        rom_slot *slot = &parts->slots[config.rom_count];
        slot->info = &plugin->roms[config.rom_count];
        REQUIRE(rom_slot_patch(slot, wanted->patches, wanted->patch_count, NULL));
        parts->roms[config.rom_count] =
            slot->image.data ? (msx_rom){slot->info->key, slot->image.data, slot->image.size}
                             : (msx_rom){slot->info->key, traffic_rom(), TRAFFIC_ROM_SIZE};
    }
    return config;
}

static bool attach(msxbus *bus, const setup_device *wanted, device_parts *parts, bool heard)
{
    const msx_plugin *plugin = fuzz_plugin(wanted->name ? wanted->name : SETUP_DEFAULT_DEVICE);
    if (!plugin)
        return false;
    msxbus_device_config config = gather(plugin, wanted, parts);
    if (parts->crystal < plugin->master_clock / CRYSTAL_RANGE ||
        parts->crystal > (uint64_t)plugin->master_clock * CRYSTAL_RANGE)
        return false;
    config.stream = heard ? plugin->streams[0].name : NULL;
    msx_error error = {""};
    msxbus_device *device =
        msxbus_attach_with_crystal(bus, plugin, &config, (uint32_t)parts->crystal, &error);
    if (!device)
        fuzz_require_reason(&error);
    else if (session.host.warn)
        fuzz_watch(plugin, msxbus_device_instance(device), true);
    return device != NULL;
}

static bool measure_and_run(const driver *reader, void *program, msxbus *bus)
{
    driver_fault fault = {0};
    msx_ticks length;
    REQUIRE(msxbus_add_observer(bus, count_access, bus));
    if (!reader->measure(program, msxbus_tick_rate(bus), &length, &fault) ||
        !reader->run(program, bus, &fault)) {
        fuzz_require_reason(&fault.cause);
        return false;
    }
    if (!msxbus_stopped(bus) && session.polls_left && length != MSX_NEVER)
        REQUIRE(msxbus_now(bus) == length);
    reader->place(program);
    msxbus_flush(bus);
    return true;
}

static bool build_and_run(const driver *reader, void *program, const bus_setup *setup, bool heard)
{
    device_parts parts[MSXBUS_MAX_DEVICES] = {0};
    msxbus *bus = msxbus_create(setup->tick_rate, NULL);
    bool usable = bus != NULL;
    if (setup->title)
        notice(NULL, setup->title);
    for (size_t i = 0; usable && i < setup->device_count; i++)
        usable = attach(bus, &setup->devices[i], &parts[i], heard);
    usable = usable && measure_and_run(reader, program, bus);
    for (size_t i = 0; bus && i < msxbus_device_count(bus); i++) {
        const msxbus_device *device = msxbus_device_at(bus, i);
        fuzz_watch(msxbus_device_plugin(device), msxbus_device_instance(device), false);
    }
    msxbus_destroy(bus);
    for (size_t i = 0; i < setup->device_count; i++)
        for (size_t rom = 0; rom < MOST_ROMS; rom++)
            rom_slot_free(&parts[i].slots[rom]);
    return usable;
}

bool host_run(const driver *wanted, unsigned polls, const uint8_t *bytes, size_t size)
{
    const driver_host *host = host_start(polls);
    session.host.warn = size % 2 ? fuzz_take_warning : NULL;
    session.host.loops = size % 3;
    fuzz_write_file(HOST_PROGRAM_FILE, bytes, size);

    driver_fault fault = {0};
    bus_setup setup = SETUP_DEFAULT;
    input *source = input_open(HOST_PROGRAM_FILE, &fault.cause);
    const driver *reader = source ? driver_for(source, &fault.cause) : NULL;
    bool is_for_another = reader && reader != wanted;
    void *program = reader && !is_for_another ? reader->open(source, host, &setup, &fault) : NULL;
    if (!program && !is_for_another)
        fuzz_require_reason(&fault.cause);
    bool ran = program && build_and_run(wanted, program, &setup, size % 7 == 0);
    if (program)
        wanted->close(program);
    setup_free(&setup);
    input_close(source);
    return ran;
}
