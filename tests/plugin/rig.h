/* A host for tests: loads the built MoonSound module, and plays traffic on it through the ABI. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include "msxbus/msx_plugin.h"
#include "tests/opl4/traffic.h"

enum { RIG_CLOCK = 33868800, RIG_STREAMS = 3 };

typedef struct {
    int16_t *frames[RIG_STREAMS];
    size_t count[RIG_STREAMS];
    uint64_t seen; /* a hash of the values read and the states of the interrupt line */
    unsigned cuts;
} rig_result;

typedef struct {
    const char *kernels, *sram; /* NULL for the defaults */
    uint64_t tick_rate;         /* of the traffic's times; 0 for the master clock */
    uint64_t slicing_seed;      /* 0 pulls as seldom as the backlog allows, others at random */
    const uint8_t *rom;         /* NULL for traffic_rom */
    /* Unless 0: at random times, saves and goes on in a fresh instance with other kernels. */
    uint64_t cutting_seed;
    /* Optional: called before each event, with its time. */
    void (*meddle)(msx_instance *instance, msx_ticks now);
} rig_setup;

const msx_plugin *rig_plugin(void);

/* With all streams open. */
msx_instance *rig_create(const rig_setup *setup);

/* Room for the streams of `cycles`, with the counts that they must reach. */
rig_result rig_allocate(uint64_t cycles);
rig_result rig_play(const traffic *program, const rig_setup *setup);

/* Asserts that the sound is the same, and frees `actual`. */
void rig_expect_sound(const rig_result *wanted, rig_result actual);
/* The same, and that the reads and interrupts are the same too. */
void rig_expect(const rig_result *wanted, rig_result actual);
void rig_free(rig_result result);

#endif
