#include "plugin/saved_state.h"

#include <string.h>

#include "util/error.h"
#include "util/little_endian.h"

enum { NAME_AT = 8, VERSION_AT = 24, SIZE_AT = 28, TIME_AT = 32, TICK_RATE_AT = 40 };

static const char magic[NAME_AT] = {'M', 'S', 'X', 'S', 'T', 'A', 'T', 'E'};

/* Fletcher-4, which is several times quicker than a CRC in plain C. */
static void checksum(const uint8_t *bytes, size_t size, uint8_t result[STATE_CHECKSUM_SIZE])
{
    uint64_t a = 0, b = 0, c = 0, d = 0;
    for (const uint8_t *word = bytes; word < bytes + size; word += 4) {
        a += little_endian_32(word);
        b += a;
        c += b;
        d += c;
    }
    little_endian_put(result, 8, a);
    little_endian_put(result + 8, 8, b);
    little_endian_put(result + 16, 8, c);
    little_endian_put(result + 24, 8, d);
}

void state_finish(const char *plugin, state_header header, uint8_t *state, size_t size)
{
    memcpy(state, magic, sizeof magic);
    memset(state + NAME_AT, 0, VERSION_AT - NAME_AT);
    memcpy(state + NAME_AT, plugin, strlen(plugin) + 1);
    little_endian_put(state + VERSION_AT, 4, header.version);
    little_endian_put(state + SIZE_AT, 4, size);
    little_endian_put(state + TIME_AT, 8, header.time);
    little_endian_put(state + TICK_RATE_AT, 8, header.tick_rate);
    checksum(state, size - STATE_CHECKSUM_SIZE, state + size - STATE_CHECKSUM_SIZE);
}

size_t state_end_save(const char *plugin, const timebase *time, mixer_feed *feed, uint8_t *state,
                      size_t plain_size)
{
    size_t size =
        plain_size + mixer_save(feed, time->latest, state + plain_size - STATE_CHECKSUM_SIZE);
    state_header header = {feed ? STATE_MIXER_VERSION : STATE_PLAIN_VERSION, time->latest,
                           time->tick_rate};
    state_finish(plugin, header, state, size);
    return size;
}

static bool is_whole(const uint8_t *state, size_t size, msx_error *error)
{
    uint64_t stated = little_endian_get(state + SIZE_AT, 4);
    uint8_t sums[STATE_CHECKSUM_SIZE];
    if (size < stated)
        return error_set(error, "the state is cut short: it has %zu of its %lu bytes", size,
                         (unsigned long)stated);
    if (size > stated || size % 4 || size < STATE_HEADER_SIZE + STATE_CHECKSUM_SIZE)
        return error_set(error, "the state is damaged: it has %zu bytes, but says %lu", size,
                         (unsigned long)stated);
    checksum(state, size - sizeof sums, sums);
    return !memcmp(sums, state + size - sizeof sums, sizeof sums) ||
           error_set(error, "the state is damaged: its checksum is wrong");
}

/* `header` comes with the newest version that the plugin knows. */
static bool read_header(const char *plugin, state_header *header, const uint8_t *state, size_t size,
                        msx_error *error)
{
    if (!size || memcmp(state, magic, size < sizeof magic ? size : sizeof magic) != 0)
        return error_set(error, "this is not a cartridge's saved state");
    if (size < STATE_HEADER_SIZE)
        return error_set(error, "the state is cut short: it has only %zu bytes", size);
    if (memcmp(state + NAME_AT, plugin, strlen(plugin) + 1) != 0)
        return error_set(error, "the state is of another cartridge than %s", plugin);
    uint32_t version = (uint32_t)little_endian_get(state + VERSION_AT, 4);
    if (version > header->version)
        return error_set(error,
                         "the state has version %lu, but this plugin knows only up to %lu; "
                         "load it with a newer one",
                         (unsigned long)version, (unsigned long)header->version);
    if (!is_whole(state, size, error))
        return false;

    *header = (state_header){version, little_endian_get(state + TIME_AT, 8),
                             little_endian_get(state + TICK_RATE_AT, 8)};
    if (!version || !header->tick_rate || header->tick_rate > MSX_MAX_TICK_RATE)
        return error_set(error, "the state is damaged: its version or tick rate is out of range");
    return true;
}

bool state_load(const state_loader *loader, msx_instance *self, timebase *time, mixer_feed *feed,
                const uint8_t *state, size_t size, msx_ticks *now, msx_error *error)
{
    const msx_plugin *plugin = loader->plugin();
    state_header header = {.version = STATE_MIXER_VERSION};
    if (!read_header(plugin->name, &header, state, size, error))
        return false;
    const uint8_t *end = state + size - STATE_CHECKSUM_SIZE;
    size_t mixer_size = 0;
    if (header.version == STATE_MIXER_VERSION) {
        mixer_size = mixer_saved_size(end, size - STATE_HEADER_SIZE - STATE_CHECKSUM_SIZE);
        if (!mixer_size)
            return state_refuse_value("the mixer's queue", error);
    }
    if (!loader->fits(self, state, size - mixer_size, error))
        return false;
    timebase then = timebase_make(header.tick_rate, plugin->master_clock);
    uint64_t cycle = timebase_cycle(&then, header.time);
    msx_ticks tick =
        header.tick_rate == time->tick_rate ? header.time : timebase_first_tick(time, cycle);
    if (tick == MSX_NEVER || cycle == TIMEBASE_LAST_CYCLE)
        return error_set(error, "the state's time is beyond what this host can count");
    const char *out_of_range = loader->apply(self, cycle, state);
    if (out_of_range)
        return state_refuse_value(out_of_range, error);
    mixer_load(feed, end - mixer_size, mixer_size);
    *now = time->latest = tick;
    return true;
}

bool state_refuse_size(msx_error *error)
{
    return error_set(error, "the state is damaged: its parts do not add up to its size");
}

bool state_refuse_value(const char *name, msx_error *error)
{
    return error_set(error, "the state is damaged: %s is out of range", name);
}
