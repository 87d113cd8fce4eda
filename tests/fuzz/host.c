#include "tests/fuzz/host.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/player/cartridge_set.h"
#include "tests/opl4/traffic.h"
#include "util/error.h"

enum { MOST_ACCESSES = 20000, MOST_FRAMES = 2000 };

static struct {
    driver_host host;
    unsigned polls_left, accesses, keys;
    size_t frames;
    bool has_roms;
    const uint8_t *beside;
    size_t beside_size;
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

static bool hear(void *context, size_t device, const int16_t *frames, size_t count)
{
    session.frames += count;
    return session.frames < MOST_FRAMES;
}

static void count_access(void *bus, const msxbus_event *event)
{
    if (++session.accesses > MOST_ACCESSES)
        msxbus_stop(bus);
}

static const msx_plugin *open_plugin(const char *name, void **handle, msx_error *error)
{
    error_set(error, "no such plugin");
    return fuzz_plugin(name);
}

static void close_plugin(void *handle)
{
}

static bool open_rom(const rom_query *query, found_rom *rom, msx_error *error)
{
    if (session.has_roms)
        *rom = (found_rom){traffic_rom(), TRAFFIC_ROM_SIZE};
    return true;
}

static void close_rom(found_rom *rom)
{
}

static void watch_all(const cartridge_set *devices, bool on)
{
    for (size_t i = 0; i < devices->count; i++)
        fuzz_watch(devices->cartridges[i]->plugin, devices->cartridges[i]->instance, on);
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

static bool build_and_run(const driver *reader, void *program, bus_setup *setup, bool heard)
{
    static const device_catalog catalog = {open_plugin, close_plugin, open_rom, close_rom};
    static const device_flags no_flags;
    const cartridge_set_request request = {&catalog, &no_flags, .stream = heard ? "mix" : NULL,
                                           .sound = hear};
    cartridge_set devices = {0};
    driver_fault fault = {0};
    char heading[SONG_HEADING_SIZE];
    song_tags_heading(&setup->tags, heading);
    if (*heading)
        notice(NULL, heading);
    if (!cartridge_set_build(&devices, setup, &request, &fault)) {
        fuzz_require_reason(&fault.cause);
        return false;
    }
    watch_all(&devices, session.host.warn != NULL);
    bool usable = measure_and_run(reader, program, devices.bus);
    watch_all(&devices, false);
    cartridge_set_empty(&devices);
    return usable;
}

static input *open_beside(void *context, const char *name, msx_error *error)
{
    REQUIRE(*name && !strpbrk(name, "/\\\x1B"));
    return session.beside ? input_from_memory(session.beside, session.beside_size, error) : NULL;
}

bool host_run(const driver *wanted, unsigned polls, const uint8_t *bytes, size_t size)
{
    return host_run_beside(wanted, polls, bytes, size, NULL, 0);
}

bool host_run_beside(const driver *wanted, unsigned polls, const uint8_t *bytes, size_t size,
                     const uint8_t *beside, size_t beside_size)
{
    const driver_host *host = host_start(polls);
    session.host.file_name = HOST_PROGRAM_FILE;
    session.host.open_beside = open_beside;
    session.beside = beside;
    session.beside_size = beside_size;
    session.host.warn = size % 2 ? fuzz_take_warning : NULL;
    session.host.loops = size % 3;
    session.has_roms = size % 5 != 0;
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
