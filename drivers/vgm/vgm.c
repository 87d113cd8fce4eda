/* A log is read whole and checked when it is opened, so running it cannot fail. */
#include "drivers/vgm/vgm.h"

#include <stdlib.h>

#include "drivers/vgm/song.h"
#include "drivers/vgm/streams.h"
#include "util/error.h"

#define WORK_PER_POLL 4096

typedef struct player {
    const driver_host *host;
    vgm_song song;
    msx_ticks length, now;
    bool is_in_loop;
    size_t work; /* bytes read and stops made since the host was asked */
    uint32_t pcm_position;
    vgm_streams streams;
} player;

static bool plan_time(player *self, bus_setup *setup, msx_error *error)
{
    self->length = self->song.samples * VGM_SAMPLE_TICKS;
    setup->loop_length = self->song.loop_samples * VGM_SAMPLE_TICKS;
    setup->is_in_loop = self->host->loops ? NULL : &self->is_in_loop;
    return setup_plan_loops(setup, self->host->loops, &self->length, error);
}

static bool fill_setup(player *self, bus_setup *setup, msx_error *error)
{
    const vgm_song *song = &self->song;
    for (size_t i = 0; i < song->chip_count; i++)
        if (!vgm_chip_add_device(song->chips[i], setup, error))
            return false;
    setup->tick_rate = VGM_TICK_RATE;
    setup->volume = song->header.volume;
    setup->tags = song->tags;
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
    player *self = allocate_zeroed(sizeof *self, &fault->cause);
    if (!self)
        return NULL;
    self->host = host;
    self->streams.pcm = &self->song.pcm;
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
           error_set(&fault->cause, "a log needs a bus of %u Hz", VGM_TICK_RATE);
}

static msx_ticks earlier(msx_ticks one, msx_ticks other)
{
    return one < other ? one : other;
}

static bool may_proceed(player *self, size_t work)
{
    self->work += work;
    if (self->work < WORK_PER_POLL)
        return true;
    self->work = 0;
    return self->host->proceed(self->host->context);
}

/* Stops on the way for the streams, and for the writes that are held back. At one tick those come
 * before the log's commands, and the streams after them. */
static bool wait_until(player *self, msxbus *bus, msx_ticks target)
{
    const vgm_song *song = &self->song;
    while (self->now < target) {
        msx_ticks stop = earlier(target, vgm_streams_play(&self->streams, self->now));
        for (size_t i = 0; i < song->chip_count; i++)
            stop = earlier(stop, song->chips[i]->family->due(song->chips[i]));
        if (!msxbus_advance(bus, stop - self->now))
            return false;
        self->now = stop;
        for (size_t i = 0; i < song->chip_count; i++)
            song->chips[i]->family->release(song->chips[i]);
        if (!may_proceed(self, 1))
            return false;
    }
    return true;
}

static void perform(player *self, const vgm_command *command)
{
    vgm_chip *chip = vgm_song_chip(&self->song, command);
    if (chip && !chip->bus)
        chip = NULL;
    const vgm_pcm_bank *pcm = &self->song.pcm.banks[0];
    switch (command->action) {
    case VGM_WRITE:
        if (chip)
            chip->family->write(chip, command->bank, command->reg, command->value);
        break;
    case VGM_SRAM_BLOCK:
        if (chip)
            chip->family->load_sram(chip, command, self->host->warn != NULL);
        break;
    case VGM_PCM_BLOCK:
    case VGM_COMPRESSED_BLOCK:
        vgm_pcm_reach(&self->song.pcm, command);
        break;
    case VGM_PCM_WRITE:
        if (chip && self->pcm_position < pcm->size)
            chip->family->write(chip, 0, command->reg, pcm->samples.bytes[self->pcm_position++]);
        break;
    case VGM_PCM_SEEK:
        self->pcm_position = command->address;
        break;
    case VGM_STREAM_TARGET:
    case VGM_STREAM_CONTROL:
        vgm_streams_obey(&self->streams, command, chip, self->now);
        break;
    default:
        break;
    }
}

static bool vgm_run(void *opened, msxbus *bus, driver_fault *fault)
{
    (void)fault;
    player *self = opened;
    const vgm_song *song = &self->song;
    unsigned taken = 0;
    for (size_t i = 0; i < song->chip_count; i++)
        vgm_chip_start(song->chips[i], bus, &taken);

    for (size_t at = (size_t)song->header.data; at < song->end;) {
        vgm_command command =
            vgm_decode(song->file.bytes + at, song->end - at, song->header.version);
        self->is_in_loop |= at == song->header.loop;
        perform(self, &command);
        msx_ticks target = self->now + (msx_ticks)command.wait * VGM_SAMPLE_TICKS;
        if (!wait_until(self, bus, earlier(target, self->length)) || target > self->length ||
            !may_proceed(self, command.size))
            break;
        at += command.size;
        if (at == song->end && song->loop_samples && self->host->loops)
            at = (size_t)song->header.loop;
    }
    return true;
}

static uint64_t vgm_place(const void *opened)
{
    return ((const player *)opened)->now / VGM_SAMPLE_TICKS * 1000 / VGM_SAMPLE_RATE;
}

const driver vgm_driver = {vgm_file_recognise, vgm_open,       vgm_measure,     vgm_run,
                           vgm_close,          .is_log = true, .is_song = true, .place = vgm_place};
