/* Times a trace or a song through the ABI, as an emulator plays it: the accesses at their times,
 * and a pull for every so many frames. Prints the best CPU time of some runs for a minute of sound.
 *
 * Usage: pulls PLUGIN FILE FRAMES [KERNELS [ROM]] */
#include <time.h>

#include "drivers/driver.h"
#include "util/error.h"

enum { RUNS = 3, MIX_RATE = 44100, MOST_FRAMES = 4096 };

typedef struct load {
    const msx_plugin *plugin;
    msx_config config;
    msxbus_event *events;
    size_t count, capacity;
    msx_ticks end;
} load;

static void require(bool good, const char *cause)
{
    if (good)
        return;
    fprintf(stderr, "pulls: %s\n", cause);
    exit(2);
}

static void keep_event(void *context, const msxbus_event *event)
{
    load *self = context;
    if (self->count == self->capacity) {
        self->capacity = 2 * self->capacity + 1024;
        msxbus_event *events = realloc(self->events, self->capacity * sizeof *events);
        require(events, "out of memory");
        self->events = events;
    }
    self->events[self->count++] = *event;
}

static bool proceed(void *context)
{
    (void)context;
    return true;
}

static void ignore_text(void *context, const char *text, size_t size)
{
    (void)context, (void)text, (void)size;
}

static void ignore_notice(void *context, const char *text)
{
    (void)context, (void)text;
}

static void refuse_check(void *context, const driver_fault *fault)
{
    (void)context;
    require(false, fault->cause.text);
}

/* Runs the program once without sound. Of its options only `sram` is kept. */
static void gather_events(load *self, const char *path, msx_option *sram)
{
    static const driver_host host = {NULL, ignore_text, refuse_check, proceed,
                                     .notice = ignore_notice};
    static bus_setup setup = {.device_count = 1};
    driver_fault fault = {0};
    input *source = input_open(path, &fault.cause);
    const driver *reader = source ? driver_for(source, &fault.cause) : NULL;
    void *program = reader ? reader->open(source, &host, &setup, &fault) : NULL;
    require(program, fault.cause.text);
    for (size_t i = 0; i < setup.devices[0].option_count; i++)
        if (!strcmp(setup.devices[0].options[i].key, "sram"))
            *sram = (msx_option){"sram", setup.devices[0].options[i].value};
    msxbus *bus = msxbus_create(setup.tick_rate, &fault.cause);
    const msxbus_device_config config = {sram, .option_count = sram->key != NULL};
    require(bus && msxbus_attach(bus, self->plugin, &config, &fault.cause) &&
                msxbus_add_observer(bus, keep_event, self) &&
                reader->measure(program, msxbus_tick_rate(bus), &self->end, &fault) &&
                reader->run(program, bus, &fault),
            fault.cause.text);
    self->end = msxbus_now(bus);
    self->config.tick_rate = msxbus_tick_rate(bus);
}

static double time_one_run(const load *self, unsigned frames)
{
    static int16_t sound[2 * MOST_FRAMES];
    const msx_plugin *plugin = self->plugin;
    msx_error error;
    msx_instance *device = plugin->create(&self->config, &error);
    require(device, error.text);
    const msxbus_event *event = self->events, *last = event + self->count;
    uint64_t heard = 0;
    clock_t start = clock();
    for (uint64_t due = frames, now = 0; now < self->end; due += frames) {
        now = due * self->config.tick_rate / MIX_RATE;
        for (; event < last && event->time < now; event++) {
            if (event->kind == MSXBUS_OUT)
                plugin->write(device, event->time, event->port, event->value);
            else if (event->kind == MSXBUS_IN)
                plugin->read(device, event->time, event->port);
        }
        heard += plugin->pull(device, now, 0, sound, MOST_FRAMES);
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    plugin->destroy(device);
    return seconds * 60 * MIX_RATE / (double)heard;
}

int main(int argc, char **argv)
{
    require(argc >= 4 && argc <= 6, "usage: pulls PLUGIN FILE FRAMES [KERNELS [ROM]]");
    msx_error error;
    msxbus_module *module = msxbus_module_open(argv[1], &error);
    require(module, error.text);
    unsigned frames = (unsigned)strtoul(argv[3], NULL, 10);
    require(frames > 0 && frames < MOST_FRAMES, "FRAMES is 1 to 4095");

    static msx_option options[2];
    load self = {.config = {sizeof(msx_config), .open_streams = 1, .options = options}};
    self.plugin = msxbus_module_plugin(module);
    gather_events(&self, argv[2], options);
    self.config.option_count = options[0].key != NULL;
    if (argc > 4)
        options[self.config.option_count++] = (msx_option){"kernels", argv[4]};
    static msx_rom rom;
    if (argc > 5) {
        static byte_buffer image;
        input *source = input_open(argv[5], &error);
        require(source && input_limit(source, 16, "a ROM", &error) &&
                    input_read_rest(source, &image, &error),
                error.text);
        rom = (msx_rom){self.plugin->roms[0].key, image.bytes, image.size};
        self.config.roms = &rom;
        self.config.rom_count = 1;
    }

    double best = time_one_run(&self, frames);
    for (int run = 1; run < RUNS; run++) {
        double seconds = time_one_run(&self, frames);
        best = seconds < best ? seconds : best;
    }
    printf("%.4f\n", best);
    return 0;
}
