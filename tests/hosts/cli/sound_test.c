/* The samples of render and play. */
#include <math.h>
#include <sndfile.h>
#include <stdint.h>

#include "tests/hosts/cli/probe.h"

#define DISK_DRIVER "SDL_AUDIODRIVER=disk SDL_DISKAUDIOFILE=heard "

static void assert_ramp(const int16_t *frames, size_t count)
{
    size_t right = 0;
    while (right < count && frames[2 * right] == (int16_t)right &&
           frames[2 * right + 1] == (int16_t)~right)
        right++;
    ck_assert_uint_eq(right, count);
}

static int16_t *read_sound(const char *name, SF_INFO *info)
{
    *info = (SF_INFO){0};
    SNDFILE *file = sf_open(name, SFM_READ, info);
    ck_assert_ptr_nonnull(file);
    int16_t *frames = calloc(200000, 4);
    info->frames = sf_readf_short(file, frames, 200000);
    sf_close(file);
    ck_assert_int_eq(info->channels, 2);
    return frames;
}

START_TEST(raw_sound_is_exact_and_reads_go_to_standard_error)
{
    command_write_file("t", "device probe\nin 10\nwait 4000099\n");
    command_result result = command_run("moonsound render t -o -");
    ck_assert_int_eq(result.status, 0);
    ck_assert_str_eq(result.err, "00\n");
    ck_assert_uint_eq(result.out_size, 40000 * sizeof(int16_t[2]));
    assert_ramp((const int16_t *)result.out, 40000);
    command_expect("moonsound render t --seconds 1.25 -o a.raw && wc -c < a.raw", 0, "00\n50000\n",
                   "");
}
END_TEST

static const struct {
    const char *name;
    int format;
} files[] = {{"a.wav", SF_FORMAT_WAV}, {"a.FLAC", SF_FORMAT_FLAC}};

START_TEST(files_are_exact)
{
    SF_INFO info;
    command_write_file("t", "device probe\nwait 4s\nirq 1\n");
    ck_assert_int_eq(command_run("moonsound render t -o %s", files[_i].name).status, 1);
    int16_t *frames = read_sound(files[_i].name, &info);
    ck_assert_int_eq(info.format, files[_i].format | SF_FORMAT_PCM_16);
    ck_assert_int_eq(info.samplerate, 10000);
    ck_assert_int_eq(info.frames, 40000);
    assert_ramp(frames, 40000);
    free(frames);

    ck_assert_int_eq(command_run("moonsound render t --seconds 0 -o %s", files[_i].name).status, 0);
    free(read_sound(files[_i].name, &info));
    ck_assert_int_eq(info.frames, 0);
}
END_TEST

static const struct {
    const char *flag;
    int header_rate, frames;
    double true_rate;
} rates[] = {{"", 13889, 27777, 1e6 / 72},
             {"--rate 48000", 48000, 95997, 48000},
             {"--rate 8000", 8000, 16000, 8000}};

/* Two units in 10,000 leave no room for a wrong pitch, level or delay. */
START_TEST(a_tone_keeps_its_pitch_level_and_phase)
{
    SF_INFO info;
    command_write_file("t", "device probe\nwait 2s\n");
    ck_assert_int_eq(
        command_run("moonsound render t --tap tone %s -o a.wav", rates[_i].flag).status, 0);
    int16_t *frames = read_sound("a.wav", &info);
    ck_assert_int_eq(info.samplerate, rates[_i].header_rate);
    ck_assert_int_eq(info.frames, rates[_i].frames);
    double worst = 0;
    for (int i = 1000; i < info.frames - 1000; i++)
        worst = fmax(worst,
                     fabs(frames[2 * i] - 10000 * sin(2 * M_PI * 1000 * i / rates[_i].true_rate)));
    ck_assert_double_lt(worst, 2);
    free(frames);
}
END_TEST

START_TEST(devices_are_summed_and_clipped)
{
    command_write_file("t", "device probe\ndevice probe\noption base 20\nwait 2s\n");
    command_result result = command_run("moonsound render t -o -");
    ck_assert_uint_eq(result.out_size, 20000 * sizeof(int16_t[2]));
    const int16_t *frames = (const int16_t *)result.out;
    int wrong = 0;
    for (int i = 0; i < 20000; i++)
        wrong += frames[2 * i] != (i < 16384 ? 2 * i : INT16_MAX) ||
                 frames[2 * i + 1] != (i < 16384 ? 2 * ~i : INT16_MIN);
    ck_assert_int_eq(wrong, 0);
}
END_TEST

START_TEST(a_crystal_changes_the_pitch_and_not_the_length)
{
    SF_INFO info;
    command_write_file("t", "device probe\ndevice probe\noption base 20\n"
                            "option crystal 1250000\nwait 2s\n");
    command_expect("moonsound render t --tap tone --rate 48000 -o a.wav --record r && "
                   "moonsound render r -o b.wav && grep crystal r",
                   0, "option crystal 1250000\n", "");
    int16_t *frames = read_sound("a.wav", &info);
    ck_assert_int_eq(info.frames, 96000);
    double worst = 0;
    for (int i = 1000; i < info.frames - 1000; i++) {
        double phase = 2 * M_PI * i / 48000;
        worst = fmax(worst, fabs(frames[2 * i] - 10000 * (sin(1000 * phase) + sin(1250 * phase))));
    }
    ck_assert_double_lt(worst, 3);
    free(frames);
    free(read_sound("b.wav", &info));
    ck_assert_int_eq(info.samplerate, 44100);
    ck_assert_int_eq(info.frames, 88200);

    command_expect(
        "printf 'device probe\\noption crystal 1e6' | moonsound run -", 2, "",
        "<stdin>:2: crystal takes a whole number of hertz, 62500 to 16000000, not '1e6'\n");
    command_expect("printf 'device probe\\noption crystal 999000\\nclock 50' | moonsound run -", 2,
                   "",
                   "<stdin>:1: a crystal of 999000 Hz cannot be timed with a clock of 50 Hz; "
                   "use a faster clock\n");
}
END_TEST

START_TEST(the_own_rate_is_not_resampled)
{
    command_write_file("t", "device probe\nwait 1s\n");
    command_expect(
        "moonsound render t -o a.raw && moonsound render t --rate 10000 -o - | cmp - a.raw", 0, "",
        "");
}
END_TEST

START_TEST(a_recording_of_the_moonsound_gives_the_same_sound)
{
    command_write_file("t", "clock 3579545\npace 30us\nout C4 23\nout C5 21\nout C4 63\nout C5 F0\n"
                            "out C4 A0\nout C5 44\nout C4 B0\nout C5 32\nwait 100.1ms\n"
                            "in C4 0/80\nreset\nwait 10ms\n");
    command_expect("moonsound render t -o a.raw --record r && moonsound render r -o - | cmp - a.raw"
                   " && wc -c < a.raw && [ $(tr -d '\\0' < a.raw | wc -c) -gt 10000 ]",
                   0, "19468\n", "");
}
END_TEST

/* The device plays silence while it waits, and no frame of the ramp is silent. */
static const int16_t *play_ramp(const char *line, size_t *count)
{
    command_expect(line, 0, "00\n", "");
    command_result heard = command_run("cat heard");
    int32_t *frames = (int32_t *)heard.out;
    *count = 0;
    for (size_t i = 0; i < heard.out_size / sizeof *frames; i++)
        if (frames[i] != 0)
            frames[(*count)++] = frames[i];
    return (const int16_t *)heard.out;
}

/* At 50 kHz, because SDL 3 converts whatever is below 44.1 kHz, also behind SDL 2's interface. */
START_TEST(play_delivers_every_frame)
{
    size_t count;
    command_write_file("t", "device probe\noption crystal 5000000\nwait 300ms\nin 10\n");
    const int16_t *frames = play_ramp(DISK_DRIVER "moonsound play t --rate 50000", &count);
    ck_assert_uint_eq(count, 15000);
    assert_ramp(frames, count);
}
END_TEST

START_TEST(play_reaches_the_end_at_a_low_rate)
{
    enum { OWN_FRAMES = 3000, CONVERTED_FRAMES = 13230, MOST_RINGING = 44 };
    size_t count;
    command_write_file("t", "device probe\nwait 300ms\nin 10\n");
    const int16_t *frames = play_ramp(DISK_DRIVER "moonsound play t", &count);
    if (count == OWN_FRAMES) {
        assert_ramp(frames, count);
    } else {
        ck_assert_uint_ge(count, CONVERTED_FRAMES);
        ck_assert_uint_le(count, CONVERTED_FRAMES + MOST_RINGING);
    }
}
END_TEST

START_TEST(ctrl_c_ends_play_with_a_whole_recording)
{
    command_write_file("t", "device probe\nout 10 05\nin 10\nwait 200s\nreset\n");
    command_expect("mkfifo p; " DISK_DRIVER "moonsound play t --record r > p & read line < p; "
                   "kill -INT $!; wait $! && moonsound run r && grep -E '^(in|reset)' r",
                   0, "in 10 05\n", "");
}
END_TEST

START_TEST(play_needs_an_audio_device)
{
    command_write_file("t", "device probe\nwait 1ms\n");
    command_expect(
        "SDL_AUDIODRIVER=none moonsound play t --record r 2> log; echo $?; ls; "
        "sed 's/(.*)/()/' log",
        0, "2\nlog\nt\nmoonsound: no audio device (); use render to write a file instead\n", "");
    command_expect("SDL_AUDIODRIVER=dummy moonsound play t", 0, "", "");
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    tcase_add_test(tests, raw_sound_is_exact_and_reads_go_to_standard_error);
    ADD_TABLE_TEST(tests, files_are_exact, files);
    ADD_TABLE_TEST(tests, a_tone_keeps_its_pitch_level_and_phase, rates);
    tcase_add_test(tests, devices_are_summed_and_clipped);
    tcase_add_test(tests, a_crystal_changes_the_pitch_and_not_the_length);
    tcase_add_test(tests, the_own_rate_is_not_resampled);
    tcase_add_test(tests, a_recording_of_the_moonsound_gives_the_same_sound);
    tcase_add_test(tests, play_delivers_every_frame);
    tcase_add_test(tests, play_reaches_the_end_at_a_low_rate);
    tcase_add_test(tests, ctrl_c_ends_play_with_a_whole_recording);
    tcase_add_test(tests, play_needs_an_audio_device);
    return run_case("sound", tests);
}
