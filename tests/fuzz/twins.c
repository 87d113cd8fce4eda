#include "tests/fuzz/twins.h"

#include <stdlib.h>
#include <string.h>

#include "plugin/timebase.h"
#include "tests/opl4/traffic.h"

enum { LARGEST_PIECE = 1024 };

typedef struct model {
    const char *plugin;
    msx_option option;
    size_t sram_size, rom_sizes[2];
} model;

/* Saving hashes the ROMs and the SRAM, so most have little of either. */
static const model models[TWINS_MODELS] = {
    {"moonsound", {"sram", "0"}},
    {"moonsound", {"sram", "128"}, 128 << 10},
    {"moonsound", {"sram", "0"}, 0, {TRAFFIC_ROM_SIZE}},
    {"opn2c", {"base", "14"}},
    {"opnb", {"variant", "plain"}, 0, {0x1234, 0x685}},
    {"opnb", {"variant", "b"}, 0, {1, 0x2000}},
    {"opnb", {"variant", "b"}},
};

/* NULL for the best kernels. Those that this CPU lacks make no instance. */
static msx_instance *create(const twins *pair, const model *chosen, const char *kernels)
{
    msx_option options[] = {chosen->option, {"kernels", kernels}};
    msx_rom roms[COUNT(chosen->rom_sizes)];
    msx_config config = {sizeof config, pair->streams, pair->tick_rate, options, kernels ? 2 : 1};
    config.roms = roms;
    for (size_t i = 0; i < COUNT(roms) && chosen->rom_sizes[i]; i++)
        roms[config.rom_count++] =
            (msx_rom){pair->plugin->roms[i].key, traffic_rom(), chosen->rom_sizes[i]};
    return pair->plugin->create(&config, NULL);
}

twins twins_create(twins_setup setup, unsigned most_ms)
{
    const model *chosen = &models[setup.model % TWINS_MODELS];
    const msx_plugin *plugin = fuzz_plugin(chosen->plugin);
    const uint64_t rates[] = {plugin->master_clock, 3579545, MSX_MAX_TICK_RATE, 1000};
    twins pair = {plugin, plugin->extension(MSX_EXTENSION_STATE)};
    REQUIRE(plugin->stream_count <= TWINS_MOST_STREAMS);
    pair.streams = setup.streams % (1U << plugin->stream_count);
    pair.sram_size = chosen->sram_size;
    pair.tick_rate = rates[setup.tick_rate % COUNT(rates)];
    pair.time_left = pair.streams ? pair.tick_rate * most_ms / 1000 : MSX_NEVER;
    pair.observed.instance = create(&pair, chosen, NULL);
    pair.plain.instance = setup.kernels % 2 ? create(&pair, chosen, "avx2") : NULL;
    if (!pair.plain.instance)
        pair.plain.instance = create(&pair, chosen, "portable");
    REQUIRE(pair.observed.instance && pair.plain.instance);
    fuzz_watch(plugin, pair.observed.instance, true);
    return pair;
}

static void pull(const twins *pair, twin *one, size_t piece)
{
    uint32_t frames[LARGEST_PIECE];
    /* At the end of the array, where the sanitizer sees an overrun. */
    uint32_t *room = frames + LARGEST_PIECE - piece;
    for (uint32_t stream = 0; stream < pair->plugin->stream_count; stream++)
        for (size_t count = piece; count == piece;) {
            count = pair->plugin->pull(one->instance, pair->now, stream, (int16_t *)room, piece);
            REQUIRE(count <= (pair->streams >> stream & 1 ? piece : 0));
            for (size_t i = 0; i < count; i++) {
                uint32_t frame;
                memcpy(&frame, room + i, sizeof frame);
                one->sound[stream] = (one->sound[stream] + frame + 1) * 0x100000001B3U;
            }
        }
}

void twins_pull_observed(twins *pair, size_t piece)
{
    pull(pair, &pair->observed, piece % LARGEST_PIECE + 1);
}

static void compare_sound(twins *pair)
{
    pull(pair, &pair->observed, 100);
    pull(pair, &pair->plain, LARGEST_PIECE);
    pair->pulled = pair->now;
    REQUIRE(memcmp(pair->observed.sound, pair->plain.sound, sizeof pair->plain.sound) == 0);
}

static void compare_interrupts(const twins *pair)
{
    const msx_plugin *plugin = pair->plugin;
    const msx_instance *observed = pair->observed.instance, *plain = pair->plain.instance;
    bool irq = plugin->irq(observed, pair->now);
    msx_ticks change = plugin->next_irq_change(observed, pair->now);
    REQUIRE(irq == plugin->irq(plain, pair->now));
    REQUIRE(change == plugin->next_irq_change(plain, pair->now));
    if (change != MSX_NEVER)
        REQUIRE(change > pair->now && plugin->irq(observed, change - 1) == irq &&
                plugin->irq(observed, change) != irq);
}

static msx_ticks least(msx_ticks one, msx_ticks other)
{
    return one < other ? one : other;
}

void twins_wait(twins *pair, msx_ticks duration)
{
    duration = least(least(duration, pair->time_left), MSX_NEVER - 1 - pair->now);
    if (pair->streams) {
        msx_ticks backlog = pair->tick_rate * pair->plugin->backlog_ms / 1000;
        duration = least(duration, backlog);
        if (pair->now + duration - pair->pulled > backlog)
            compare_sound(pair);
    }
    pair->time_left -= duration;
    pair->now += duration;
    compare_interrupts(pair);
}

static void explain(const twins *pair, bool written, uint8_t port, uint8_t value)
{
    const msx_explain_extension *words = pair->plugin->extension(MSX_EXTENSION_EXPLAIN);
    char text[200];
    size_t size = pair->now % 4 ? sizeof text : 1 + value % 16;
    char *room = text + sizeof text - size;
    memset(room, '?', size);
    words->explain(pair->observed.instance, written, port, value, room, size);
    REQUIRE(memchr(room, 0, size));
}

void twins_write(twins *pair, uint8_t port, uint8_t value)
{
    pair->plugin->write(pair->observed.instance, pair->now, port, value);
    pair->plugin->write(pair->plain.instance, pair->now, port, value);
    explain(pair, true, port, value);
}

void twins_read(twins *pair, uint8_t port)
{
    uint8_t foreseen = pair->plugin->peek(pair->observed.instance, pair->now, port);
    REQUIRE(pair->plugin->read(pair->observed.instance, pair->now, port) == foreseen);
    REQUIRE(pair->plugin->read(pair->plain.instance, pair->now, port) == foreseen);
    explain(pair, false, port, foreseen);
}

void twins_reset(twins *pair)
{
    pair->plugin->reset(pair->observed.instance, pair->now);
    pair->plugin->reset(pair->plain.instance, pair->now);
}

void twins_mute(twins *pair, uint64_t voices)
{
    const msx_voices_extension *extension = pair->plugin->extension(MSX_EXTENSION_VOICES);
    extension->mute(pair->observed.instance, pair->now, voices);
    extension->mute(pair->plain.instance, pair->now, voices);
}

static void ignore_write(void *context, uint8_t port, uint8_t value)
{
}

void twins_inspect(twins *pair)
{
    const msx_voices_extension *voices = pair->plugin->extension(MSX_EXTENSION_VOICES);
    const msx_registers_extension *registers = pair->plugin->extension(MSX_EXTENSION_REGISTERS);
    msx_voice_state states[MSX_MAX_VOICES];
    voices->inspect(pair->observed.instance, pair->now, states);
    for (size_t i = 0; i < voices->count; i++)
        REQUIRE(states[i].level >= 0 && states[i].level <= 1 && states[i].pitch >= 0 &&
                states[i].pitch < 1e9 && states[i].tone >= -1);
    uint32_t number = (uint32_t)(pair->now % 600);
    for (uint32_t bank = 0; bank <= registers->bank_count; bank++)
        REQUIRE(registers->peek(pair->observed.instance, bank, number) ==
                registers->peek(pair->plain.instance, bank, number));
}

uint8_t *twins_save(twins *pair, twin *one, size_t *size)
{
    size_t capacity = pair->states->size(one->instance);
    uint8_t *state = malloc(capacity);
    REQUIRE(state);
    *size = pair->states->save(one->instance, pair->now, state, capacity);
    REQUIRE(*size);
    return state;
}

static void load_own(twins *pair, const uint8_t *state, size_t size)
{
    msx_ticks then;
    msx_error error;
    bool time_is_over =
        pair->now / pair->tick_rate >= TIMEBASE_LAST_CYCLE / pair->plugin->master_clock;
    if (!pair->states->load(pair->plain.instance, state, size, &then, &error) && !time_is_over)
        fuzz_fail(__FILE__, __LINE__, error.text);
}

void twins_reload_plain(twins *pair)
{
    size_t size;
    compare_sound(pair);
    uint8_t *state = twins_save(pair, &pair->plain, &size);
    load_own(pair, state, size);
    free(state);
}

bool twins_load(twins *pair, const uint8_t *state, size_t size)
{
    msx_error error = {""};
    compare_sound(pair);
    /* Only one meets a refusal, so the other shows whether that changed anything. */
    if (!pair->states->load(pair->observed.instance, state, size, &pair->now, &error)) {
        fuzz_require_reason(&error);
        return false;
    }
    REQUIRE(pair->states->load(pair->plain.instance, state, size, &pair->pulled, NULL));
    REQUIRE(pair->pulled == pair->now);
    return true;
}

void twins_finish(twins *pair)
{
    const msx_registers_extension *registers = pair->plugin->extension(MSX_EXTENSION_REGISTERS);
    size_t size, plain_size;
    twins_inspect(pair);
    registers->recreate(pair->observed.instance, ignore_write, NULL);
    fuzz_watch(pair->plugin, pair->observed.instance, false);
    compare_sound(pair);
    compare_interrupts(pair);
    uint8_t *state = twins_save(pair, &pair->observed, &size);
    uint8_t *plain_state = twins_save(pair, &pair->plain, &plain_size);
    REQUIRE(size == plain_size && memcmp(state, plain_state, size) == 0);
    load_own(pair, state, size);
    free(state);
    free(plain_state);
    pair->plugin->destroy(pair->observed.instance);
    pair->plugin->destroy(pair->plain.instance);
}
