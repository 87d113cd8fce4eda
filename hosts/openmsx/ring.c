#include "hosts/openmsx/ring.h"

#include "msxbus/error.h"

enum {
    SIDES = 2,
    RING_FRAMES = 32768,
    SIDE_BYTES = 2 * RING_FRAMES,
    HEADER_BYTES = 12,
    FEED_FRAMES = 220,
    /* How far the writing is ahead of the voices. A resampler gives its frames late, in bursts. */
    DIRECT_LEAD = 512,
    RESAMPLED_LEAD = 4096,
    BLOCK_FRAMES = 512,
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
    static const uint8_t silence[2 * RESAMPLED_LEAD];
    emulator_write_block(ring->emu, EMULATOR_SOUND_RAM, HEADER_BYTES * side, header, sizeof header);
    emulator_write_block(ring->emu, EMULATOR_SOUND_RAM, sample_address(side, 0), silence,
                         sizeof silence);
    set_register(ring, KEY + side, 0);
    set_register(ring, TONE_HIGH + side, 1); /* tones 384 and 385 */
    set_register(ring, TONE + side, 0x80 + side);
    set_register(ring, OCTAVE + side, 0x10);            /* one sample to a frame */
    set_register(ring, KEY + side, side ? 0x87 : 0x89); /* on, hard right or left */
}

/* The mixer keeps real time, so at another speed a frame takes more or fewer emulated ticks. */
bool ring_start(sound_ring *ring, double rate, double speed, msx_error *error)
{
    ring_abandon(ring);
    msx_ticks frame_ticks = (msx_ticks)((double)EMULATOR_TICK_RATE * speed / RING_RATE);
    msx_ticks second = RING_TICK_RATE;
    double ring_rate = (double)second / (double)frame_ticks;
    if (rate != ring_rate) {
        soxr_error_t failure = NULL;
        soxr_io_spec_t format = soxr_io_spec(SOXR_INT16_I, SOXR_INT16_I);
        format.flags |= SOXR_NO_DITHER;
        /* A long filter would outlast the lead when the machine is slowed down. */
        soxr_quality_spec_t quality = soxr_quality_spec(speed == 1 ? SOXR_HQ : SOXR_QQ, 0);
        ring->resampler = soxr_create(rate, ring_rate, SIDES, &failure, &format, &quality, NULL);
        if (failure)
            return msxbus_fail(error, "cannot resample the cartridge's sound: %s", failure);
    }
    ring->position = ring->resampler ? RESAMPLED_LEAD : DIRECT_LEAD;
    ring->feed_period = FEED_FRAMES * frame_ticks;
    ring->playing = true;
    set_register(ring, MEMORY_MODE, 0x10); /* tones from 384 have their headers in RAM */
    for (int side = 0; side < SIDES; side++)
        start_voice(ring, side);
    ring_mute(ring, false);
    return true;
}

static void store_block(sound_ring *ring, const int16_t *frames, size_t count)
{
    for (int side = 0; side < SIDES; side++) {
        uint8_t bytes[2 * BLOCK_FRAMES];
        for (size_t i = 0; i < count; i++) {
            uint16_t sample = (uint16_t)frames[SIDES * i + (size_t)side];
            bytes[2 * i] = (uint8_t)(sample >> 8);
            bytes[2 * i + 1] = (uint8_t)sample;
        }
        emulator_write_block(ring->emu, EMULATOR_SOUND_RAM, sample_address(side, ring->position),
                             bytes, 2 * count);
    }
    ring->position = (ring->position + count) % RING_FRAMES;
}

static void store(sound_ring *ring, const int16_t *frames, size_t count)
{
    while (count) {
        size_t room = BLOCK_FRAMES - ring->position % BLOCK_FRAMES; /* so that none wraps */
        size_t part = count < room ? count : room;
        store_block(ring, frames, part);
        frames += SIDES * part;
        count -= part;
    }
}

static void store_resampled(sound_ring *ring, const int16_t *frames, size_t count)
{
    size_t made = 0;
    do {
        int16_t block[SIDES * BLOCK_FRAMES];
        size_t used = 0;
        if (soxr_process(ring->resampler, frames, count, &used, block, BLOCK_FRAMES, &made))
            return;
        store(ring, block, made);
        frames += SIDES * used;
        count -= used;
    } while (count || made == BLOCK_FRAMES);
}

bool ring_feed(void *context, const int16_t *frames, size_t count)
{
    sound_ring *ring = context;
    if (ring->resampler)
        store_resampled(ring, frames, count);
    else if (ring->playing)
        store(ring, frames, count);
    return true;
}

void ring_mute(sound_ring *ring, bool muted)
{
    for (int side = 0; side < SIDES; side++)
        set_register(ring, LEVEL + side, muted ? 0xFF : 0x01); /* bit 0: at once */
}

void ring_abandon(sound_ring *ring)
{
    if (ring->resampler)
        soxr_delete(ring->resampler);
    ring->resampler = NULL;
    ring->playing = false;
}
