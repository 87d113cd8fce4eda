/* What docs/embedding.md shows and states. */
#include <stdlib.h>
#include <string.h>

#include "tests/plugin/rig.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#define PAGE "'" SOURCE_DIR "/docs/embedding.md'"

START_TEST(the_example_compiles_alone_and_plays_a_second_of_440_hz)
{
    command_result run = command_run("'%s/examples/embedded'", BUILD_DIR);
    ck_assert_int_eq(run.status, 0);
    ck_assert_uint_eq(run.out_size, 48000 * sizeof(int16_t[2]));
    const int16_t(*frames)[2] = (const int16_t(*)[2])run.out;
    int periods = 0;
    for (size_t i = 1; i < 48000; i++)
        periods += frames[i - 1][1] < 500 && frames[i][1] >= 500;
    ck_assert_int_eq(periods, 440);
}
END_TEST

START_TEST(the_page_shows_the_example_as_it_is)
{
    command_expect("awk '/^```$/ && shown {exit} shown; /^```c$/ {shown = 1}' " PAGE
                   " | diff - '" SOURCE_DIR "/examples/embedded.c'",
                   0, "", "");
}
END_TEST

enum { MOST_WRITES = 8 };

/* Each write is a port, a register and a value. A port of 0 ends them. */
static const struct {
    rig_device device;
    const char *row;
    uint8_t writes[MOST_WRITES][3];
} voices[] = {
#define OPL_SINE                                                                                   \
    {0xC4, 0x23, 0x21}, {0xC4, 0x63, 0xF0}, {0xC4, 0xA0, 0x46},                                    \
    {                                                                                              \
        0xC4, 0xB0, 0x32                                                                           \
    }
#define OPN_SINE                                                                                   \
    {0x14, 0x3D, 1}, {0x14, 0x5D, 0x1F}, {0x14, 0xB1, 7}, {0x14, 0xA5, 0x24}, {0x14, 0xA1, 0x0E},  \
    {                                                                                              \
        0x14, 0x28, 0x81                                                                           \
    }
    {RIG_MOONSOUND,
     "a wave voice",
     {{0xC6, 5, 3}, {0x7E, 8, 0}, {0x7E, 0x50, 1}, {0x7E, 0x68, 0x80}}},
    {RIG_MOONSOUND, "an FM operator, as after a reset", {OPL_SINE}},
    {RIG_MOONSOUND,
     "an FM operator, with 0 in wave register F8h",
     {OPL_SINE, {0xC6, 5, 3}, {0x7E, 0xF8, 0}}},
    {RIG_OPN2C, "an FM channel of `opn2c`", {OPN_SINE}},
    {RIG_OPNB, "an FM operator of `opnb`", {OPN_SINE}},
};

/* Tone 0 is a full-scale square wave of 16 bits. */
static msx_rom square_rom(void)
{
    enum { START = 0x100, LENGTH = 64 };
    static const uint8_t header[] = {0x80, START >> 8, 0, 0, 0, 0xFF, 0x100 - LENGTH, 0, 0xF0};
    static uint8_t rom[TRAFFIC_ROM_SIZE];
    memcpy(rom, header, sizeof header);
    for (size_t i = 0; i < LENGTH; i++) {
        rom[START + 2 * i] = i < LENGTH / 2 ? 0x7F : 0x80;
        rom[START + 2 * i + 1] = i < LENGTH / 2 ? 0xFF : 0;
    }
    return (msx_rom){"rom", rom, sizeof rom};
}

START_TEST(a_full_voice_has_the_peak_that_the_page_states)
{
    enum { MILLISECONDS = 1000, FRAMES = 44100 };
    static int16_t frames[FRAMES][2];
    rig_use((int)voices[_i].device);
    const msx_plugin *plugin = rig_plugin();
    rig_setup setup = {.tick_rate = MILLISECONDS,
                       .no_roms = voices[_i].device != RIG_MOONSOUND,
                       .roms = {square_rom()}};
    msx_instance *instance = rig_create(&setup);
    for (size_t i = 0; i < MOST_WRITES && voices[_i].writes[i][0]; i++) {
        const uint8_t *write = voices[_i].writes[i];
        plugin->write(instance, i, write[0], write[1]);
        plugin->write(instance, i, write[0] + 1, write[2]);
    }
    ck_assert_uint_eq(plugin->pull(instance, MILLISECONDS, 0, *frames, FRAMES), FRAMES);
    plugin->destroy(instance);

    int low = INT16_MAX, high = INT16_MIN;
    for (size_t i = FRAMES / 2; i < FRAMES; i++) {
        low = frames[i][0] < low ? frames[i][0] : low;
        high = frames[i][0] > high ? frames[i][0] : high;
    }
    command_result run =
        command_run("grep -F '| %s |' %s | cut -d '|' -f 3 | tr -d ,", voices[_i].row, PAGE);
    ck_assert_int_eq((high - low) / 2, strtol(run.out, NULL, 10));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("embedding");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, the_example_compiles_alone_and_plays_a_second_of_440_hz);
    tcase_add_test(tests, the_page_shows_the_example_as_it_is);
    tcase_add_loop_test(tests, a_full_voice_has_the_peak_that_the_page_states, 0, COUNT(voices));
    return run_case("embedding", tests);
}
