/* libFuzzer's way in. FUZZ_TARGET names the target, whose seeds go into ./seeds if that exists. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/random.h"

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);

static const fuzz_target *target;

static void write_seed(const uint8_t *bytes, size_t size)
{
    static unsigned count;
    char path[32];
    snprintf(path, sizeof path, "seeds/%u", count++);
    fuzz_write_file(path, bytes, size);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const char *name = getenv("FUZZ_TARGET");
    for (size_t i = 0; name && i < FUZZ_TARGETS; i++)
        if (strcmp(fuzz_targets[i]->name, name) == 0)
            target = fuzz_targets[i];
    if (!target) {
        fputs("FUZZ_TARGET must name a target; see docs/fuzzing.md\n", stderr);
        exit(2);
    }
    /* libFuzzer only follows the modules that are loaded when it starts. This loads them all. */
    fuzz_plugin("");
    if (access("seeds", W_OK) == 0)
        target->make_seeds(write_seed);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed)
{
    enum { FIELD = 8, ONE_IN = 16 };
    uint64_t random = seed;
    if (!target->has_fixed_layout || size < FIELD || random_below(&random, ONE_IN) == 0)
        return LLVMFuzzerMutate(bytes, size, capacity);
    LLVMFuzzerMutate(bytes + random_below(&random, (uint32_t)(size - FIELD + 1)), FIELD, FIELD);
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    target->run(bytes, size);
    return 0;
}
