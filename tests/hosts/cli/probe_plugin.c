/* A device whose every read and sample is easy to foretell. Its clock is 1 MHz.
 *   base + 0  a latch, cleared by reset; bit 7 drives the interrupt line
 *   base + 1  the latch again, as a status port
 *   base + 2  the option sram
 *   base + 3  the ROM's first byte
 * Frame n of "mix" (10 kHz) is n and ~n; "tone" (13888.9 Hz) is a sine of 1 kHz. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "msxbus/msx_plugin.h"

enum { CLOCK = 1000000, PORTS = 4 };

static const char *const status_bits[8] = {"BUSY", "LD", [7] = "IRQ"};
static const msx_option_info options[] = {{"base", "10", ""}, {"sram", "1", ""}};
static const msx_rom_info roms[] = {{"rom", "", 1, 16}};
static const msx_stream_info streams[] = {{"mix", 1, 100}, {"tone", 1, 72}};

struct msx_instance {
    msx_port ports[PORTS];
    uint8_t latch, sram, rom;
    uint64_t tick_rate, frame;
};

static msx_instance *create(const msx_config *config, msx_error *error)
{
    long base = 0x10, sram = 1;
    for (size_t i = 0; i < config->option_count; i++) {
        if (strcmp(config->options[i].key, "base") == 0)
            base = strtol(config->options[i].value, NULL, 16);
        else
            sram = strtol(config->options[i].value, NULL, 10);
    }
    if (sram > UINT8_MAX) {
        if (error)
            snprintf(error->text, sizeof error->text, "too much RAM");
        return NULL;
    }
    msx_instance *self = calloc(1, sizeof *self);
    for (int i = 0; i < PORTS; i++)
        self->ports[i] = (msx_port){(uint8_t)(base + i), "probe", i == 1 ? status_bits : NULL};
    self->sram = (uint8_t)sram;
    self->rom = config->rom_count ? config->roms[0].data[0] : 0;
    self->tick_rate = config->tick_rate;
    return self;
}

static void destroy(msx_instance *self)
{
    free(self);
}

static const msx_port *ports(const msx_instance *self, size_t *count)
{
    *count = PORTS;
    return self->ports;
}

static void write_port(msx_instance *self, msx_ticks now, uint8_t port, uint8_t value)
{
    self->latch = value;
}

static void reset(msx_instance *self, msx_ticks now)
{
    self->latch = 0;
}

static uint8_t peek(const msx_instance *self, msx_ticks now, uint8_t port)
{
    return (uint8_t[]){self->latch, self->latch, self->sram,
                       self->rom}[port - self->ports[0].number];
}

static uint8_t read_port(msx_instance *self, msx_ticks now, uint8_t port)
{
    return peek(self, now, port);
}

static bool irq(const msx_instance *self, msx_ticks now)
{
    return self->latch >> 7;
}

static msx_ticks next_irq_change(const msx_instance *self, msx_ticks now)
{
    return MSX_NEVER;
}

static size_t pull(msx_instance *self, msx_ticks now, uint32_t stream, int16_t *frames,
                   size_t capacity)
{
    uint64_t complete = now * CLOCK / self->tick_rate / streams[stream].cycles;
    size_t count = 0;
    for (; count < capacity && self->frame < complete; count++, self->frame++) {
        double seconds = (double)self->frame * streams[stream].cycles / CLOCK;
        long left = stream ? lround(10000 * sin(2 * M_PI * 1000 * seconds)) : (long)self->frame;
        frames[2 * count] = (int16_t)left;
        frames[2 * count + 1] = (int16_t)~left;
    }
    return count;
}

static const void *extension(const char *name)
{
    return NULL;
}

const msx_plugin *msx_plugin_entry(void)
{
    static const msx_plugin plugin = {sizeof plugin,
                                      MSX_ABI_MAJOR,
                                      MSX_ABI_MINOR,
                                      "probe",
                                      "Probe",
                                      "1",
                                      CLOCK,
                                      1000,
                                      NULL,
                                      0,
                                      options,
                                      2,
                                      roms,
                                      1,
                                      streams,
                                      2,
                                      create,
                                      destroy,
                                      ports,
                                      reset,
                                      write_port,
                                      read_port,
                                      peek,
                                      irq,
                                      next_irq_change,
                                      pull,
                                      extension};
    return &plugin;
}
