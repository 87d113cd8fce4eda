/* A log is read whole and checked when it is opened, so running it cannot fail. */
#include "drivers/vgm/vgm.h"

#include <stdlib.h>

#include "drivers/vgm/song.h"
#include "msxbus/error.h"

#define FADE_TICKS ((msx_ticks)5 * VGM_TICK_RATE)
#define BYTES_PER_POLL 4096

typedef struct player {
    const driver_host *host;
    vgm_song song;
    msx_ticks length, now;
} player;

static bool plan_time(player *self, bus_setup *setup, msx_error *error)
{
    self->length = self->song.samples * VGM_SAMPLE_TICKS;
    msx_ticks loop = self->song.loop_samples * VGM_SAMPLE_TICKS;
    if (!loop)
        return true;
    unsigned repeats = self->host->loops - 1;
    if (repeats > (MSX_NEVER / 2 - self->length) / loop)
        return msxbus_fail(error, "so many loops last too long to count; ask for fewer");
    setup->fade_start = self->length + repeats * loop;
    setup->fade_length = FADE_TICKS;
    self->length = setup->fade_start + FADE_TICKS;
    return true;
}

static bool fill_setup(player *self, bus_setup *setup, msx_error *error)
{
    const vgm_song *song = &self->song;
    for (size_t i = 0; i < song->chip_count; i++)
        if (!vgm_chip_add_device(song->chips[i], setup, error))
            return false;
    setup->tick_rate = VGM_TICK_RATE;
    setup->volume = song->header.volume;
    setup->title = *song->title ? song->title : NULL;
    return plan_time(self, setup, error);
}

static void vgm_close(void *opened)
{
    player *self = opened;
    if (self)
        vgm_song_free(&self->song);
    free(self);
}

static void *vgm_open(input *source, const driver_host *host, bus_setup *setup, driver_fault *fault)
{
    player *self = msxbus_allocate(sizeof *self, &fault->cause);
    if (!self)
        return NULL;
    self->host = host;
    if (vgm_song_read(&self->song, source, host, &fault->cause) &&
        fill_setup(self, setup, &fault->cause))
        return self;
    vgm_close(self);
    return NULL;
}

static bool vgm_measure(void *opened, uint64_t tick_rate, msx_ticks *length, driver_fault *fault)
{
    *length = ((const player *)opened)->length;
    return tick_rate == VGM_TICK_RATE ||
           msxbus_fail(&fault->cause, "a log needs a bus of %u Hz", VGM_TICK_RATE);
}

/* Stops on the way for the FM writes that are held back. */
static bool wait_until(player *self, msxbus *bus, msx_ticks target)
{
    const vgm_song *song = &self->song;
    while (self->now < target) {
        msx_ticks stop = target;
        for (size_t i = 0; i < song->chip_count; i++) {
            msx_ticks due = vgm_fm_port_due(&song->chips[i]->fm);
            stop = due < stop ? due : stop;
        }
        if (!msxbus_advance(bus, stop - self->now))
            return false;
        self->now = stop;
        for (size_t i = 0; i < song->chip_count; i++)
            vgm_fm_port_release(&song->chips[i]->fm);
    }
    return true;
}

/* False at the end of the fade, or if the bus has stopped. */
static bool perform(player *self, msxbus *bus, const vgm_command *command)
{
    vgm_chip *chip = self->song.addressed[command->kind][command->chip];
    if (chip && command->action == VGM_WRITE)
        vgm_chip_write(chip, command);
    else if (chip && command->action == VGM_SRAM_BLOCK)
        vgm_chip_load_sram(chip, command, self->host->warn != NULL);
    msx_ticks target = self->now + (msx_ticks)command->wait * VGM_SAMPLE_TICKS;
    return wait_until(self, bus, target < self->length ? target : self->length) &&
           target <= self->length;
}

static bool vgm_run(void *opened, msxbus *bus, driver_fault *fault)
{
    (void)fault;
    player *self = opened;
    const vgm_song *song = &self->song;
    for (size_t i = 0; i < song->chip_count; i++)
        vgm_chip_start(song->chips[i], bus);

    size_t since_poll = 0;
    for (size_t at = (size_t)song->header.data; at < song->end;) {
        vgm_command command =
            vgm_decode(song->file.bytes + at, song->end - at, song->header.version);
        if (!perform(self, bus, &command))
            break;
        at += command.size;
        if (at == song->end && song->loop_samples)
            at = (size_t)song->header.loop;
        since_poll += command.size;
        if (since_poll >= BYTES_PER_POLL) {
            since_poll = 0;
            if (!self->host->proceed(self->host->context))
                break;
        }
    }
    return true;
}

static uint64_t vgm_place(const void *opened)
{
    return ((const player *)opened)->now / VGM_SAMPLE_TICKS * 1000 / VGM_SAMPLE_RATE;
}

const driver vgm_driver = {vgm_file_recognise, vgm_open,       vgm_measure,       vgm_run,
                           vgm_close,          .is_log = true, .place = vgm_place};
