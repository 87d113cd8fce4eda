/* Seeded random programs for a MoonSound, and a ROM for them to play from. */
#ifndef TESTS_TRAFFIC_H
#define TESTS_TRAFFIC_H

#include <stddef.h>
#include <stdint.h>

enum { TRAFFIC_ROM_SIZE = 0x200000, TRAFFIC_EVENTS = 8000, TRAFFIC_ROOM = 16000 };

typedef enum { TRAFFIC_OUT, TRAFFIC_IN, TRAFFIC_RESET } traffic_kind;

typedef struct {
    uint64_t cycle;
    traffic_kind kind;
    uint8_t port, value;
} traffic_event;

typedef struct {
    traffic_event event[TRAFFIC_ROOM];
    size_t count;
    uint64_t end;
} traffic;

/* Random samples, with headers of every format, short and long loops, and nonsense. */
const uint8_t *traffic_rom(void);

/* About two seconds that keep both parts sounding, and touch every register. The caller frees. */
traffic *traffic_music(uint64_t seed);

/* Any value on any port. */
traffic *traffic_noise(uint64_t seed);

#endif
