/* Two instances of one cartridge that must agree. One has the best kernels, is checked, explained
 * and inspected, and is pulled in small pieces. The other has other kernels and is left alone. */
#ifndef TESTS_FUZZ_TWINS_H
#define TESTS_FUZZ_TWINS_H

#include "tests/fuzz/fuzz.h"

enum { TWINS_MOST_STREAMS = 4, TWINS_MODELS = 7 };

/* The bytes that choose them. Any values will do. */
typedef struct twins_setup {
    uint8_t model, streams, tick_rate, kernels;
} twins_setup;

typedef struct twin {
    msx_instance *instance;
    uint64_t sound[TWINS_MOST_STREAMS]; /* hashes */
} twin;

typedef struct twins {
    const msx_plugin *plugin;
    const msx_state_extension *states;
    twin observed, plain;
    uint32_t streams;
    size_t sram_size;
    uint64_t tick_rate;
    msx_ticks now, pulled;
    msx_ticks time_left; /* with a stream open, time is dear */
} twins;

twins twins_create(twins_setup setup, unsigned most_ms);
/* Requires that they have made the same sound and end in the same state, which loads. */
void twins_finish(twins *pair);

void twins_wait(twins *pair, msx_ticks duration);
void twins_write(twins *pair, uint8_t port, uint8_t value);
void twins_read(twins *pair, uint8_t port);
void twins_reset(twins *pair);
void twins_mute(twins *pair, uint64_t voices);
bool twins_load(twins *pair, const uint8_t *state, size_t size);

/* These must change nothing. */
void twins_pull_observed(twins *pair, size_t piece);
void twins_inspect(twins *pair);
void twins_reload_plain(twins *pair);

/* The caller frees. */
uint8_t *twins_save(twins *pair, twin *one, size_t *size);

#endif
