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
    traffic *program = traffic_music(800 + 4 * _i);
    uint64_t set = _i ? 0x2AAAAAAAAAA : 0x15555555555 ^ 0x1C0;
    rig_result whole = rig_play(program, &(rig_setup){0}), none = play_without(program, UINT64_MAX);
    rig_result some = play_without(program, set), rest = play_without(program, ~set);
    rig_expect(&whole, play_without(program, 0));
    for (int tap = 1; tap < RIG_STREAMS; tap++) {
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

static void write_now(void *instance, uint8_t port, uint8_t value)
{
    rig_plugin()->write(instance, 0, port, value);
}

START_TEST(recreating_gives_the_same_registers_and_ram)
{
    const msx_registers_extension *registers = rig_plugin()->extension(MSX_EXTENSION_REGISTERS);
    const msx_state_extension *states = rig_plugin()->extension(MSX_EXTENSION_STATE);
    msx_instance *original = rig_create(&(rig_setup){0}), *copy = rig_create(&(rig_setup){0});
    traffic *program = traffic_music(900 + _i);
    for (size_t i = 0; i < program->count; i++)
        if (program->event[i].kind == TRAFFIC_OUT)
            write_now(original, program->event[i].port, program->event[i].value);
    registers->recreate(original, write_now, copy);

    /* 05h would move the address counter, and 06h is no store. */
    for (uint32_t bank = 0; bank < registers->bank_count; bank++)
        for (uint32_t number = 0; number < registers->banks[bank].size; number++)
            if ((bank == 0 || (number != 5 && number != 6)) &&
                registers->peek(copy, bank, number) != registers->peek(original, bank, number))
                ck_abort_msg("%s register %X differs", registers->banks[bank].name, number);
    for (uint8_t port = 0x7F; port <= 0xC5; port += 0xC5 - 0x7F)
        ck_assert_uint_eq(rig_plugin()->peek(copy, 0, port), rig_plugin()->peek(original, 0, port));

    enum { SRAM = 128 << 10 };
    static uint8_t saved[2][2 * SRAM], zeros[SRAM];
    size_t sram_at = states->save(original, 0, saved[0], sizeof *saved) - 32 - SRAM;
    states->save(copy, 0, saved[1], sizeof *saved);
    ck_assert(!memcmp(saved[0] + sram_at, saved[1] + sram_at, SRAM));
    ck_assert(memcmp(saved[0] + sram_at, zeros, SRAM) != 0);
    rig_plugin()->destroy(original);
    rig_plugin()->destroy(copy);
    free(program);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("inspection");
    tcase_add_loop_test(tests, a_set_of_voices_and_the_rest_add_up_to_the_whole, 0, 2);
    tcase_add_test(tests, a_voice_shows_its_note);
    tcase_add_loop_test(tests, recreating_gives_the_same_registers_and_ram, 0, 4);
    return run_case("inspection", tests);
}
