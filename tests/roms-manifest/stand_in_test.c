/* The free ROM in use: what was saved with an earlier one, and its instruments by name. */
#include <math.h>
#include <stdlib.h>

#include "roms-manifest/free/signal.h"
#include "tests/plugin/rig.h"
#include "tests/plugin/vector.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "util/free_rom.h"
#include "util/little_endian.h"

/* Both hold a C4 of tone 304, with the free ROM of version 0.2.0. The state is from 0.25 s on. */
#define FIXTURE SOURCE_DIR "/tests/roms-manifest/first-free-rom"

enum { FRAMES = 22050, ROM_CRC_AT = 48, CHECKSUM_SIZE = 32 };

static msx_rom rom, state;
static msx_error error;

static void read_files(void)
{
    rig_use(RIG_MOONSOUND);
    rom = vector_read_file(BUILD_DIR "/data/moonsound-free.rom");
    state = vector_read_file(FIXTURE ".state.gz");
}

static bool play_on(int16_t frames[2 * FRAMES])
{
    msx_instance *instance = rig_create(&(rig_setup){.roms = {rom}, .sram = "128"});
    const msx_state_extension *states = rig_plugin()->extension(MSX_EXTENSION_STATE);
    msx_ticks now;
    bool loaded = states->load(instance, state.data, state.size, &now, &error);
    if (loaded)
        rig_plugin()->pull(instance, now + rig_plugin()->master_clock / 2, 0, frames, FRAMES);
    rig_plugin()->destroy(instance);
    return loaded;
}

START_TEST(a_held_note_goes_on_wherever_its_sample_now_lies)
{
    static int16_t frames[2 * FRAMES], moved[2 * FRAMES];
    static float left[FRAMES];
    ck_assert_msg(play_on(frames), "%s", error.text);
    for (size_t i = 0; i < FRAMES; i++)
        left[i] = (float)frames[2 * i] / 32768;
    ck_assert_double_gt(cabs(signal_partial(left, FRAMES, note_frequency(60))), 0.001);
    ck_assert_double_eq_tol(signal_pitch(left, FRAMES, note_frequency(60)) * FULL_RATE, 261.6, 2);

    uint8_t *image = (uint8_t *)rom.data, *header = image + 304 * 12;
    uint8_t *sample = image + ((header[0] & 63) << 16 | header[1] << 8 | header[2]);
    memcpy(image + 0x10000, sample, 0x18000);
    memset(sample, 0, 0x18000);
    header[0] = 0x41;
    header[1] = header[2] = 0;
    ck_assert(play_on(moved));
    ck_assert(!memcmp(frames, moved, sizeof frames));
}
END_TEST

static void change_state(size_t at, unsigned size, uint32_t value)
{
    uint8_t *bytes = (uint8_t *)state.data;
    little_endian_put(bytes + at, size, value);
    uint64_t sums[4] = {0};
    for (size_t word = 0; word < state.size - CHECKSUM_SIZE; word += 4)
        for (size_t i = 0; i < 4; i++)
            sums[i] += i ? sums[i - 1] : little_endian_32(bytes + word);
    for (size_t i = 0; i < 4; i++)
        little_endian_put(bytes + state.size - CHECKSUM_SIZE + 8 * i, 8, sums[i]);
}

START_TEST(only_a_free_rom_stands_in_and_only_for_a_free_rom)
{
    static int16_t frames[2 * FRAMES];
    uint8_t *mark = (uint8_t *)strstr((char *)rom.data + FREE_ROM_NOTICE_AT, FREE_ROM_MARK);
    *mark ^= 1;
    ck_assert(!play_on(frames));
    *mark ^= 1;

    change_state(ROM_CRC_AT, 4, 0x2A9D8D43);
    ck_assert(!play_on(frames));
    ck_assert_ptr_nonnull(strstr(error.text, "saved with the ROM with CRC-32 2a9d8d43"));

    /* As from another SoundFont; then with a tone of a length that no free ROM has. */
    change_state(ROM_CRC_AT, 4, 1);
    ck_assert(play_on(frames));
    ((uint8_t *)rom.data)[304 * 12 + 5] -= 8;
    ck_assert(!play_on(frames));
}
END_TEST

START_TEST(any_later_free_rom_takes_todays_state)
{
    static int16_t frames[2 * FRAMES];
    msx_instance *instance = rig_create(&(rig_setup){.roms = {rom}, .sram = "128"});
    const msx_state_extension *states = rig_plugin()->extension(MSX_EXTENSION_STATE);
    ck_assert_uint_eq(states->save(instance, 0, (uint8_t *)state.data, state.size), state.size);
    rig_plugin()->destroy(instance);
    memset((uint8_t *)rom.data, 0, FREE_ROM_NOTICE_AT);
    ck_assert_msg(play_on(frames), "%s", error.text);
}
END_TEST

START_TEST(its_trace_plays_and_the_views_name_the_note)
{
    command_setup();
    command_expect("moonsound render '" FIXTURE ".trace' -o a.svg 2>/dev/null && "
                   "grep -o '>grand piano<\\|>C4<' a.svg | sort -u",
                   0, ">C4<\n>grand piano<\n", "");
    command_expect("moonsound run --explain '" FIXTURE ".trace' 2>/dev/null | grep -o '(grand.*'",
                   0, "(grand piano 5)\n(grand piano 5, C4)\n", "");
    command_expect("truncate -s 2M own.rom; moonsound run --explain --rom own.rom '" FIXTURE
                   ".trace' | grep -c 'tone 304$'",
                   0, "1\n", "");
    /* The trace has these two figures. */
    command_expect("moonsound rom tones | tr -s ' ' | sed -n '1p;/^ 304 /p;$='", 0,
                   "tone name keys OCT F-NUM\n 304 grand piano 5 A#3 to D#4 -1 726\n329\n", "");
    command_teardown();
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("stand-in");
    tcase_add_checked_fixture(tests, read_files, NULL);
    tcase_add_test(tests, a_held_note_goes_on_wherever_its_sample_now_lies);
    tcase_add_test(tests, only_a_free_rom_stands_in_and_only_for_a_free_rom);
    tcase_add_test(tests, any_later_free_rom_takes_todays_state);
    tcase_add_test(tests, its_trace_plays_and_the_views_name_the_note);
    return run_case("stand-in", tests);
}
