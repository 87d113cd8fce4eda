/* For the programs here, which use the installed libraries from C or C++, as anybody's would. */
#ifndef TESTS_PACKAGING_LISTENER_H
#define TESTS_PACKAGING_LISTENER_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { RATE = 44100, TENTH = RATE / 10 };

/* FM registers and their values, for an OPL4's sine of 440 Hz. */
#define OPL4_SINE 0x23, 0x21, 0x63, 0xF0, 0xA0, 0x46, 0xB0, 0x32

/* The exit status: 0 if these frames are a tenth of a second of that pitch. */
static inline int hear(const int16_t *frames, size_t count, int hertz)
{
    int periods = 0;
    for (size_t i = 1; i < count; i++)
        periods += frames[2 * i - 2] < 500 && frames[2 * i] >= 500;
    if (count == TENTH && periods == hertz / 10)
        return 0;
    fprintf(stderr, "heard %d periods in %d frames, not %d Hz\n", periods, (int)count, hertz);
    return 1;
}

#endif
