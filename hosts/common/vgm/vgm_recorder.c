#include "hosts/common/vgm/vgm_recorder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/vgm/vgm_track.h"
#include "util/error.h"

static const vgm_part *const parts[] = {&vgm_opl4_part, &vgm_opn2c_part, &vgm_opnb_part};

struct vgm_recorder {
    vgm_file file;
    FILE *output;
    bool gzipped;
    vgm_labels labels;
    size_t track_count;
    vgm_track *tracks[MSXBUS_MAX_DEVICES];

    msxbus *bus; /* NULL while detached */
    const msxbus_device *devices[MSXBUS_MAX_DEVICES];
    msx_ticks attached_at;
    uint64_t earlier_samples;
};

bool vgm_recorder_wanted(const char *path)
{
    return name_has_ending(path, ".vgm") || name_has_ending(path, ".vgz");
}

vgm_recorder *vgm_recorder_start(const char *path, FILE *file, vgm_labels labels, msx_error *error)
{
    vgm_recorder *self = allocate_zeroed(sizeof *self, error);
    if (!self)
        return NULL;
    self->output = file;
    self->gzipped = name_has_ending(path, ".vgz");
    self->labels = labels;
    if (vgm_file_open(&self->file, path, file, error))
        return self;
    vgm_recorder_free(self);
    return NULL;
}

/* Rounded down, a write falls in the wave frame in which it was first heard. */
static uint64_t catch_up(vgm_recorder *self, msx_ticks time)
{
    uint64_t ticks = time - self->attached_at, rate = msxbus_tick_rate(self->bus);
    uint64_t seconds = ticks / rate < UINT32_MAX ? ticks / rate : UINT32_MAX;
    uint64_t sample =
        self->earlier_samples + seconds * VGM_SAMPLE_RATE + ticks % rate * VGM_SAMPLE_RATE / rate;
    /* A reset is for all chips, so they come due together. */
    for (size_t i = 0; i < self->track_count; i++)
        vgm_track_catch_up(self->tracks[i], sample);
    return sample;
}

static bool has_reached_loop(const vgm_recorder *self)
{
    const bus_setup *setup = self->labels.setup;
    return setup && setup->loop_length &&
           (msxbus_now(self->bus) > setup->loop_start || (setup->is_in_loop && *setup->is_in_loop));
}

/* Comes before anything is logged at the present tick. */
static uint64_t present_sample(vgm_recorder *self)
{
    if (!self->file.has_loop && has_reached_loop(self)) {
        vgm_file_wait_until(&self->file, catch_up(self, self->labels.setup->loop_start));
        vgm_file_mark_loop(&self->file);
    }
    return catch_up(self, msxbus_now(self->bus));
}

static void observe(void *context, const msxbus_event *event)
{
    vgm_recorder *self = context;
    uint64_t sample = present_sample(self);
    for (size_t i = 0; i < self->track_count; i++) {
        size_t count;
        vgm_track *track = self->tracks[i];
        const msxbus_device *device = self->devices[i];
        const msx_port *ports =
            msxbus_device_plugin(device)->ports(msxbus_device_instance(device), &count);
        if (event->kind == MSXBUS_RESET)
            vgm_track_reset(track, sample);
        for (size_t index = 0; index < count && event->kind != MSXBUS_RESET; index++)
            if (ports[index].number == event->port)
                track->part->access(track, sample, event->kind == MSXBUS_OUT, index, event->value);
    }
}

static void observe_write(void *context, uint8_t port, uint8_t value)
{
    observe(context, &(msxbus_event){.kind = MSXBUS_OUT, .port = port, .value = value});
}

static const vgm_part *part_for(const cartridge *inserted)
{
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++)
        if (!strcmp(vgm_info(parts[i]->kind)->device, cartridge_recorded(inserted).name))
            return parts[i];
    return NULL;
}

/* Enters a device in the header's clock fields, where two of a kind share one. */
static bool declare(uint32_t fields[VGM_KINDS], const cartridge *inserted, msx_error *error)
{
    const vgm_part *part = part_for(inserted);
    if (!part)
        return error_set(error, "%s cannot be written as VGM; record a trace",
                         cartridge_recorded(inserted).name);
    uint32_t is_variant =
        part->is_variant ||
        !strcasecmp(cartridge_option(inserted, VGM_VARIANT_OPTION, ""), VGM_VARIANT_VALUE);
    uint32_t own = inserted->clock | is_variant << VGM_VARIANT_BIT;
    uint32_t *field = &fields[part->kind], two_chips = 1U << VGM_TWO_CHIPS_BIT;
    if (*field & two_chips)
        return error_set(error,
                         "a VGM log has room for two %s chips, and this needs more; record a trace",
                         part->chip_name);
    if (*field && *field != own)
        return error_set(error, "a VGM log's two %s chips share one %s; record a trace",
                         part->chip_name, (*field ^ own) >> VGM_VARIANT_BIT ? "variant" : "clock");
    *field = *field ? own | two_chips : own;
    return true;
}

/* VGM has one volume for both sides. Its pan bit is only for YM3812s, which we do not write. */
static double gain_of(const vgm_recorder *self, size_t device)
{
    const setup_device *wanted = self->labels.setup ? &self->labels.setup->devices[device] : NULL;
    return wanted && wanted->has_gains ? fmax(wanted->gains[0], wanted->gains[1]) : 1;
}

static bool add_tracks(vgm_recorder *self, cartridge *const *cartridges, size_t count,
                       msx_error *error)
{
    unsigned chips[VGM_KINDS] = {0};
    for (size_t i = 0; i < count; i++) {
        const vgm_part *part = part_for(cartridges[i]);
        self->tracks[i] = vgm_track_create(part, &self->file, chips[part->kind]++, cartridges[i],
                                           gain_of(self, i), error);
        if (!self->tracks[i])
            return false;
        self->track_count++;
    }
    return true;
}

/* The first devices get their tracks. Later ones must fit those. */
static bool fit_tracks(vgm_recorder *self, cartridge *const *cartridges, size_t count,
                       msx_error *error)
{
    uint32_t fields[VGM_KINDS] = {0};
    for (size_t i = 0; i < count; i++)
        if (!declare(fields, cartridges[i], error))
            return false;
    if (!self->track_count) {
        memcpy(self->file.clock_fields, fields, sizeof fields);
        return add_tracks(self, cartridges, count, error);
    }
    bool same =
        count == self->track_count && !memcmp(self->file.clock_fields, fields, sizeof fields);
    for (size_t i = 0; same && i < count; i++)
        same = part_for(cartridges[i]) == self->tracks[i]->part;
    return same || error_set(error, "a VGM log cannot go on with other devices; start a new one");
}

bool vgm_recorder_attach(vgm_recorder *self, const cartridge_set *devices, msx_error *error)
{
    msxbus *bus = devices->bus;
    cartridge *const *cartridges = devices->cartridges;
    size_t count = devices->count;
    vgm_recorder_detach(self);
    bool resuming = self->track_count != 0;
    if (!fit_tracks(self, cartridges, count, error))
        return false;
    if (!msxbus_add_observer(bus, observe, self))
        return error_set(error, "the bus has too many observers");
    self->bus = bus;
    self->attached_at = msxbus_now(bus);
    for (size_t i = 0; i < count; i++)
        self->devices[i] = cartridges[i]->device;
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
    /* What was cut short, as by --seconds, does not lead back to the loop's start. */
    const bus_setup *setup = self->labels.setup;
    if (self->file.has_loop && msxbus_now(self->bus) - setup->loop_start < setup->loop_length)
        self->file.has_loop = false;
    msxbus_remove_observer(self->bus, observe, self);
    self->bus = NULL;
}

bool vgm_recorder_is_empty(const vgm_recorder *self)
{
    return self->earlier_samples == 0;
}

bool vgm_recorder_has_failed(const vgm_recorder *self)
{
    return ferror(self->file.scratch);
}

bool vgm_recorder_finish(vgm_recorder *self, msx_error *error)
{
    vgm_recorder_detach(self);
    vgm_file_wait_until(&self->file, self->earlier_samples);
    for (size_t i = 0; i < self->track_count; i++)
        if (self->tracks[i]->part->end)
            self->tracks[i]->part->end(self->tracks[i]);
    vgm_file_end_commands(&self->file);
    for (size_t i = 0; i < self->track_count; i++)
        if (self->tracks[i]->part->put_blocks)
            self->tracks[i]->part->put_blocks(self->tracks[i]);
    return vgm_file_save(&self->file, self->output, self->gzipped, self->labels, error);
}

void vgm_recorder_free(vgm_recorder *self)
{
    if (!self)
        return;
    vgm_recorder_detach(self);
    for (size_t i = 0; i < self->track_count; i++)
        free(self->tracks[i]);
    vgm_file_close(&self->file);
    free(self);
}
