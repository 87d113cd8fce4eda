/* Raw port traffic: a twins_setup, and then steps. */
#include <string.h>

#include "tests/fuzz/steps.h"

enum { MOST_MS = 150, SEED_SIZE = 1500, SEED_ROUNDS = 4 };

static bool run(const uint8_t *bytes, size_t size)
{
    twins_setup setup;
    if (size < sizeof setup)
        return false;
    memcpy(&setup, bytes, sizeof setup);
    twins pair = twins_create(setup, MOST_MS);
    steps_play(&pair, bytes + sizeof setup, size - sizeof setup);
    twins_wait(&pair, pair.tick_rate / 1000);
    twins_finish(&pair);
    return true;
}

static void make_seeds(seed_taker take)
{
    for (unsigned i = 0; i < SEED_ROUNDS * TWINS_MODELS; i++) {
        uint8_t seed[SEED_SIZE], round = (uint8_t)(i / TWINS_MODELS);
        twins_setup setup = {i % TWINS_MODELS, round % 2 ? UINT8_MAX : 1, .kernels = round / 2};
        twins pair = twins_create(setup, MOST_MS);
        memcpy(seed, &setup, sizeof setup);
        size_t size = steps_compose(&pair, i + 1, seed + sizeof setup, sizeof seed - sizeof setup);
        twins_finish(&pair);
        take(seed, sizeof setup + size);
    }
}

const fuzz_target fuzz_ports = {"ports", run, make_seeds};
