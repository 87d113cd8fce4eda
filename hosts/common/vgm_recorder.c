#include "hosts/common/vgm_recorder.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "hosts/common/vgm_opl4.h"
#include "msxbus/error.h"

enum { MAX_CHIPS = 2 };

struct vgm_recorder {
    vgm_file file;
    char *title;
    int volume;
    uint32_t clock;
    size_t chip_count;
    vgm_opl4 chips[MAX_CHIPS];

    msxbus *bus; /* NULL while detached */
    const msxbus_device *devices[MAX_CHIPS];
    msx_ticks attached_at;
    uint64_t earlier_samples;
};

bool vgm_recorder_wanted(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strcasecmp(dot, ".vgm");
}

vgm_recorder *vgm_recorder_start(FILE *file, vgm_labels labels, msx_error *error)
{
    if (ftello(file) != 0) {
        msxbus_fail(error,
                    "a VGM log's header is written last, so it must go to a file, not a pipe");
        return NULL;
    }
    vgm_recorder *self = msxbus_allocate(sizeof *self, error);
    if (!self)
        return NULL;
    self->title = labels.title ? strdup(labels.title) : NULL;
    self->volume = labels.volume;
    vgm_file_begin(&self->file, file);
    return self;
}

/* Rounded down, a write falls in the wave frame in which it was first heard. */
static uint64_t present_sample(vgm_recorder *self)
{
    uint64_t ticks = msxbus_now(self->bus) - self->attached_at, rate = msxbus_tick_rate(self->bus);
    uint64_t seconds = ticks / rate < UINT32_MAX ? ticks / rate : UINT32_MAX;
    uint64_t sample = self->earlier_samples + seconds * VGM_RATE + ticks % rate * VGM_RATE / rate;
    /* A reset is for all chips, so they come due together. */
    for (size_t i = 0; i < self->chip_count; i++)
        vgm_opl4_catch_up(&self->chips[i], sample);
    return sample;
}

static void observe(void *context, const msxbus_event *event)
{
    vgm_recorder *self = context;
    uint64_t sample = present_sample(self);
    for (size_t i = 0; i < self->chip_count; i++) {
        size_t count;
        const msxbus_device *device = self->devices[i];
        const msx_port *ports =
            msxbus_device_plugin(device)->ports(msxbus_device_instance(device), &count);
        if (event->kind == MSXBUS_RESET)
            vgm_opl4_reset(&self->chips[i], sample);
        for (size_t index = 0; index < count && event->kind != MSXBUS_RESET; index++)
            if (ports[index].number == event->port)
                vgm_opl4_access(&self->chips[i], sample, event->kind == MSXBUS_OUT, index,
                                event->value);
    }
}

static void observe_write(void *context, uint8_t port, uint8_t value)
{
    observe(context, &(msxbus_event){.kind = MSXBUS_OUT, .port = port, .value = value});
}

static uint32_t sram_size(const cartridge *inserted)
{
    msxbus_recorded_device device = cartridge_recorded(inserted);
    for (size_t i = 0; i < device.option_count; i++)
        if (!strcmp(device.options[i].key, "sram"))
            return (uint32_t)strtoul(device.options[i].value, NULL, 10) * 1024;
    return 0;
}

static bool can_hold(const vgm_recorder *self, const cartridge *const *cartridges, size_t count,
                     msx_error *error)
{
    if (count > MAX_CHIPS || (self->chip_count && count != self->chip_count))
        return msxbus_fail(error, "a VGM log has room for two OPL4 chips, and this needs %zu",
                           count);
    for (size_t i = 0; i < count; i++) {
        const char *name = cartridge_recorded(cartridges[i]).name;
        if (strcmp(name, "moonsound") != 0)
            return msxbus_fail(error, "%s cannot be written as VGM; record a trace", name);
        if (cartridge_clock(cartridges[i]) != cartridge_clock(cartridges[0]))
            return msxbus_fail(error, "a VGM log's two OPL4 chips share one clock; record a trace");
    }
    return true;
}

static void put_rom_part(void *context, const setup_patch *part, size_t rom_size)
{
    const vgm_opl4 *state = context;
    vgm_file_block(state->file, state->chip,
                   (vgm_block){VGM_OPL4_ROM, (uint32_t)rom_size, part->address,
                               (uint32_t)part->size, part->bytes});
}

/* Players bring their own YRW801, so only other ROM data goes into the log. */
static void begin_chip(vgm_recorder *self, unsigned chip, const cartridge *inserted)
{
    vgm_opl4 *state = &self->chips[chip];
    state->file = &self->file;
    state->chip = chip;
    state->sram_size = sram_size(inserted);
    cartridge_own_rom(inserted, "rom", put_rom_part, state);
    vgm_opl4_begin(state);
    self->clock = cartridge_clock(inserted);
}

bool vgm_recorder_attach(vgm_recorder *self, msxbus *bus, const cartridge *const *cartridges,
                         size_t count, msx_error *error)
{
    vgm_recorder_detach(self);
    if (!can_hold(self, cartridges, count, error))
        return false;
    if (!msxbus_add_observer(bus, observe, self))
        return msxbus_fail(error, "the bus has too many observers");
    bool resuming = self->chip_count != 0;
    self->bus = bus;
    self->attached_at = msxbus_now(bus);
    self->chip_count = count;
    for (unsigned chip = 0; chip < count; chip++) {
        self->devices[chip] = cartridge_device(cartridges[chip]);
        if (!resuming)
            begin_chip(self, chip, cartridges[chip]);
    }
    if (resuming)
        observe(self, &(msxbus_event){.kind = MSXBUS_RESET});

    for (size_t chip = 0; chip < count && self->attached_at; chip++) {
        const msx_registers_extension *registers =
            msxbus_device_extension(self->devices[chip], MSX_EXTENSION_REGISTERS);
        if (registers)
            registers->recreate(msxbus_device_instance(self->devices[chip]), observe_write, self);
    }
    return true;
}

void vgm_recorder_detach(vgm_recorder *self)
{
    if (!self->bus)
        return;
    self->earlier_samples = present_sample(self);
    msxbus_remove_observer(self->bus, observe, self);
    self->bus = NULL;
}

bool vgm_recorder_is_empty(const vgm_recorder *self)
{
    return self->earlier_samples == 0;
}

bool vgm_recorder_finish(vgm_recorder *self, msx_error *error)
{
    vgm_recorder_detach(self);
    for (size_t i = 0; i < self->chip_count; i++)
        vgm_opl4_end(&self->chips[i]);
    vgm_file_wait_until(&self->file, self->earlier_samples);
    bool written = vgm_file_end(&self->file, self->clock, self->chip_count == MAX_CHIPS,
                                (vgm_labels){self->title, self->volume}, error);
    free(self->title);
    free(self);
    return written;
}
