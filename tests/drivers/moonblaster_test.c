/* MoonBlaster songs through the command: kits, titles, loops, damage, and the example. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"
#include "util/little_endian.h"

#define VECTORS SOURCE_DIR "/tests/vectors/moonblaster/"
#define EXAMPLE "'" SOURCE_DIR "/examples/moonblaster/sunrise.mwm'"
#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

enum { TITLE_AT = 6 + 220, KIT_NAME_AT = 6 + 270 };

static void copy(const char *vector, const char *name)
{
    ck_assert_int_eq(command_run("cat '" VECTORS "%s' > '%s'", vector, name).status, 0);
}

static void patch(const char *name, long at, const char *bytes, size_t size)
{
    FILE *file = fopen(name, "r+b");
    ck_assert(file && fseek(file, at, SEEK_SET) == 0 && fwrite(bytes, size, 1, file) == 1);
    fclose(file);
}

static void expect_error(const char *line, const char *message)
{
    command_result result = command_run("%s", line);
    ck_assert_int_eq(result.status, 2);
    assert_contains(result.err, message);
}

START_TEST(the_kit_is_the_users_or_the_headers_or_has_the_songs_name)
{
    copy("W15.MWM", "tune.mwm");
    command_result result = command_run("moonsound run tune.mwm");
    ck_assert_int_eq(result.status, 0);
    assert_contains(
        result.err,
        "tune.mwm: its sample kit KITW.MWK (or tune.MWK) is missing, so some notes are left out");
    copy("W18.MWK", "TUNE.mwk");
    assert_contains(command_run("moonsound info --json tune.mwm").out,
                    "\"tune.MWK\", \"kit_missing\": false");
    copy("KITW.MWK", "kitw.mwk");
    assert_contains(command_run("moonsound info --json tune.mwm").out,
                    "\"KITW.MWK\", \"kit_missing\": false");
    copy("W20.MWK", "other");
    assert_contains(command_run("moonsound info --json tune.mwm --kit other").out,
                    "\"other\", \"kit_missing\": false");
}
END_TEST

START_TEST(a_kit_is_missed_if_it_is_named_or_played)
{
    copy("W18.MWM", "a.mwm");
    patch("a.mwm", KIT_NAME_AT, "NONE    ", 8);
    assert_contains(command_run("moonsound run a.mwm").err, "kit a.MWK is missing, so some notes");
    copy("F01.MFM", "a.mfm");
    command_expect("moonsound run a.mfm", 0, "", "");
    patch("a.mfm", 6 + 804, "DRUMS   ", 8);
    command_expect("moonsound run a.mfm", 0, "",
                   "a.mfm: its sample kit DRUMS.MWK (or a.MWK) is missing, but no note needs it\n");
}
END_TEST

START_TEST(a_kit_name_stays_in_the_folder_and_stays_text)
{
    command_run("mkdir in");
    copy("W15.MWM", "in/a.mwm");
    copy("KITW.MWK", "K.MWK");
    patch("in/a.mwm", KIT_NAME_AT, "../K    ", 8);
    assert_contains(command_run("moonsound run in/a.mwm").err, "../K.MWK (or a.MWK) is missing");
    patch("in/a.mwm", KIT_NAME_AT, "K\x1B[2J\x9B\0\0", 8);
    assert_contains(command_run("moonsound run in/a.mwm").err, "kit K [2J\u00A2.MWK (or");
}
END_TEST

/* A kit of one wave, whose tones have this many bytes in all. */
static void write_kit(const char *name, size_t bytes)
{
    static uint8_t tone[13 + UINT16_MAX];
    uint8_t header[74 + 25] = "MBMS\x10\x0D\0\0\0\1";
    memset(header + 10, 1, 64);
    FILE *file = fopen(name, "wb");
    fwrite(header, sizeof header, 1, file);
    for (int i = 0; i < 64; i++) {
        size_t size = bytes < UINT16_MAX ? bytes : UINT16_MAX;
        little_endian_put(tone + 11, 2, size);
        fwrite(tone, 13 + size, 1, file);
        bytes -= size;
    }
    ck_assert_int_eq(fclose(file), 0);
}

START_TEST(the_ram_is_the_smallest_that_holds_the_kit)
{
    static const struct {
        size_t bytes;
        const char *flags, *option;
    } cases[] = {{0, "", "sram 128"},
                 {(128 << 10) - 768, "", "sram 128"},
                 {(128 << 10) - 767, "", "sram 256"},
                 {653796, "", "sram 640"},
                 {(2048 << 10) - 768, "", "sram 2048"},
                 {653796, "--sram 512", "sram 512"}};
    copy("F01.MFM", "a.mfm");
    write_kit("a.mwk", cases[_i].bytes);
    assert_contains(
        command_run(
            "moonsound run a.mfm %s --seconds 0.001 --record a.trace && grep option a.trace",
            cases[_i].flags)
            .out,
        cases[_i].option);
    ck_assert_int_eq(command_run("moonsound check --strict a.mfm %s", cases[_i].flags).status,
                     *cases[_i].flags != 0);
}
END_TEST

START_TEST(a_title_becomes_utf8)
{
    char title[50];
    memset(title, ' ', sizeof title);
    const char text[] = " Caf\x82\x1B\xB8s \xE0\xB1 \xC3";
    memcpy(title, text, sizeof text);
    copy("W01.MWM", "a");
    patch("a", TITLE_AT, title, sizeof title);
    assert_contains(command_run("moonsound info --json a").out,
                    "\"Caf\u00E9 \u0132s \u03B1\u00E3 \U0001FB82\"");
}
END_TEST

/* `bytes` go to `at`. Without them, the file ends there. */
static const struct {
    const char *vector;
    long at;
    const char *bytes;
    size_t size;
    const char *message;
} damages[] = {
    {"W01.MWM", 100, NULL, 0, "a: the file ends at offset 64h, inside the header at 6h-11Bh"},
    {"W01.MWM", 0x125, NULL, 0, "ends at offset 125h, inside a pattern block at 122h-140h"},
    {"W01.MWM", 0x143, NULL, 0, "inside the list of pattern blocks at 141h-143h"},
    {"W07.MWM", 433, NULL, 0, "inside the XLFO table"},
    {"W01.MWM", 6, "\xDC", 1, "the last position at offset 6h is 220, but must be 0 to 219"},
    {"W01.MWM", 7, "\x01", 1, "the loop position at offset 7h is 1, but must be 0 to 0"},
    {"W01.MWM", 32, "\x02", 1, "the speed at offset 20h is 2, but must be 3 to 255"},
    {"W01.MWM", 107, "\x31", 1, "first preset at offset 6Bh is 49, but must be 1 to 48"},
    {"W01.MWM", 284, "\x50", 1, "a pattern number at offset 11Ch is 80, but must be 0 to 79"},
    {"W01.MWM", 285, "\0\0", 2, "the address of pattern 0 at offset 11Dh is 0000h, which is in no"},
    {"W01.MWM", 285, "\0\xC0", 2, "is C000h, which is in no block"},
    {"W01.MWM", 0x121, "\0", 1, "there is no pattern block at offset 11Fh"},
    {"W01.MWM", 0x140, "\1", 1,
     "row 15 of pattern 0 at offset 140h runs past the end of its block"},
    {"W01.MWM", 0x141, "\0\0\1\0\0\1\0\0\1", 9, "a fourth pattern block starts at offset 147h"},
    {"F01.MFM", 587, "\x07", 1, "4-operator tracks at offset 24Bh is 7, but must be 0 to 6"},
    {"F01.MFM", 560, "\x01", 1, "the speed at offset 230h is 1, but must be 2 to 255"},
    {"F04.MFM", 636, "\x0D", 1, "first instrument at offset 27Ch is 13, but must be 1 to 12"},
    {"F01.MFM", 654, "\x21", 1, "first preset at offset 28Eh is 33, but must be 1 to 32"},
    {"F01.MFM", 5, "\x02", 1, "this is a MoonBlaster FM song in edit or raw mode"},
    {"W01.MWM", 5, "\x0B", 1, "this is one MoonBlaster wave"},
    {"W01.MWM", 5, "\x0D", 1, "this is a MoonBlaster sample kit"},
    {"W01.MWM", 5, "\x09", 1, "the type at offset 5h is not that of a song"},
    {"KITW.MWK", 3, NULL, 0,
     "a: its kit KITW.MWK: the file ends at offset 3h, inside the signature"},
    {"KITW.MWK", 5, "\x08", 1, "is not that of a MoonBlaster sample kit"},
    {"KITW.MWK", 9, "\x31", 1, "the number of waves at offset 9h is 49, but must be 1 to 48"},
    {"KITW.MWK", 80, NULL, 0, "ends at offset 50h, inside the waves"},
    {"KITW.MWK", 1051, NULL, 0, "ends at offset 41Bh, inside the "},
};

START_TEST(damage_is_told_with_its_place_and_cause)
{
    const char *name = strstr(damages[_i].vector, ".MWK") ? damages[_i].vector : "a";
    copy("W15.MWM", "a");
    copy(damages[_i].vector, name);
    if (damages[_i].bytes)
        patch(name, damages[_i].at, damages[_i].bytes, damages[_i].size);
    else
        command_run("truncate -s %ld %s", damages[_i].at, name);
    expect_error("moonsound run a", damages[_i].message);
}
END_TEST

START_TEST(a_kit_that_no_cartridge_holds_is_refused)
{
    copy("F01.MFM", "a.mfm");
    write_kit("a.mwk", (2048 << 10) - 767);
    expect_error("moonsound run a.mfm",
                 "the samples of tone 31 at offset 1F01E4h go past 2048 KiB");
}
END_TEST

typedef struct vgm_times {
    double total, loop; /* seconds */
} vgm_times;

static vgm_times export_example(const char *flags)
{
    command_result result =
        command_run("moonsound render " EXAMPLE " %s -o a.vgm && cat a.vgm", flags);
    ck_assert_int_eq(result.status, 0);
    const uint8_t *header = (const uint8_t *)result.out;
    return (vgm_times){little_endian_32(header + 0x18) / 44100.0,
                       little_endian_32(header + 0x20) / 44100.0};
}

/* It has 18 bars, and 16 of them loop. A tick is 206 steps of 2736 cycles. */
START_TEST(loops_repeat_from_the_loop_position_and_then_fade)
{
    const double bar = 16 * 8 * 206 * 2736 / 33868800.0;
    vgm_times once = export_example(""), thrice = export_example("--loops 3");
    ck_assert_double_eq_tol(once.total, 18 * bar, 0.02);
    ck_assert_double_eq_tol(once.loop, 16 * bar, 1 / 44100.0);
    ck_assert_double_eq_tol(thrice.total - once.total, 32 * bar + 5, 1 / 44100.0);
    ck_assert_double_eq_tol(thrice.loop, 16 * bar, 1 / 44100.0);
    ck_assert_double_eq(export_example("--seconds 20").loop, 0);
}
END_TEST

/* The root mean square of the last run's sound, from this many seconds before its end. */
static double level(const command_result *sound, double before_end, double seconds)
{
    size_t first = sound->out_size / 4 - (size_t)(before_end * 44100),
           count = 2 * (size_t)(seconds * 44100);
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += pow((int16_t)little_endian_16((const uint8_t *)sound->out + 4 * first + 2 * i), 2);
    return sqrt(sum / (double)count);
}

START_TEST(the_example_is_correct_and_sounds_until_it_fades)
{
    ck_assert_int_eq(command_run("moonsound check --strict --loops 2 " EXAMPLE).status, 0);
    command_result sound = command_run("gzip -dc '" SOURCE_DIR
                                       "/tests/vectors/opl4/test.rom.gz' > test.rom && moonsound "
                                       "render --loops 1 --rom test.rom -o - " EXAMPLE);
    ck_assert_int_eq(sound.status, 0);
    for (int second = 43; second > 5; second--)
        ck_assert_double_gt(level(&sound, second, 1), 100);
    ck_assert_double_lt(level(&sound, 0.1, 0.1), level(&sound, 7, 2) / 20);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("command");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, the_kit_is_the_users_or_the_headers_or_has_the_songs_name);
    tcase_add_test(tests, a_kit_is_missed_if_it_is_named_or_played);
    tcase_add_test(tests, a_kit_name_stays_in_the_folder_and_stays_text);
    tcase_add_loop_test(tests, the_ram_is_the_smallest_that_holds_the_kit, 0, 6);
    tcase_add_test(tests, a_title_becomes_utf8);
    tcase_add_loop_test(tests, damage_is_told_with_its_place_and_cause, 0, COUNT(damages));
    tcase_add_test(tests, a_kit_that_no_cartridge_holds_is_refused);
    tcase_add_test(tests, loops_repeat_from_the_loop_position_and_then_fade);
    tcase_add_test(tests, the_example_is_correct_and_sounds_until_it_fades);
    return run_case("moonblaster", tests);
}
