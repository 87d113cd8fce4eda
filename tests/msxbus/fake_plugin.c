#include "tests/msxbus/fake_plugin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "msxbus/msx_plugin.h"

enum { BACKLOG_FRAMES = FAKE_CLOCK / FAKE_FRAME_CYCLES * FAKE_BACKLOG_MS / 1000 };

struct msx_instance {
    msx_config config;
    msx_port ports[2];
    uint8_t latch, rom_byte;
    uint64_t next_frame;
};

static msx_instance *create(const msx_config *config, msx_error *error)
{
    uint8_t base = FAKE_PORT;
    for (size_t i = 0; i < config->option_count; i++) {
        const msx_option *option = &config->options[i];
        if (strcmp(option->key, "base") == 0)
            base = (uint8_t)strtoul(option->value, NULL, 16);
        if (base == 0 || strcmp(option->value, "bad") == 0) {
            if (error)
                snprintf(error->text, sizeof error->text, "bad %s", option->key);
            return NULL;
        }
    }
    msx_instance *self = malloc(sizeof *self);
    *self = (msx_instance){.config = *config,
                           .ports = {{base, "latch"}, {base + 1, "rom"}},
                           .rom_byte = config->rom_count ? config->roms[0].data[0] : 0};
    return self;
}

static void destroy(msx_instance *self)
{
    free(self);
}

static const msx_port *ports(const msx_instance *self, size_t *count)
{
    *count = 2;
    return self->ports;
}

static uint64_t frames_at(const msx_instance *self, msx_ticks now)
{
    return now * FAKE_CLOCK / self->config.tick_rate / FAKE_FRAME_CYCLES;
}

static void write_port(msx_instance *self, msx_ticks now, uint8_t port, uint8_t value)
{
    if (frames_at(self, now) > self->next_frame + BACKLOG_FRAMES)
        self->next_frame = frames_at(self, now) - BACKLOG_FRAMES;
    if (port == self->ports[0].number)
        self->latch = value;
    else if (self->config.rom_played)
        self->config.rom_played(self->config.context, "samples");
}

static void reset(msx_instance *self, msx_ticks now)
{
    self->latch = 0;
}

static uint8_t peek(const msx_instance *self, msx_ticks now, uint8_t port)
{
    return port == self->ports[0].number ? self->latch : self->rom_byte;
}

static uint8_t read_port(msx_instance *self, msx_ticks now, uint8_t port)
{
    return peek(self, now, port);
}

static bool irq(const msx_instance *self, msx_ticks now)
{
    return self->latch && now >= self->latch * UINT64_C(100);
}

static msx_ticks next_irq_change(const msx_instance *self, msx_ticks now)
{
    return self->latch && !irq(self, now) ? self->latch * UINT64_C(100) : MSX_NEVER;
}

static size_t pull(msx_instance *self, msx_ticks now, uint32_t stream, int16_t *frames,
                   size_t capacity)
{
    size_t count = 0;
    if (self->config.open_streams >> stream & 1)
        for (; count < capacity && self->next_frame < frames_at(self, now); count++) {
            *frames++ = (int16_t)(self->next_frame++ & INT16_MAX);
            *frames++ = (int16_t)stream;
        }
    return count;
}

const msx_plugin *msx_plugin_entry(void)
{
    static const msx_option_info options[] = {{"base", "40"}, {"colour", "red"}, {"kernels", "a"}};
    static const msx_rom_info rom = {"samples", "four to eight bytes", 4, 8};
    static const msx_stream_info streams[] = {{"mix", 1, FAKE_FRAME_CYCLES},
                                              {"tap", 1, FAKE_FRAME_CYCLES}};
    static msx_plugin plugin;
    const char *fault = getenv("FAKE_FAULT");
    fault = fault ? fault : "";
    plugin = (msx_plugin){
        .size = strcmp(fault, "short") == 0 ? offsetof(msx_plugin, extension) : sizeof plugin,
        .abi_major = MSX_ABI_MAJOR + (strcmp(fault, "major") == 0),
        .abi_minor = 7, /* a host must take any */
        .name = "fake",
        .master_clock = FAKE_CLOCK,
        .backlog_ms = FAKE_BACKLOG_MS,
        .options = options,
        .option_count = 3,
        .roms = &rom,
        .rom_count = 1,
        .streams = streams,
        .stream_count = 2,
        .create = create,
        .destroy = destroy,
        .ports = ports,
        .reset = reset,
        .write = write_port,
        .read = strcmp(fault, "incomplete") == 0 ? NULL : read_port,
        .peek = peek,
        .irq = irq,
        .next_irq_change = next_irq_change,
        .pull = pull,
    };
    return strcmp(fault, "null") == 0 ? NULL : &plugin;
}
