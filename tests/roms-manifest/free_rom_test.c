/* The free ROM that the build has made, played by our own chip, against the table of tones. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "opl4/opl4.h"
#include "opl4/wave_arithmetic.h"
#include "roms-manifest/free/builder.h"
#include "roms-manifest/free/measure.h"
#include "roms-manifest/free/signal.h"
#include "roms-manifest/free/tones.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

enum { LONGEST = 4 * FULL_RATE, HEAD_SAMPLES = FULL_RATE / 10 };

static uint8_t rom[FREE_ROM_SIZE];
static opl4 *chip;
static uint64_t now;
static float sound[LONGEST];

static void load_rom(void)
{
    FILE *file = fopen(BUILD_DIR "/data/moonsound-free.rom", "rb");
    ck_assert(file && fread(rom, sizeof rom, 1, file) == 1 && getc(file) == EOF);
    fclose(file);
    opl4_description description = {.open_streams = 1 << OPL4_WAVE_TAP};
    for (size_t page = 0; page < sizeof rom / OPL4_PAGE_SIZE; page++)
        description.memory[0][page].read = rom + page * OPL4_PAGE_SIZE;
    chip = opl4_create(&description);
}

static void set(int number, int value)
{
    opl4_write(chip, now, OPL4_WAVE_SELECT, (uint8_t)number);
    opl4_write(chip, now, OPL4_WAVE_DATA, (uint8_t)value);
}

static void listen(size_t count)
{
    static int16_t frames[LONGEST][2];
    now += count * OPL4_WAVE_FRAME_CYCLES;
    opl4_pull(chip, now, OPL4_WAVE_TAP, *frames, count);
    for (size_t i = 0; i < count; i++)
        sound[i] = (float)frames[i][0] / 32768;
}

/* With the default envelope, or held at full level. */
static void start(unsigned tone, double rate_hz, bool held)
{
    int octave, f_number = (int)(frexp(rate_hz / FULL_RATE, &octave) * 2048) - 1024;
    opl4_reset(chip, now);
    opl4_write(chip, now, OPL4_FM_SELECT_1, 5);
    opl4_write(chip, now, OPL4_FM_DATA_0, 3);
    set(0x38, (octave & 15) << 4 | f_number >> 7);
    set(0x20, (f_number & 127) << 1 | (int)tone >> 8);
    set(0x08, (int)tone);
    for (int row = 0x80; held && row <= 0xE0; row += 0x18)
        set(row, row == 0x98 ? 0xF0 : 0);
    set(0x68, 0x80);
}

typedef struct {
    size_t loop, length;
} bounds;

/* Plays the sample as it is stored, and its loop for at least 0.3 s and three turns. */
static bounds play_held(const tone_facts *tone, size_t *count)
{
    const uint8_t *header = rom + 12 * (size_t)tone->number;
    bounds stored = {header[3] << 8 | header[4], 0x10000 - (header[5] << 8 | header[6])};
    size_t turn = stored.length - stored.loop;
    *count = stored.loop + turn * (3 + 13000 / turn);
    start(tone->number, FULL_RATE, true);
    listen(*count);
    return stored;
}

static double decibels(const float *samples, size_t count)
{
    return fmax(-60, 20 * log10(signal_rms(samples, count) + 1e-9));
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

START_TEST(pitches_and_levels_are_the_tables)
{
    double cents[TONE_COUNT];
    size_t pitched = 0, in_level = 0, count;
    for (const tone_facts *tone = tone_table; tone < tone_table + TONE_COUNT; tone++) {
        bounds stored = play_held(tone, &count);
        in_level +=
            fabs(decibels(sound, HEAD_SAMPLES) - tone->head_db) <= 4 &&
            fabs(decibels(sound + stored.loop, stored.length - stored.loop) - tone->loop_db) <= 4;
        if (tone->flags & TONE_CONFIRMED) {
            size_t from =
                tone->flags & TONE_SUSTAINS && !(tone->flags & TONE_REPEATS) ? stored.loop : 0;
            double wanted = note_frequency(tone_root(tone));
            cents[pitched++] =
                fabs(1200 * log2(signal_pitch(sound + from, count - from, wanted) / wanted));
        }
    }
    qsort(cents, pitched, sizeof *cents, by_size);
    ck_assert_uint_eq(pitched, 253);
    ck_assert_double_lt(cents[pitched / 2], 3);
    ck_assert_double_lt(cents[pitched * 98 / 100], 15);
    ck_assert_uint_ge(100 * in_level, 98 * (size_t)TONE_COUNT);
}
END_TEST

START_TEST(timbres_are_the_tables)
{
    analyser *room = analyser_create();
    double bands = 0, levels = 0;
    for (const tone_facts *tone = tone_table; tone < tone_table + TONE_COUNT; tone++) {
        size_t count;
        bounds stored = play_held(tone, &count);
        looped_sample played = {sound, stored.length, stored.loop, tone->rate_hz};
        timbre got;
        measure_levels(room, played, &got);
        measure_bands(room, played, &got);
        const tone_timbre *wanted = &timbre_table[tone->number];
        ck_assert_msg(fmax(bands_error(wanted, &got), levels_error(wanted, &got)) < 5, "%s is poor",
                      tone_name(tone));
        bands += bands_error(wanted, &got) / TONE_COUNT;
        levels += levels_error(wanted, &got) / TONE_COUNT;
        ck_assert_uint_eq(rom[12 * tone->number + 10] >> 4, wanted->rate_correction);
    }
    ck_assert_double_lt(bands, 1.0);
    ck_assert_double_lt(levels, 0.3);
    ck_assert(rom[12 * 6 + 7] == (3 << 3 | 2) && rom[12 * 7 + 11] == 3 && rom[12 * 305 + 7] == 0);
    analyser_free(room);
}
END_TEST

static double sharpest_kink(size_t first, size_t last)
{
    double sharpest = 1.0 / 256;
    for (size_t i = first; i <= last; i++)
        sharpest = fmax(sharpest, fabsf(sound[i + 1] - 2 * sound[i] + sound[i - 1]));
    return sharpest;
}

/* The share of high partials, as the level of the slope against that of the sound. */
static double brightness(const float *samples, size_t count)
{
    double slope = 0;
    for (size_t i = 1; i < count; i++)
        slope += pow(samples[i] - samples[i - 1], 2);
    return 10 * log10(slope / (double)count) - 20 * log10(signal_rms(samples, count));
}

/* A drum's noise varies more by itself. */
static void expect_no_jump(const tone_facts *tone, const float *seam, size_t span)
{
    double level = fabs(decibels(seam - span, span) - decibels(seam, span));
    double timbre = fabs(brightness(seam - span, span) - brightness(seam, span));
    ck_assert_msg(level < 2.5 && timbre < (tone->kind == DRUM ? 5 : 3),
                  "%s jumps by %.1f dB, and %.1f dB in brightness", tone_name(tone), level, timbre);
}

START_TEST(loops_have_no_click_beat_or_jump)
{
    size_t ensembles = 0, moving = 0;
    for (const tone_facts *tone = tone_table; tone < tone_table + TONE_COUNT; tone++) {
        size_t count;
        bounds stored = play_held(tone, &count);
        ck_assert_msg(sharpest_kink(stored.length - 1, stored.length) <=
                          2 * sharpest_kink(stored.loop + 1, stored.length - 2),
                      "%s clicks", tone_name(tone));
        if (tone->kind == EFFECT || !(tone->flags & TONE_SUSTAINS) || tone->flags & TONE_REPEATS)
            continue;

        /* Whole periods, of about 40 ms at the tone's usual rate. */
        double period = tone->kind == MELODIC ? 2 / note_frequency(tone_root(tone)) : 1;
        size_t window = (size_t)lround(period * ceil(tone->rate_hz / 25 / period));
        double low = 0, high = -100;
        for (size_t at = stored.loop; at < stored.length; at += window / 4) {
            low = fmin(low, decibels(sound + at, window));
            high = fmax(high, decibels(sound + at, window));
        }
        /* An ensemble is meant to move. The YRW801's string loops do so by 4 dB. */
        ensembles += tone_is_ensemble(tone);
        moving += tone_is_ensemble(tone) && high - low > 1.5;
        ck_assert_msg(high - low < (tone_is_ensemble(tone) ? 6 : 1.5), "%s beats by %.1f dB",
                      tone_name(tone), high - low);

        size_t span = (size_t)lround(period * ceil(256 / period));
        if (stored.loop >= 2 * span)
            expect_no_jump(tone, sound + stored.loop, span);
        expect_no_jump(tone, sound + stored.length, span);
    }
    ck_assert_uint_gt(2 * moving, ensembles);
}
END_TEST

START_TEST(drums_die_out)
{
    for (const tone_facts *tone = tone_table; tone < tone_table + TONE_COUNT; tone++) {
        if (tone->kind != DRUM)
            continue;
        start(tone->number, tone->rate_hz, false);
        listen(LONGEST);
        ck_assert_msg(signal_peak(sound, LONGEST) > 0.05, "%s is not heard", tone_name(tone));
        listen(LONGEST);
        ck_assert_msg(signal_peak(sound + LONGEST / 2, LONGEST / 2) == 0, "%s goes on",
                      tone_name(tone));
    }
}
END_TEST

/* Milliseconds until the envelope passes a level, in the chip's own decibels. */
static double ms_until(double level, int direction, double expected_ms)
{
    uint64_t began = now, step = 1 + (uint64_t)(expected_ms * 44.1 / 100);
    for (int turn = 0; turn < 300; turn++, now += step * OPL4_WAVE_FRAME_CYCLES) {
        opl4_voice voices[OPL4_VOICES];
        opl4_inspect(chip, now, voices);
        if ((voices[OPL4_FM_VOICES].level -
             wave_gain((unsigned)lround(-level / 0.09375)) / 32768.0) *
                direction >=
            0)
            break;
    }
    return (double)(now - began) * 1000 / OPL4_CLOCK;
}

static void expect_time(const tone_facts *tone, const char *stage, double ms, double wanted)
{
    ck_assert_msg(fabs(ms - wanted) <= 0.1 * wanted + 3, "%s: its %s takes %g ms, not %g",
                  tone_name(tone), stage, ms, wanted);
}

START_TEST(default_envelopes_are_the_tables)
{
    for (const tone_facts *tone = tone_table; tone < tone_table + TONE_COUNT; tone++) {
        tone_envelope wanted = tone->envelope;
        start(tone->number, tone->rate_hz, false);
        expect_time(tone, "attack", ms_until(-0.2, 1, wanted.attack_ms), wanted.attack_ms);
        set(0x68, 0);
        expect_time(tone, "release", ms_until(-60, -1, wanted.release_ms), wanted.release_ms);

        start(tone->number, tone->rate_hz, false);
        set(0x98, 0xF0 | rom[12 * tone->number + 8]);
        set(0x68, 0);
        set(0x68, 0x80);
        double knee_ms = wanted.knee_db > 0 ? 1000 * wanted.knee_db / wanted.decay_db_s : 0;
        expect_time(tone, "decay", ms_until(-wanted.knee_db, -1, knee_ms), knee_ms);
        double late_ms = wanted.late_db_s > 0 ? 6000 / wanted.late_db_s : 1000;
        expect_time(tone, "late decay", ms_until(-wanted.knee_db - 6, -1, late_ms),
                    wanted.late_db_s > 0 ? late_ms : 3000);
    }
}
END_TEST

START_TEST(the_image_says_what_it_is_and_unused_tones_are_silent)
{
    const char *notice = (const char *)rom + FREE_ROM_NOTICE_AT;
    ck_assert(!strncmp(notice, "Copyright (c) ", 14) && strstr(notice, FREE_ROM_MARK));
    ck_assert(rom[FREE_ROM_SIZE - 2] == 1 && rom[FREE_ROM_SIZE - 1] == 0);
    for (unsigned tone = 326; tone < 384; tone += tone == 327 ? 3 : 1) {
        start(tone, FULL_RATE, true);
        listen(1000);
        ck_assert(signal_peak(sound, 1000) == 0);
    }
}
END_TEST

START_TEST(the_same_soundfont_gives_the_same_bytes)
{
    command_setup();
    command_expect("moonsound rom build -o again > printed && cmp again '" BUILD_DIR
                   "/data/moonsound-free.rom'",
                   0, "", "");
    command_teardown();
}
END_TEST

static void put_chunk(FILE *file, const char *name, unsigned size, const char *start,
                      size_t start_size)
{
    fprintf(file, "%s%c%c%c%c", name, size & 255, size >> 8, 0, 0);
    fwrite(start, 1, start_size, file);
    for (size_t i = start_size; i < size && strcmp(name, "RIFF") != 0 && strcmp(name, "LIST") != 0;
         i++)
        putc(0, file);
}

/* It has one preset, which plays nothing. */
static void write_empty_soundfont(const char *path)
{
    static const char *const names[] = {"phdr", "pbag", "pmod", "pgen", "inst",
                                        "ibag", "imod", "igen", "shdr"};
    static const unsigned sizes[] = {76, 4, 10, 4, 22, 4, 10, 4, 46};
    enum { LISTS = 4 + 9 * 8 + 180 };
    FILE *file = fopen(path, "wb");
    put_chunk(file, "RIFF", 4 + 24 + 120 + 8 + LISTS, "sfbk", 4);
    put_chunk(file, "LIST", 16, "INFO", 4);
    put_chunk(file, "ifil", 4, "\2\0\1", 3);
    put_chunk(file, "LIST", 112, "sdta", 4);
    put_chunk(file, "smpl", 100, "", 0);
    put_chunk(file, "LIST", LISTS, "pdta", 4);
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        put_chunk(file, names[i], sizes[i], "", 0);
    fclose(file);
}

START_TEST(a_bad_soundfont_is_named)
{
    command_setup();
    write_empty_soundfont("a.sf2");
    command_expect("moonsound rom build -o a --soundfont a.sf2", 2, "",
                   "a.sf2: the SoundFont lacks program 125 (counted from 0) at key 60, which tone "
                   "1 (helicopter rotor) needs; give a whole General MIDI one\n");
    command_expect("head -c 200 a.sf2 > b.sf2; moonsound rom build -o a --soundfont b.sf2", 2, "",
                   "b.sf2: the SoundFont is cut short\n");
    command_expect("moonsound rom build -o a --soundfont c.sf2; ls", 0, "a.sf2\nb.sf2\n",
                   "c.sf2: cannot read the SoundFont: No such file or directory\n");
    command_teardown();
}
END_TEST

/* The SoundFont claims a gigabyte of samples, which the file has as a hole. */
START_TEST(lack_of_memory_is_not_blamed_on_the_soundfont)
{
    command_setup();
    command_avoid_valgrind();
    write_empty_soundfont("a.sf2");
    command_expect(
        "poke() { printf '\\100' | dd of=b.sf2 bs=1 seek=$1 conv=notrunc status=none; }; "
        "head -c 156 a.sf2 > b.sf2 && truncate -s +1G b.sf2 && "
        "tail -c +157 a.sf2 >> b.sf2 && poke 7 && poke 43 && poke 55 && "
        "ulimit -v 500000 && moonsound rom build -o a --soundfont b.sf2",
        2, "", "b.sf2: out of memory; the whole SoundFont must fit in it\n");
    command_teardown();
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("free ROM");
    tcase_add_checked_fixture(tests, load_rom, NULL);
    tcase_add_test(tests, pitches_and_levels_are_the_tables);
    tcase_add_test(tests, loops_have_no_click_beat_or_jump);
    tcase_add_test(tests, timbres_are_the_tables);
    tcase_add_test(tests, drums_die_out);
    tcase_add_test(tests, default_envelopes_are_the_tables);
    tcase_add_test(tests, the_image_says_what_it_is_and_unused_tones_are_silent);
    tcase_add_test(tests, the_same_soundfont_gives_the_same_bytes);
    tcase_add_test(tests, a_bad_soundfont_is_named);
#ifndef __SANITIZE_ADDRESS__ /* it cannot start under ulimit -v */
    tcase_add_test(tests, lack_of_memory_is_not_blamed_on_the_soundfont);
#endif
    return run_case("free ROM", tests);
}
