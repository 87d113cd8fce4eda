/* The options that change the sound: missed-notes and balance. */
#include <stdlib.h>
#include <string.h>

#include "tests/plugin/rig.h"
#include "tests/support/suite.h"

enum { FRAME = 768, MIX = 0, WAVE_TAP = 2, KEY = 0x68, ON = 0x80, OFF = 0x00 };

static const rig_setup plain, missing = {.extra = {"missed-notes", "on"}};

static traffic program;

static void set(uint64_t cycle, uint8_t port, uint8_t reg, uint8_t value)
{
    program.event[program.count++] = (traffic_event){cycle, TRAFFIC_OUT, port, reg};
    program.event[program.count++] = (traffic_event){cycle, TRAFFIC_OUT, port + 1, value};
}

/* A tone with an instant attack and a quick decay, which is keyed on at once if `key` is ON. */
static void start_program(uint8_t key)
{
    static const uint8_t writes[][2] = {{0x02, 0x11}, {0x03, 0x20}, {0x05, 0x00}};
    static const uint8_t tone[] = {0x20, 0,    12,   0, 0,  0xFF, 0xFD, 0,
                                   0xF0, 0x0A, 0xF9, 0, 90, 30,   200};
    program.count = 0;
    program.end = 600 * FRAME;
    set(0, 0xC6, 5, 3);
    for (size_t i = 0; i < COUNT(writes); i++)
        set(0, 0x7E, writes[i][0], writes[i][1]);
    for (size_t i = 0; i < sizeof tone; i++)
        set(0, 0x7E, 6, tone[i]);
    set(0, 0x7E, 0x02, 0x10);
    set(0, 0x7E, 0x20, 0x01);
    set(0, 0x7E, 0x08, 0x80);
    set(0, 0x7E, KEY, key);
}

static rig_result play_flip(uint8_t key, uint64_t away, uint64_t back, const rig_setup *setup)
{
    start_program(key);
    set(away, 0x7E, KEY, key ^ ON);
    set(back, 0x7E, KEY, key);
    return rig_play(&program, setup);
}

static bool differ(const rig_result *one, const rig_result *other, size_t stream)
{
    return memcmp(one->frames[stream], other->frames[stream], 4 * one->count[stream]) != 0;
}

START_TEST(a_key_that_flips_within_a_frame_is_missed)
{
    rig_use(RIG_MOONSOUND);
    uint8_t key = _i ? ON : OFF;
    start_program(key);
    rig_result untouched = rig_play(&program, &plain);
    rig_expect_sound(&untouched, play_flip(key, 300 * FRAME, 301 * FRAME - 1, &missing));

    rig_result heard = play_flip(key, 300 * FRAME, 301 * FRAME - 1, &plain);
    ck_assert(differ(&heard, &untouched, WAVE_TAP));
    rig_free(heard);

    heard = play_flip(key, 301 * FRAME - 1, 301 * FRAME, &plain);
    ck_assert(differ(&heard, &untouched, WAVE_TAP));
    rig_expect_sound(&heard, play_flip(key, 301 * FRAME - 1, 301 * FRAME, &missing));
    rig_free(heard);
    rig_free(untouched);
}
END_TEST

static void save_and_load(msx_instance *instance, msx_ticks now)
{
    static uint8_t state[1 << 18];
    int16_t frames[2];
    const msx_state_extension *states = rig_plugin()->extension(MSX_EXTENSION_STATE);
    size_t size = states->save(instance, now, state, sizeof state);
    ck_assert(!rig_plugin()->pull(instance, now, WAVE_TAP, frames, 1));
    ck_assert(states->load(instance, state, size, &now, NULL));
}

/* All of it is in the first frame, so that no sound waits to be pulled. */
START_TEST(a_state_keeps_a_key_that_no_frame_has_seen)
{
    rig_use(RIG_MOONSOUND);
    start_program(ON);
    set(1, 0x7E, 0x21, 0);
    rig_result wanted = rig_play(&program, &plain);
    rig_setup setup = missing;
    setup.meddle = save_and_load;
    rig_expect_sound(&wanted, rig_play(&program, &setup));
    rig_free(wanted);
}
END_TEST

/* Puts the opposite key before each write to a wave voice's key, at the same cycle. */
static void add_flips(traffic *music)
{
    program = *music;
    music->count = 0;
    unsigned selected = 0;
    for (size_t i = 0; i < program.count; i++) {
        traffic_event event = program.event[i];
        if (event.kind == TRAFFIC_OUT && event.port == 0x7E)
            selected = event.value;
        if (event.port == 0x7F && selected - KEY < 24) {
            music->event[music->count] = event;
            music->event[music->count++].value ^= ON;
        }
        music->event[music->count++] = event;
    }
}

START_TEST(slices_and_states_change_nothing_under_an_option)
{
    rig_use(_i == 0 ? RIG_OPNB : RIG_MOONSOUND);
    rig_setup setup = _i < 2 ? (rig_setup){.extra = {"balance", "200,33"}} : missing;
    traffic *music = rig_music(800 + _i);
    add_flips(music);
    rig_result usual = rig_play(music, &plain), wanted = rig_play(music, &setup);
    ck_assert(differ(&usual, &wanted, MIX));
    for (size_t tap = 1; _i < 2 && tap < RIG_STREAMS; tap++)
        ck_assert(!differ(&usual, &wanted, tap));
    setup.slicing_seed = setup.cutting_seed = 1 + _i;
    rig_expect(&wanted, rig_play(music, &setup));
    rig_free(usual);
    rig_free(wanted);
    free(music);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("options");
    tcase_add_loop_test(tests, a_key_that_flips_within_a_frame_is_missed, 0, 2);
    tcase_add_test(tests, a_state_keeps_a_key_that_no_frame_has_seen);
    tcase_add_loop_test(tests, slices_and_states_change_nothing_under_an_option, 0, 6);
    return run_case("options", tests);
}
