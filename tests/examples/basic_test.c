/* The example listings and the tutorial print and sound what they say. */
#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"

#define EXAMPLE(name) "'" SOURCE_DIR "/examples/basic/" name ".bas'"
#define TUTORIAL_LINES "sed -n '/^```basic$/,/^```$/{/```/!p}' '" SOURCE_DIR "/docs/tutorial.md'"
#define TUTORIAL_PROGRAM(name)                                                                     \
    "sed -n '/^```basic " name "$/,/^```$/{/```/!p}' '" SOURCE_DIR "/docs/tutorial.md'"

enum { RATE = 44100, WINDOW = RATE / 20, AUDIBLE = 300, MAX_NOTES = 48 };

/* As a MIDI note, from the rising edges in a window of stereo frames. 0 for silence. */
static double pitch(const int16_t *frames)
{
    double first = 0;
    double last = 0;
    int edges = 0;
    bool low = false;
    for (size_t i = 1; i < WINDOW; i++) {
        double before = frames[2 * i - 2];
        double now = frames[2 * i];
        low |= before < -AUDIBLE;
        if (low && now >= 0) {
            last = (double)i - now / (now - before);
            first = edges++ ? first : last;
            low = false;
        }
    }
    return edges > 2 ? 69 + 12 * log2((edges - 1) * RATE / (last - first) / 440) : 0;
}

/* A note is two windows in a row within 5 cents of it. One that is repeated counts once. */
static void assert_notes(command_result run, const char *printed, const char *wanted)
{
    ck_assert_str_eq(run.err, printed);
    ck_assert_int_eq(run.status, 0);
    char heard[MAX_NOTES * sizeof " 127"] = "";
    int size = 0;
    double earlier = 0;
    double latest_note = 0;
    for (size_t i = 0; i < run.out_size / sizeof(int16_t[WINDOW][2]); i++) {
        double now = pitch((const int16_t *)run.out + i * WINDOW * 2);
        double note = round(now);
        if (note > 0 && note != latest_note && fmax(fabs(now - note), fabs(earlier - note)) < .05) {
            ck_assert_int_lt(size, MAX_NOTES * 3);
            size += snprintf(heard + size, sizeof " 127", " %.0f", note);
            latest_note = note;
        }
        earlier = now;
    }
    ck_assert_str_eq(heard + (size > 0), wanted);
    const char *last_window = run.out + run.out_size - sizeof(int16_t[WINDOW][2]);
    ck_assert_msg(pitch((const int16_t *)last_window) == 0, "the last note never ends");
}

START_TEST(an_msx_can_load_them)
{
    command_expect("cat '" SOURCE_DIR "'/examples/basic/*.bas > all && "
                   "LC_ALL=C grep -Evc \"^[0-9]+ [ -~]{1,76}$(printf '\\r')$\" all",
                   1, "0\n", "");
}
END_TEST

START_TEST(detect_finds_the_cartridge)
{
    command_expect("moonsound run " EXAMPLE("detect"), 0, "MoonSound found\n", "");
}
END_TEST

static const int ram_sizes[] = {0, 128, 640, 2048};

START_TEST(ramsize_counts_the_ram)
{
    char wanted[32];
    snprintf(wanted, sizeof wanted, "Sample RAM: %d KB\n", ram_sizes[_i]);
    command_result run = command_run("moonsound run --sram %d " EXAMPLE("ramsize"), ram_sizes[_i]);
    ck_assert_str_eq(run.out, wanted);
}
END_TEST

START_TEST(fmtune_plays_the_ode)
{
    assert_notes(command_run("moonsound render -o - " EXAMPLE("fmtune")), "Ode to Joy\n",
                 "64 65 67 65 64 62 60 62 64 62 60");
}
END_TEST

START_TEST(sample_plays_an_a_if_there_is_ram)
{
    assert_notes(command_run("moonsound render -o - " EXAMPLE("sample")), "Triangle at 440 Hz\n",
                 "69");
    command_expect("moonsound run --sram 0 " EXAMPLE("sample"), 0, "No sample RAM\n", "");
}
END_TEST

/* The melodic tones that the listings use, as sines at the YRW801's root pitches. */
static void write_rom(const char *name)
{
    enum { SIZE = 2 << 20, PERIODS = 64 };
    static const struct {
        int tone;
        double root;
    } tones[] = {{4, 45.09}, {247, 83.64}, {249, 95.23}, {250, 89.86}, {304, 74.72}, {305, 79.68}};
    FILE *file = fopen(name, "wb");
    for (int bank = 1; bank <= (int)(sizeof tones / sizeof *tones); bank++) {
        double hz = 440 * exp2((tones[bank - 1].root - 69) / 12);
        int length = (int)lround(PERIODS * RATE / hz);
        int end = 0x10000 - length;
        const uint8_t header[12] = {bank, 0, 0, 0, 0, end >> 8, end & 255, 0, 0xF0, 0, 0xFA};
        fseek(file, tones[bank - 1].tone * (long)sizeof header, SEEK_SET);
        fwrite(header, 1, sizeof header, file);
        fseek(file, bank << 16, SEEK_SET);
        for (int i = 0; i < length; i++)
            fputc((int)(100 * sin(2 * acos(-1) * PERIODS * i / length)), file);
    }
    fseek(file, SIZE - 1, SEEK_SET);
    fputc(0, file);
    ck_assert_int_eq(fclose(file), 0);
}

START_TEST(romtone_plays_four_notes)
{
    write_rom("sine.rom");
    assert_notes(command_run("moonsound render --rom sine.rom -o - " EXAMPLE("romtone")),
                 "Grand piano, tone 305 \n", "64 66 68 69");
}
END_TEST

/* The trumpet, the bass, and the piano's chords as three lines. */
static const struct {
    const char *voices, *notes;
} parts[] = {
    {"wave1-5", "72 76 77 79 72 76 77 79 72 76 77 79 76 72 76 74 76 74 72 76 79 77 76 77 79 76 "
                "72 74 72"},
    {"wave13-16", "36 43 36 43 36 43 36 43 36 43 36 43 36 43 38 43 38 36 43 36 43 41 36 41 36 "
                  "43 36 43 36 43 36"},
    {"wave6,wave9-10", "64 59 64 65 64 59 64"},
    {"wave7-8", "60 62 60 62 60"},
    {"wave11-12", "67 69 67"},
};

START_TEST(ensemble_plays_its_parts)
{
    write_rom("sine.rom");
    assert_notes(command_run("moonsound render --rom sine.rom --solo %s -o - " EXAMPLE("ensemble"),
                             parts[_i].voices),
                 "When the Saints Go Marching In\n", parts[_i].notes);
}
END_TEST

START_TEST(ensemble_keeps_the_beat_and_draws_no_warning)
{
    write_rom("sine.rom");
    command_result run = command_run("moonsound check --explain --rom sine.rom %s > log && "
                                     "awk '/key on/ {print $1}' log",
                                     EXAMPLE("ensemble"));
    ck_assert_int_eq(run.status, 0);
    const double beat = 0.3;
    const double first = strtod(run.out, NULL);
    ck_assert_double_lt(first, 3);
    long beats = 0;
    char *rest = NULL;
    for (const char *line = run.out; *line; line = rest + 1) {
        double time = strtod(line, &rest) - first;
        long nearest = lround(time / beat);
        ck_assert_double_eq_tol(time, (double)nearest * beat, 0.02);
        beats += nearest == beats;
    }
    ck_assert_int_eq(beats, 65);
}
END_TEST

/* The amplitude at one frequency in a fifth of a second of the left side, under a Hann window. */
static double amplitude(const int16_t *frames, double hertz)
{
    enum { LENGTH = RATE / 5 };
    const double turn = 2 * acos(-1);
    const double complex step = cexp(I * turn * hertz / RATE);
    const double complex window_step = cexp(I * turn / LENGTH);
    double complex sum = 0;
    double complex phase = 1;
    double complex window = 1;
    for (size_t i = 0; i < LENGTH; i++) {
        sum += frames[2 * i] * (1 - creal(window)) * phase;
        phase *= step;
        window *= window_step;
    }
    return 2 * cabs(sum) / LENGTH;
}

/* The manual's pitch for each voice as a MIDI note, and the multiple of its S4, a carrier. */
static const struct {
    int note, multiple;
} sample_voices[] = {{48, 2}, {73, 1}, {55, 1}, {48, 1}, {52, 1}, {72, 1}};

static void assert_peak(const int16_t *frames, double hertz)
{
    enum { STEP_CENTS = 5, SPAN_CENTS = 100 };
    double peak = 0;
    int peak_cents = 0;
    for (int cents = -SPAN_CENTS; cents <= SPAN_CENTS; cents += STEP_CENTS) {
        double level = amplitude(frames, hertz * exp2(cents / 1200.0));
        peak_cents = level > peak ? cents : peak_cents;
        peak = fmax(peak, level);
    }
    ck_assert_msg(abs(peak_cents) <= STEP_CENTS && peak > 100,
                  "near %.1f Hz the peak is %.0f, and %d cents off", hertz, peak, peak_cents);
}

START_TEST(opnvoice_plays_each_voice_at_its_pitch_and_draws_no_warning)
{
    static const int phrase[] = {0, 4, 7, 12};
    const double attack = 0.2; /* while a modulator swells, the phase drifts */
    enum { PHRASE = 4, NOTES = 6 * PHRASE };
    command_result run =
        command_run("moonsound check --device opn2c --explain %s > log && "
                    "awk '$3 == 14 {r = $4} r == 28 && $3 == 15 && $4 ~ /^F/ {print $1}' log",
                    EXAMPLE("opnvoice"));
    ck_assert_int_eq(run.status, 0);
    double starts[NOTES];
    char *rest = (char *)run.out;
    for (size_t i = 0; i < NOTES; i++)
        starts[i] = strtod(rest, &rest);
    ck_assert_str_eq(rest, "\n");

    run = command_run("moonsound render --device opn2c -o - " EXAMPLE("opnvoice"));
    ck_assert_str_eq(run.err, "Bell\nPiano\nOrgan\nBrass\nStrings\nVibraphone\n");
    ck_assert_double_gt((double)run.out_size / sizeof(int16_t[2]), (starts[NOTES - 1] + 1) * RATE);
    for (size_t i = 0; i < NOTES; i++) {
        size_t voice = i / PHRASE;
        int note = sample_voices[voice].note + phrase[i % PHRASE];
        assert_peak((const int16_t *)run.out + 2 * lround((starts[i] + attack) * RATE),
                    440 * exp2((note - 69) / 12.0) * sample_voices[voice].multiple);
    }
    command_expect("moonsound run " EXAMPLE("opnvoice"), 0,
                   "No YM3438 at 14h; try --device opn2c\n", "");
}
END_TEST

/* The lines that are typed directly become a program, with a pause after each. */
START_TEST(the_tutorial_makes_its_notes)
{
    command_result run = command_run(
        "%s | awk '/^OUT/ {print ++n, \"FOR I=1 TO 200:NEXT:\" $0} /^[0-9]/' > typed.bas && "
        "moonsound render -o - typed.bas",
        TUTORIAL_LINES);
    assert_notes(run, " 32 \n", "69 60 64 67");
}
END_TEST

START_TEST(the_tutorial_plays_a_rom_tone_and_then_its_own_sample)
{
    write_rom("sine.rom");
    assert_notes(command_run("%s > typed.bas && moonsound check --rom sine.rom typed.bas && "
                             "moonsound render --rom sine.rom -o - typed.bas",
                             TUTORIAL_PROGRAM("piano")),
                 "", "69");
    assert_notes(command_run("%s >> typed.bas && moonsound check typed.bas && "
                             "moonsound render -o - typed.bas",
                             TUTORIAL_PROGRAM("sample")),
                 "", "69");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("BASIC examples");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, an_msx_can_load_them);
    tcase_add_test(tests, detect_finds_the_cartridge);
    tcase_add_loop_test(tests, ramsize_counts_the_ram, 0, sizeof ram_sizes / sizeof *ram_sizes);
    tcase_add_test(tests, fmtune_plays_the_ode);
    tcase_add_test(tests, sample_plays_an_a_if_there_is_ram);
    tcase_add_test(tests, romtone_plays_four_notes);
    tcase_add_loop_test(tests, ensemble_plays_its_parts, 0, sizeof parts / sizeof *parts);
    tcase_add_test(tests, ensemble_keeps_the_beat_and_draws_no_warning);
    tcase_add_test(tests, opnvoice_plays_each_voice_at_its_pitch_and_draws_no_warning);
    tcase_add_test(tests, the_tutorial_makes_its_notes);
    tcase_add_test(tests, the_tutorial_plays_a_rom_tone_and_then_its_own_sample);
    return run_case("BASIC examples", tests);
}
