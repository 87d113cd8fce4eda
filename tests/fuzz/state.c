/* Saved states: a state_head, and then a state of the kind that it names. */
#include <stdlib.h>
#include <string.h>

#include "hosts/openmsx/bridge/bus_state.h"
#include "plugin/saved_state.h"
#include "tests/fuzz/steps.h"
#include "tests/opl4/traffic.h"
#include "util/little_endian.h"

enum { MOST_MS = 20, MUSIC_SIZE = 3000, SEED_ROUNDS = 3 };
enum { VERSION_AT = 24, TIME_AT = 32, TICK_RATE_AT = 40 };

/* An UNSEALED state lacks its SRAM and its checksum. It gets them here, or no mutation would pass.
 * One OF_BUS is what the openMSX bridge keeps of two devices. */
enum { UNSEALED, WHOLE, OF_BUS, KINDS };

typedef struct state_head {
    twins_setup setup;
    uint8_t kind;
    uint8_t steps[17 * STEP_SIZE]; /* to play after loading */
} state_head;

static bool seal_and_load(twins *pair, const uint8_t *bytes, size_t size)
{
    if (size < STATE_HEADER_SIZE)
        return false;
    size -= size % 4;
    size_t whole = size + pair->sram_size + STATE_CHECKSUM_SIZE;
    uint8_t *state = malloc(whole);
    REQUIRE(state);
    memcpy(state, bytes, size);
    memcpy(state + size, traffic_rom(), pair->sram_size);
    state_header header = {(uint32_t)little_endian_get(bytes + VERSION_AT, 4),
                           little_endian_get(bytes + TIME_AT, 8),
                           little_endian_get(bytes + TICK_RATE_AT, 8)};
    state_finish(pair->plugin->name, header, state, whole);
    bool loaded = twins_load(pair, state, whole);
    free(state);
    return loaded;
}

static msxbus *make_bus(void)
{
    msxbus *bus = msxbus_create(0, NULL);
    msxbus_device_config without_sram = {&(msx_option){"sram", "0"}, 1};
    REQUIRE(bus && msxbus_attach(bus, fuzz_plugin("moonsound"), &without_sram, NULL) &&
            msxbus_attach(bus, fuzz_plugin("opn2c"), &(msxbus_device_config){0}, NULL));
    return bus;
}

/* The caller frees. */
static uint8_t *save_bus(msxbus *bus, size_t *size)
{
    uint8_t *state = malloc(bus_state_size(bus));
    REQUIRE(state);
    *size = bus_state_save(bus, state);
    return state;
}

static bool load_bus(const uint8_t *bytes, size_t size)
{
    msx_error error = {""};
    msxbus *bus = make_bus();
    bool loaded = bus_state_load(bus, bytes, size, &error);
    if (!loaded)
        fuzz_require_reason(&error);
    msxbus_advance(bus, 1000);
    uint8_t *again = save_bus(bus, &size);
    REQUIRE(bus_state_load(bus, again, size, &error));
    free(again);
    msxbus_destroy(bus);
    return loaded;
}

static bool run(const uint8_t *bytes, size_t size)
{
    state_head head;
    if (size < sizeof head)
        return false;
    memcpy(&head, bytes, sizeof head);
    bytes += sizeof head;
    size -= sizeof head;
    if (head.kind % KINDS == OF_BUS)
        return load_bus(bytes, size);
    twins pair = twins_create(head.setup, MOST_MS);
    bool loaded = head.kind % KINDS == WHOLE ? twins_load(&pair, bytes, size)
                                             : seal_and_load(&pair, bytes, size);
    if (loaded) {
        twins_inspect(&pair);
        steps_play(&pair, head.steps, sizeof head.steps);
        twins_wait(&pair, pair.tick_rate / 1000);
    }
    twins_finish(&pair);
    return loaded;
}

/* Frees the state. */
static void hand_over(seed_taker take, const state_head *head, uint8_t *state, size_t size)
{
    uint8_t *seed = malloc(sizeof *head + size);
    REQUIRE(seed);
    memcpy(seed, head, sizeof *head);
    memcpy(seed + sizeof *head, state, size);
    take(seed, sizeof *head + size);
    free(seed);
    free(state);
}

static void make_seeds(seed_taker take)
{
    size_t size;
    for (unsigned i = 0; i < SEED_ROUNDS * TWINS_MODELS; i++) {
        uint8_t music[MUSIC_SIZE], round = (uint8_t)(i / TWINS_MODELS);
        state_head head = {{i % TWINS_MODELS, round ? 1 : UINT8_MAX, .kernels = round}};
        twins pair = twins_create(head.setup, MOST_MS);
        size = steps_compose(&pair, i + 1, music, sizeof music) - sizeof head.steps;
        steps_play(&pair, music, size);
        memcpy(head.steps, music + size, sizeof head.steps);
        uint8_t *state = twins_save(&pair, &pair.plain, &size);
        twins_finish(&pair);
        head.kind = round == 1 && !pair.sram_size ? WHOLE : UNSEALED;
        if (head.kind == UNSEALED)
            size -= pair.sram_size + STATE_CHECKSUM_SIZE;
        hand_over(take, &head, state, size);
    }
    msxbus *bus = make_bus();
    uint8_t *state = save_bus(bus, &size);
    msxbus_destroy(bus);
    hand_over(take, &(state_head){.kind = OF_BUS}, state, size);
}

const fuzz_target fuzz_state = {"state", run, make_seeds, .has_fixed_layout = true};
