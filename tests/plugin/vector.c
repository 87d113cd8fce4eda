#include "tests/plugin/vector.h"

#include <check.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "drivers/trace/trace.h"

#define VECTORS SOURCE_DIR "/tests/vectors/"

enum { MOST_EVENTS = 20000, LARGEST_FILE = 16 << 20 };

const char *vector_folder(void)
{
    static const char *const folders[RIG_DEVICES] = {VECTORS "opl4", VECTORS "opn2c",
                                                     VECTORS "opnb", VECTORS "opnb"};
    return folders[rig_device_in_use()];
}

msx_rom vector_read_file(const char *name)
{
    char path[sizeof VECTORS + 100];
    snprintf(path, sizeof path, "%s/%s", vector_folder(), name);
    gzFile file = gzopen(*name == '/' ? name : path, "rb");
    ck_assert_ptr_nonnull(file);
    uint8_t *bytes = malloc(LARGEST_FILE);
    int size = gzread(file, bytes, LARGEST_FILE);
    gzclose(file);
    ck_assert_int_gt(size, 0);
    return (msx_rom){NULL, bytes, (size_t)size};
}

void vector_free_roms(const rig_setup *setup)
{
    for (size_t i = 0; i < RIG_ROMS; i++)
        free((void *)setup->roms[i].data);
}

static void note_event(void *context, const msxbus_event *event)
{
    vector *trace = context;
    static const traffic_kind kinds[] = {
        [MSXBUS_OUT] = TRAFFIC_OUT, [MSXBUS_IN] = TRAFFIC_IN, [MSXBUS_RESET] = TRAFFIC_RESET};
    if (trace->program.count == MOST_EVENTS)
        ck_abort_msg("the trace is too long");
    trace->events[trace->program.count++] =
        (traffic_event){event->time, kinds[event->kind], event->port, event->value};
}

static void ignore_check(void *context, const driver_fault *fault)
{
}

static bool proceed(void *context)
{
    return true;
}

static void take_option(vector *trace, const setup_option *option)
{
    if (!strcmp(option->key, "sram")) {
        snprintf(trace->sram, sizeof trace->sram, "%s", option->value);
        trace->setup.sram = trace->sram;
    }
    if (!strcmp(option->key, "variant"))
        rig_use(RIG_OPNB_B);
    for (size_t i = 0; i < rig_plugin()->rom_count; i++)
        if (!strcmp(option->key, rig_plugin()->roms[i].key))
            trace->setup.roms[i] = vector_read_file(option->value);
}

/* Only takes down the accesses, on an empty bus. */
static void read_trace(const char *path, vector *trace)
{
    const driver_host host = {.check_failed = ignore_check, .proceed = proceed};
    driver_fault fault;
    bus_setup setup = SETUP_DEFAULT;
    input *source = input_open(path, NULL);
    void *opened = trace_driver.open(source, &host, &setup, &fault);
    msxbus *bus = msxbus_create(rig_plugin()->master_clock, NULL);
    msxbus_add_observer(bus, note_event, trace);
    ck_assert(opened && !setup.tick_rate && trace_driver.run(opened, bus, &fault));
    trace->program.end = msxbus_now(bus);
    for (size_t i = 0; i < setup.devices[0].option_count; i++)
        take_option(trace, &setup.devices[0].options[i]);
    sscanf(strrchr(path, '/'), "/%63[^.]", trace->name);
    msxbus_destroy(bus);
    trace_driver.close(opened);
    setup_free(&setup);
    input_close(source);
}

void vector_each(void (*visit)(const vector *trace))
{
    static const size_t least[RIG_PLUGINS] = {36, 15, 16};
    static traffic_event events[MOST_EVENTS];
    rig_device device = rig_device_in_use();
    char pattern[sizeof VECTORS + 20];
    snprintf(pattern, sizeof pattern, "%s/*.trace", vector_folder());
    glob_t paths;
    ck_assert_int_eq(glob(pattern, 0, NULL, &paths), 0);
    ck_assert_uint_ge(paths.gl_pathc, least[device]);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        vector trace = {.events = events, .program.event = events};
        read_trace(paths.gl_pathv[i], &trace);
        visit(&trace);
        vector_free_roms(&trace.setup);
        rig_use(device);
    }
    globfree(&paths);
}
