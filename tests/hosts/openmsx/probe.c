#include "tests/hosts/openmsx/probe.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/hosts/openmsx/recording.h"

void expect_sine(const char *path)
{
    recording sound = recording_read(path);
    double cents = recording_detune(&sound, 0.1, 0.6, SINE_HERTZ);
    double left = recording_level(&sound, LEFT), right = recording_level(&sound, RIGHT);
    double roughness = recording_roughness(&sound, 0.1, SINE_HERTZ);
    ck_assert_msg(fabs(cents) < 1 && left > -25 && right < -80 && roughness < MAX_ROUGHNESS,
                  "%s: %g cents off, %g and %g dB, roughness %g", path, cents, left, right,
                  roughness);
    free(sound.frames);
}

void expect_silence(const char *path)
{
    recording sound = recording_read(path);
    double level = recording_level(&sound, LEFT);
    ck_assert_msg(level < -80, "%s: %g dB", path, level);
    free(sound.frames);
}

void expect_in_each(int count, void (*expect)(const char *path))
{
    for (int i = 0; i < count; i++) {
        char path[16];
        snprintf(path, sizeof path, "%d.wav", i);
        expect(path);
    }
}
