/* Port traffic as bytes. Any three make a step. */
#ifndef TESTS_FUZZ_STEPS_H
#define TESTS_FUZZ_STEPS_H

#include "tests/fuzz/twins.h"

/* The low half of a step's first byte is its action, and the high half the pause before it. */
enum { STEP_SIZE = 3 };

void steps_play(twins *pair, const uint8_t *bytes, size_t size);

/* Fills at most `capacity` bytes with steps that make music, and returns how many. */
size_t steps_compose(const twins *pair, uint64_t seed, uint8_t *bytes, size_t capacity);

#endif
