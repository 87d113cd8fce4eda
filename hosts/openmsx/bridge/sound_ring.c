#include "hosts/openmsx/bridge/sound_ring.h"

#include <string.h>

#include "util/error.h"

enum {
    SIDES = RING_SIDES,
    SIDE_BYTES = 2 * RING_FRAMES,
    HEADER_BYTES = 12,
    FEED_FRAMES = 220,
    /* How far the writing is ahead of the voices. A resampler gives its frames late, in bursts. */
    DIRECT_LEAD = 512,
    RESAMPLED_LEAD = 4096,
    BLOCK_FRAMES = 512,
    IDLE_FRAMES = 2 * RESAMPLED_LEAD,
};

/* The helper's wave registers. */
enum {
    MEMORY_MODE = 0x02,
    TONE = 0x08,
    TONE_HIGH = 0x20,
    OCTAVE = 0x38,
    LEVEL = 0x50,
    KEY = 0x68,
};

/* The tone headers are at the start of the RAM, and each side has a later 64 KiB of it. */
static int sample_address(int side, size_t frame)
{
    return (1 + side) * SIDE_BYTES + 2 * (int)frame;
}

static void set_register(sound_ring *ring, int number, int value)
{
    emulator_write(ring->emu, EMULATOR_SOUND_REGISTERS, number, (uint8_t)value);
}

static void start_voice(sound_ring *ring, int side)
{
    /* 16 bits, all frames looped, instant attack and release, no decay. */
    const uint8_t header[HEADER_BYTES] = {
        (uint8_t)(0xA1 + side), 0, 0, 0, 0, 0x80, 0, 0, 0xF0, 0, 0x0F, 0};
    emulator_write_block(ring->emu, EMULATOR_SOUND_RAM, HEADER_BYTES * side, header, sizeof header);
    set_register(ring, KEY + side, 0);
    set_register(ring, TONE_HIGH + side, 1); /* tones 384 and 385 */
    set_register(ring, TONE + side, 0x80 + side);
    set_register(ring, OCTAVE + side, 0x10);            /* one sample to a frame */
    set_register(ring, KEY + side, side ? 0x87 : 0x89); /* on, hard right or left */
}

/* Copies frames from `sent` to openMSX. */
static void send_frames(sound_ring *ring, uint64_t from, uint64_t end)
{
    for (size_t count = 0; from < end; from += count) {
        size_t place = (from - ring->origin) % RING_FRAMES;
        size_t room = BLOCK_FRAMES - place % BLOCK_FRAMES; /* so that no block wraps */
        count = end - from < room ? (size_t)(end - from) : room;
        for (int side = 0; side < SIDES; side++) {
            uint8_t bytes[2 * BLOCK_FRAMES];
            for (size_t i = 0; i < count; i++) {
                uint16_t sample = (uint16_t)ring->sent[(from + i) % RING_FRAMES][side];
                bytes[2 * i] = (uint8_t)(sample >> 8);
                bytes[2 * i + 1] = (uint8_t)sample;
            }
            emulator_write_block(ring->emu, EMULATOR_SOUND_RAM, sample_address(side, place), bytes,
                                 2 * count);
        }
    }
}

/* A voice can only start at the beginning of its sample, so the waiting frames move there. */
void ring_align(sound_ring *ring, const msxbus *bus)
{
    uint64_t due = (msxbus_now(bus) - ring->start_time) / ring->frame_ticks;
    ring->origin = due < ring->position ? due : ring->position;
    set_register(ring, MEMORY_MODE, 0x10); /* tones from 384 have their headers in RAM */
    send_frames(ring, ring->origin, ring->position);
    for (int side = 0; side < SIDES; side++)
        start_voice(ring, side);
}

bool ring_is_idle(const sound_ring *ring)
{
    return ring->position > ring->origin + RING_RATE &&
           ring->position > ring->silent_from + IDLE_FRAMES;
}

static bool start_resampler(ring_lane *lane, double from, double to, double speed, msx_error *error)
{
    soxr_error_t failure = NULL;
    soxr_io_spec_t format = soxr_io_spec(SOXR_INT16_I, SOXR_INT16_I);
    format.flags |= SOXR_NO_DITHER;
    /* A long filter would outlast the lead when the machine is slowed down. */
    soxr_quality_spec_t quality = soxr_quality_spec(speed == 1 ? SOXR_HQ : SOXR_QQ, 0);
    lane->resampler = soxr_create(from, to, SIDES, &failure, &format, &quality, NULL);
    return !failure || error_set(error, "cannot resample the cartridge's sound: %s", failure);
}

/* The mixer keeps real time, so at another speed a frame takes more or fewer emulated ticks. */
bool ring_start(sound_ring *ring, const msxbus *bus, double speed, msx_error *error)
{
    ring_abandon(ring);
    msx_ticks frame_ticks = (msx_ticks)((double)EMULATOR_TICK_RATE * speed / RING_RATE);
    msx_ticks second = RING_TICK_RATE;
    double ring_rate = (double)second / (double)frame_ticks;
    ring->lane_count = msxbus_device_count(bus);
    ring->position = DIRECT_LEAD;
    for (size_t i = 0; i < ring->lane_count; i++) {
        double rate = msxbus_device_frame_rate(msxbus_device_at(bus, i));
        if (rate == ring_rate)
            continue;
        if (!start_resampler(&ring->lanes[i], rate, ring_rate, speed, error))
            return false;
        ring->position = RESAMPLED_LEAD;
    }
    for (size_t i = 0; i < ring->lane_count; i++) {
        ring->lanes[i].ring = ring;
        ring->lanes[i].position = ring->position;
    }
    memset(ring->sums, 0, sizeof ring->sums);
    memset(ring->sent, 0, sizeof ring->sent);
    ring->silent_from = 0;
    ring->start_time = msxbus_now(bus);
    ring->frame_ticks = frame_ticks;
    ring->feed_period = FEED_FRAMES * frame_ticks;
    ring_align(ring, bus);
    ring_mute(ring, false);
    return true;
}

static int32_t clip(int32_t sum)
{
    return sum > INT16_MAX ? INT16_MAX : sum < INT16_MIN ? INT16_MIN : sum;
}

static void send_complete_frames(sound_ring *ring)
{
    uint64_t end = UINT64_MAX;
    for (size_t i = 0; i < ring->lane_count; i++)
        end = ring->lanes[i].position < end ? ring->lanes[i].position : end;
    uint64_t from = ring->position;
    for (; ring->position < end; ring->position++) {
        size_t place = ring->position % RING_FRAMES;
        for (int side = 0; side < SIDES; side++) {
            ring->sent[place][side] = (int16_t)clip(ring->sums[place][side]);
            if (ring->sums[place][side])
                ring->silent_from = ring->position + 1;
            ring->sums[place][side] = 0;
        }
    }
    send_frames(ring, from, end);
}

static void store(ring_lane *lane, const int16_t *frames, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t side = 0; side < SIDES; side++)
            lane->ring->sums[(lane->position + i) % RING_FRAMES][side] += frames[SIDES * i + side];
    lane->position += count;
    send_complete_frames(lane->ring);
}

static void store_resampled(ring_lane *lane, const int16_t *frames, size_t count)
{
    size_t made = 0;
    do {
        int16_t block[SIDES * BLOCK_FRAMES];
        size_t used = 0;
        if (soxr_process(lane->resampler, frames, count, &used, block, BLOCK_FRAMES, &made))
            return;
        store(lane, block, made);
        frames += SIDES * used;
        count -= used;
    } while (count || made == BLOCK_FRAMES);
}

bool ring_feed(ring_lane *lane, const int16_t *frames, size_t count)
{
    if (lane->ring)
        (lane->resampler ? store_resampled : store)(lane, frames, count);
    return true;
}

void ring_mute(sound_ring *ring, bool muted)
{
    for (int side = 0; side < SIDES; side++)
        set_register(ring, LEVEL + side, muted ? 0xFF : 0x01); /* bit 0: at once */
}

void ring_abandon(sound_ring *ring)
{
    for (size_t i = 0; i < ring->lane_count; i++) {
        if (ring->lanes[i].resampler)
            soxr_delete(ring->lanes[i].resampler);
        ring->lanes[i] = (ring_lane){0};
    }
}
