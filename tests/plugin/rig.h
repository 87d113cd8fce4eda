/* A host for tests: plays traffic on a built module through the ABI. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include "tests/plugin/devices.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { RIG_STREAMS = 3, RIG_ROMS = 2 };

typedef struct {
    const traffic_event *event;
    size_t count;
    uint64_t end;
} rig_program;

typedef struct {
    int16_t *frames[RIG_STREAMS];
    size_t count[RIG_STREAMS];
    uint64_t seen; /* a hash of the values read and the states of the interrupt line */
    unsigned cuts;
} rig_result;

typedef struct {
    const char *kernels, *sram; /* NULL for the defaults */
    msx_option extra;           /* one more option, unless its key is NULL */
    uint64_t tick_rate;         /* of the traffic's times; 0 for the master clock */
    uint64_t slicing_seed;      /* 0 pulls as seldom as the backlog allows, others at random */
    uint64_t pull_period;       /* unless 0, it pulls every so many ticks instead */
    msx_rom roms[RIG_ROMS];     /* those without data are rig_traffic_rom */
    uint32_t mixer_rate;        /* for rig_create alone */
    bool no_streams, no_roms;
    /* Unless 0: at random times, saves and goes on in a fresh instance with other kernels. */
    uint64_t cutting_seed;
    /* Optional: called before each event, with its time. */
    void (*meddle)(msx_instance *instance, msx_ticks now);
} rig_setup;

msx_rom rig_rom(const rig_setup *setup, size_t index);
msx_instance *rig_create(const rig_setup *setup);

/* Room for the streams of `cycles`, with the counts that they must reach. */
rig_result rig_allocate(uint64_t cycles);
rig_result rig_run(rig_program program, const rig_setup *setup);
rig_result rig_play(const traffic *program, const rig_setup *setup);

/* Adds an event to `seen`: the interrupt line before it, and the value if it is a read. */
void rig_see(rig_result *result, bool irq, unsigned value);

/* Asserts that the sound is the same, and frees `actual`. */
void rig_expect_sound(const rig_result *wanted, rig_result actual);
/* The same for the reads and interrupts; and for both. */
void rig_expect_reads(const rig_result *wanted, rig_result actual);
void rig_expect(const rig_result *wanted, rig_result actual);
void rig_free(rig_result result);

#endif
