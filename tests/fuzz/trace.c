/* Port traces. */
#include "drivers/trace/trace.h"

#include <string.h>

#include "tests/fuzz/host.h"

enum { POLLS = 4, SEED_SIZE = 1500 };

static bool run(const uint8_t *bytes, size_t size)
{
    return host_run(&trace_driver, POLLS, bytes, size);
}

/* The vectors are long, and their first lines show all their syntax. */
static void take_start(seed_taker take, const uint8_t *bytes, size_t size)
{
    const uint8_t *end = memrchr(bytes, '\n', size < SEED_SIZE ? size : SEED_SIZE);
    take(bytes, end ? (size_t)(end - bytes) : size);
}

static void make_seeds(seed_taker take)
{
    REQUIRE(fuzz_take_files("tests/vectors/*/*.trace", take_start, take));
}

const fuzz_target fuzz_trace = {"trace", run, make_seeds};
