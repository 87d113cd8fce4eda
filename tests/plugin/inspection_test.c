/* The extensions for voices and registers. */
#include <stdlib.h>
#include <string.h>

#include "tests/plugin/rig.h"
#include "tests/support/suite.h"

static const msx_voices_extension *voices(void)
{
    return rig_plugin()->extension(MSX_EXTENSION_VOICES);
}

static uint64_t muted;

static void mute_and_inspect(msx_instance *instance, msx_ticks now)
{
    msx_voice_state states[MSX_MAX_VOICES];
    if (now == 0 || now % 16 == 0) {
        voices()->mute(instance, now, muted);
        voices()->inspect(instance, now, states);
    }
}

static rig_result play_without(const traffic *program, uint64_t set)
{
    muted = set;
    return rig_play(program, &(rig_setup){.meddle = mute_and_inspect});
}

START_TEST(a_set_of_voices_and_the_rest_add_up_to_the_whole)
{
    /* ADPCM-A's channels stay together, since their sum wraps. */
    static const uint64_t sets[] = {0x15555555555 ^ 0x1C0, 0x55, 0x7E92, 0x8155, 0x2AAAAAAAAAA};
    int round = rig_use(_i);
    traffic *program = rig_music(800 + 4 * round);
    uint64_t set = sets[_i];
    rig_result whole = rig_play(program, &(rig_setup){0}), none = play_without(program, UINT64_MAX);
    rig_result some = play_without(program, set), rest = play_without(program, ~set);
    rig_expect(&whole, play_without(program, 0));
    for (int tap = 1; tap < (int)rig_plugin()->stream_count; tap++) {
        size_t both = 0;
        for (size_t i = 0; i < 2 * whole.count[tap]; i++) {
            int a = some.frames[tap][i], b = rest.frames[tap][i];
            bool limited = abs(a) >= INT16_MAX || abs(b) >= INT16_MAX || abs(a + b) >= INT16_MAX;
            if (none.frames[tap][i] || (!limited && a + b != whole.frames[tap][i]))
                ck_abort_msg("sample %zu of stream %d", i, tap);
            both += abs(a) > 50 && abs(b) > 50;
        }
        ck_assert_uint_gt(both, 1000);
    }
    rig_free(whole);
    rig_free(none);
    rig_free(some);
    rig_free(rest);
    free(program);
}
END_TEST

static void write_pairs(msx_instance *instance, uint8_t port, const uint8_t *pairs, size_t size)
{
    for (size_t i = 0; i < size; i++)
        rig_plugin()->write(instance, 0, (uint8_t)(port + i % 2), pairs[i]);
}

START_TEST(a_voice_shows_its_note)
{
    static const uint8_t unlock[] = {5, 3};
    static const uint8_t fm[] = {0x24, 0x22, 0x44, 8, 0x64, 0xF0, 0xA1, 0x46, 0xB1, 0x32};
    static const uint8_t wave[] = {0x3A, 0x04, 0x22, 1,    0x0A, 7,    0x9A,
                                   0xF0, 0xB2, 0,    0x52, 0x41, 0x6A, 0x80};
    rig_use(RIG_MOONSOUND);
    msx_instance *instance = rig_create(&(rig_setup){0});
    write_pairs(instance, 0xC6, unlock, sizeof unlock);
    write_pairs(instance, 0xC4, fm, sizeof fm);
    write_pairs(instance, 0x7E, wave, sizeof wave);
    msx_voice_state states[MSX_MAX_VOICES];
    voices()->inspect(instance, 100000, states);

    ck_assert_str_eq(voices()->names[1], "fm2");
    ck_assert(states[1].key_on && !states[1].sampled && states[1].notes == 1 &&
              states[1].tone == -1);
    ck_assert_float_eq_tol(states[1].pitch, 880, 1);
    ck_assert_float_eq_tol(states[1].level, 0.5, 0.001);
    ck_assert_str_eq(voices()->names[20], "wave3");
    ck_assert(states[20].key_on && states[20].sampled && states[20].notes == 1 &&
              states[20].tone == 263);
    ck_assert_float_eq_tol(states[20].pitch, 33075, 0.1);
    ck_assert_float_eq_tol(states[20].level, 0.25, 0.001);
    ck_assert(!states[0].key_on && states[0].level == 0 && states[19].level == 0);
    rig_plugin()->destroy(instance);
}
END_TEST

static void expect_note(const msx_voice_state *states, const char *name, float pitch, int32_t tone)
{
    size_t i = 0;
    while (i + 1 < voices()->count && strcmp(voices()->names[i], name) != 0)
        i++;
    ck_assert_str_eq(voices()->names[i], name);
    ck_assert_msg(states[i].key_on && states[i].notes == 1 && states[i].level > 0.2F &&
                      states[i].level <= 1 && states[i].sampled == (tone >= 0),
                  "%s", name);
    ck_assert_int_eq(states[i].tone, tone);
    ck_assert_float_eq_tol(states[i].pitch, pitch, 1);
}

START_TEST(an_opns_voice_shows_its_note)
{
    static const uint8_t bank_1[] = {0x3D, 2,  0x4D, 8,    0x5D, 31, 0xA5, 0x24, 0xA1, 0x0E,
                                     0x01, 63, 0x0A, 0xDF, 0x12, 7,  0x22, 9,    0x00, 4};
    static const uint8_t bank_0[] = {0x28, 0xF5, 0x02, 125, 0x07, 0x3D, 0x09, 15,  0x11, 0xC0,
                                     0x12, 3,    0x14, 5,   0x1A, 0x80, 0x1B, 255, 0x10, 0x80};
    rig_use(_i);
    msx_instance *instance = rig_create(&(rig_setup){0});
    write_pairs(instance, 0x16, bank_1, sizeof bank_1);
    write_pairs(instance, 0x14, bank_0, sizeof bank_0);
    msx_voice_state states[MSX_MAX_VOICES];
    voices()->mute(instance, 0, 1);
    voices()->inspect(instance, 10000, states);
    expect_note(states, "fm5", 880, -1);
    ck_assert_float_eq_tol(states[4].level, 0.5, 0.001);
    ck_assert(states[0].muted && !states[1].muted && !states[1].key_on && states[1].level == 0);
    if (_i != RIG_OPN2C) {
        expect_note(states, "ssg2", 1000, -1);
        expect_note(states, "adpcma3", 18518.5F, 7);
        expect_note(states, "adpcmb1", 27777.8F, 3);
    }
    rig_plugin()->destroy(instance);
}
END_TEST

static void write_now(void *instance, uint8_t port, uint8_t value)
{
    rig_plugin()->write(instance, 0, port, value);
}

static void expect_same_ram(msx_instance *original, msx_instance *copy)
{
    enum { SRAM = 128 << 10 };
    static uint8_t saved[2][2 * SRAM], zeros[SRAM];
    const msx_state_extension *states = rig_plugin()->extension(MSX_EXTENSION_STATE);
    size_t sram_at = states->save(original, 0, saved[0], sizeof *saved) - 32 - SRAM;
    states->save(copy, 0, saved[1], sizeof *saved);
    ck_assert(!memcmp(saved[0] + sram_at, saved[1] + sram_at, SRAM));
    ck_assert(memcmp(saved[0] + sram_at, zeros, SRAM) != 0);
}

/* Wave register 05h would move the address counter, and 06h is no store; nor is an OPN's 100h. */
static bool is_stored(uint32_t bank, uint32_t number)
{
    if (rig_device_in_use() == RIG_MOONSOUND)
        return bank == 0 || (number != 5 && number != 6);
    return number != 0x100;
}

START_TEST(recreating_gives_the_same_registers_and_ram)
{
    int round = rig_use(_i);
    const msx_registers_extension *registers = rig_plugin()->extension(MSX_EXTENSION_REGISTERS);
    msx_instance *original = rig_create(&(rig_setup){0}), *copy = rig_create(&(rig_setup){0});
    traffic *program = rig_music(900 + round);
    for (size_t i = 0; i < program->count; i++)
        if (program->event[i].kind == TRAFFIC_OUT)
            write_now(original, program->event[i].port, program->event[i].value);
    registers->recreate(original, write_now, copy);

    for (uint32_t bank = 0; bank < registers->bank_count; bank++)
        for (uint32_t number = 0; number < registers->banks[bank].size; number++)
            if (is_stored(bank, number) &&
                registers->peek(copy, bank, number) != registers->peek(original, bank, number))
                ck_abort_msg("%s register %X differs", registers->banks[bank].name, number);
    ck_assert_uint_eq(registers->peek(copy, registers->bank_count, 0), 0xFF);
    ck_assert_uint_eq(registers->peek(copy, 0, 512), 0xFF);
    if (rig_device_in_use() == RIG_MOONSOUND) {
        for (uint8_t port = 0x7F; port <= 0xC5; port += 0xC5 - 0x7F)
            ck_assert_uint_eq(rig_plugin()->peek(copy, 0, port),
                              rig_plugin()->peek(original, 0, port));
        expect_same_ram(original, copy);
    }
    rig_plugin()->destroy(original);
    rig_plugin()->destroy(copy);
    free(program);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("inspection");
    tcase_add_loop_test(tests, a_set_of_voices_and_the_rest_add_up_to_the_whole, 0,
                        RIG_DEVICES + 1);
    tcase_add_test(tests, a_voice_shows_its_note);
    tcase_add_loop_test(tests, an_opns_voice_shows_its_note, RIG_OPN2C, RIG_PLUGINS);
    tcase_add_loop_test(tests, recreating_gives_the_same_registers_and_ram, 0, RIG_DEVICES + 3);
    return run_case("inspection", tests);
}
