#include "tests/hosts/openmsx/probe.h"

#include <stdlib.h>

#include "tests/hosts/openmsx/recording.h"

void expect_sine(const char *path)
{
    recording sound = recording_read(path);
    ck_assert_double_eq_tol(recording_detune(&sound, 0.1, 0.6, SINE_HERTZ), 0, 1);
    ck_assert_double_gt(recording_level(&sound, LEFT), -25);
    ck_assert_double_lt(recording_level(&sound, RIGHT), -80);
    ck_assert_double_lt(recording_roughness(&sound, 0.1, SINE_HERTZ), MAX_ROUGHNESS);
    free(sound.frames);
}

void expect_silence(const char *path)
{
    recording sound = recording_read(path);
    ck_assert_double_lt(recording_level(&sound, LEFT), -80);
    free(sound.frames);
}
