/* What probe.asm does, and checks of its sound. */
#ifndef TESTS_OPENMSX_PROBE_H
#define TESTS_OPENMSX_PROBE_H

#include "tests/hosts/openmsx/session.h"

#define PROBE BRIDGED " " PROBE_ROM
#define SINE_HERTZ (582 * 33868800.0 / 684 / 65536)
#define TIMER_HERTZ (33868800.0 / 32832)
#define MAX_ROUGHNESS 0.003

/* The sine, unbroken after the first 0.1 s, in a recording of 0.6 s or more. */
void expect_sine(const char *path);
void expect_silence(const char *path);

/* Checks 0.wav, 1.wav and so on, as each_case numbers them. */
void expect_in_each(int count, void (*expect)(const char *path));

#endif
