#include "drivers/vgm/streams.h"

enum { SET_TARGET = 0x90, SET_DATA, SET_RATE, START, STOP, START_BLOCK };
enum { KEEP_LENGTH, IN_WRITES, IN_MILLISECONDS, TO_THE_END, LENGTH_MODE = 0x0F };
enum { REVERSE = 0x10, START_LOOPS = 0x80, BLOCK_LOOPS = 0x01, ALL_STREAMS = 0xFF };

/* No chip makes its frames this quickly, so a faster stream loses nothing by skipping bytes. */
enum { LEAST_TICKS_BETWEEN_WRITES = 256 };

#define KEEP_POSITION UINT32_MAX

static void stop(vgm_streams *self, const vgm_stream *stream)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->running_count; i++)
        if (self->running[i] != stream)
            self->running[kept++] = self->running[i];
    self->running_count = kept;
}

static bool is_running(const vgm_streams *self, const vgm_stream *stream)
{
    for (size_t i = 0; i < self->running_count; i++)
        if (self->running[i] == stream)
            return true;
    return false;
}

static void earn(vgm_stream *stream, msx_ticks now)
{
    stream->credit += (int64_t)((now - stream->credited_at) * stream->rate);
    stream->credited_at = now;
}

static void schedule(vgm_stream *stream, msx_ticks earliest)
{
    uint64_t debt = stream->credit < 0 ? (uint64_t)-stream->credit : 0, rate = stream->rate;
    msx_ticks due = rate ? stream->credited_at + (debt + rate - 1) / rate : MSX_NEVER;
    stream->due = due > earliest ? due : earliest;
}

/* What has passed of the time to the next write is kept, as a fraction. */
static void set_rate(const vgm_streams *self, vgm_stream *stream, uint32_t rate, msx_ticks now)
{
    if (is_running(self, stream))
        earn(stream, now);
    stream->rate = rate;
    schedule(stream, now);
}

static const vgm_pcm_bank *bank_of(const vgm_streams *self, const vgm_stream *stream)
{
    return vgm_pcm_bank_for(self->pcm, stream->data_type);
}

static uint64_t address_of(const vgm_stream *stream, uint64_t index)
{
    return (uint64_t)stream->position + stream->base + index * (stream->step ? stream->step : 1);
}

static uint64_t writes_before(const vgm_stream *stream, uint64_t end)
{
    uint64_t first = address_of(stream, 0), step = address_of(stream, 1) - first;
    return first < end ? (end - first + step - 1) / step : 0;
}

static void start(vgm_streams *self, vgm_stream *stream, bool loops, bool reverses, msx_ticks now)
{
    stop(self, stream);
    if (!stream->chip || !stream->length ||
        !writes_before(stream, bank_of(self, stream)->samples.size))
        return;
    if (self->running_count == VGM_RUNNING_STREAMS)
        stop(self, self->running[0]);
    self->running[self->running_count++] = stream;
    stream->loops = loops;
    stream->reverses = reverses;
    stream->next = 0;
    stream->credit = 0;
    stream->credited_at = now;
    schedule(stream, now);
}

static void start_at(vgm_streams *self, vgm_stream *stream, const uint8_t *operands, msx_ticks now)
{
    uint32_t position = little_endian_32(operands), length = little_endian_32(operands + 5);
    uint8_t mode = operands[4];
    if (position != KEEP_POSITION)
        stream->position = position;
    if ((mode & LENGTH_MODE) == IN_WRITES)
        stream->length = length;
    else if ((mode & LENGTH_MODE) == IN_MILLISECONDS)
        stream->length = (uint64_t)length * stream->rate / 1000;
    else if ((mode & LENGTH_MODE) == TO_THE_END)
        stream->length = writes_before(stream, bank_of(self, stream)->size);
    start(self, stream, mode & START_LOOPS, mode & REVERSE, now);
}

static void start_block(vgm_streams *self, vgm_stream *stream, const uint8_t *operands,
                        msx_ticks now)
{
    uint32_t block = little_endian_16(operands);
    const vgm_pcm_bank *bank = bank_of(self, stream);
    stream->length = 0;
    if (block < bank->block_count) {
        stream->position = vgm_pcm_block_start(bank, block);
        stream->length = writes_before(stream, vgm_pcm_block_start(bank, block + 1));
    }
    start(self, stream, operands[2] & BLOCK_LOOPS, operands[2] & REVERSE, now);
}

void vgm_streams_obey(vgm_streams *self, const vgm_command *command, vgm_chip *chip, msx_ticks now)
{
    uint8_t code = command->bytes[0], number = command->bytes[1];
    const uint8_t *operands = command->bytes + 2;
    vgm_stream *stream = &self->all[number];
    switch (code) {
    case SET_TARGET:
        stream->chip = chip;
        stream->bank = command->bank;
        stream->reg = command->reg;
        break;
    case SET_DATA:
        stream->data_type = operands[0];
        stream->step = operands[1];
        stream->base = operands[2];
        break;
    case SET_RATE:
        set_rate(self, stream, little_endian_32(operands), now);
        break;
    case START:
        start_at(self, stream, operands, now);
        break;
    case START_BLOCK:
        start_block(self, stream, operands, now);
        break;
    default:
        if (number == ALL_STREAMS)
            self->running_count = 0;
        stop(self, stream);
    }
}

/* Writes the latest byte that is due. False if that was the last. */
static bool write_next(const vgm_pcm_bank *pcm, vgm_stream *stream, msx_ticks now)
{
    earn(stream, now);
    uint64_t index = stream->next + (uint64_t)stream->credit / VGM_TICK_RATE;
    if (index >= stream->length)
        index = stream->loops ? index % stream->length : stream->length - 1;
    stream->next = index + 1;
    stream->credit = stream->credit % VGM_TICK_RATE - VGM_TICK_RATE;
    schedule(stream, now + LEAST_TICKS_BETWEEN_WRITES);

    uint64_t address = address_of(stream, stream->reverses ? stream->length - 1 - index : index);
    vgm_chip *chip = stream->chip;
    if (chip && address < pcm->size)
        chip->family->write(chip, stream->bank, stream->reg, pcm->samples.bytes[address]);
    return stream->loops || stream->next < stream->length;
}

msx_ticks vgm_streams_play(vgm_streams *self, msx_ticks now)
{
    msx_ticks first = MSX_NEVER;
    for (size_t i = 0; i < self->running_count;) {
        vgm_stream *stream = self->running[i];
        if (stream->due <= now && !write_next(bank_of(self, stream), stream, now)) {
            stop(self, stream);
            continue;
        }
        first = stream->due < first ? stream->due : first;
        i++;
    }
    return first;
}
