/* Saved states: that a loaded one goes on exactly, and that a bad one does no harm. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "plugin/saved_state.h"
#include "tests/plugin/vector.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "util/little_endian.h"

#define FIXTURE(name) SOURCE_DIR "/tests/plugin/" name "-v1.state.gz"

enum { ROOM = 8192 }; /* for any state without SRAM */

static const msx_state_extension *states(void)
{
    return rig_plugin()->extension(MSX_EXTENSION_STATE);
}

static void expect_cuts_to_change_nothing(rig_program program, rig_setup setup, uint64_t seed)
{
    rig_result wanted = rig_run(program, &setup);
    setup.cutting_seed = seed;
    rig_result actual = rig_run(program, &setup);
    ck_assert_uint_ge(actual.cuts, 3);
    rig_expect(&wanted, actual);
    rig_free(wanted);
}

static void cut_vector(const vector *trace)
{
    expect_cuts_to_change_nothing(trace->program, trace->setup, trace->program.count);
}

START_TEST(every_vector_survives_cuts)
{
    rig_use(_i);
    vector_each(cut_vector);
}
END_TEST

START_TEST(random_programs_survive_cuts)
{
    int round = rig_use(_i);
    traffic *program = round == 2 || _i == RIG_OPNB ? rig_noise(_i) : rig_music(700 + round);
    expect_cuts_to_change_nothing((rig_program){program->event, program->count, program->end},
                                  (rig_setup){.tick_rate = _i % 2 ? 21477270 : 0}, 1 + _i);
    free(program);
}
END_TEST

static rig_setup small_setup(void)
{
    return (rig_setup){.sram = rig_device_in_use() == RIG_MOONSOUND ? "0" : NULL};
}

/* One in the middle of random music. */
typedef struct {
    msx_instance *instance;
    uint8_t state[ROOM];
    size_t size;
} sample;

static void take_sample(sample *taken)
{
    rig_setup setup = small_setup();
    taken->instance = rig_create(&setup);
    traffic *program = rig_music(rig_device_in_use() == RIG_MOONSOUND ? 3 : 1);
    for (size_t i = 0; i < 3 * program->count / 8; i++) {
        const traffic_event *event = &program->event[i];
        if (event->kind == TRAFFIC_OUT)
            rig_plugin()->write(taken->instance, event->cycle, event->port, event->value);
    }
    free(program);
    taken->size = states()->size(taken->instance);
    ck_assert_uint_eq(states()->save(taken->instance, 0, taken->state, taken->size - 1), 0);
    ck_assert_uint_eq(states()->save(taken->instance, 0, taken->state, ROOM), taken->size);
}

static void expect_refusal(msx_instance *instance, const uint8_t *state, size_t size,
                           const char *reason)
{
    static uint8_t before[1 << 18], after[1 << 18];
    size_t saved = states()->save(instance, 0, before, sizeof before);
    msx_ticks now;
    msx_error error;
    ck_assert(!states()->load(instance, state, size, &now, &error));
    ck_assert_msg(strstr(error.text, reason), "%s", error.text);
    ck_assert_uint_eq(states()->save(instance, 0, after, sizeof after), saved);
    ck_assert(!memcmp(before, after, saved));
}

static void reseal(uint8_t *state, size_t size, uint32_t version)
{
    state_header header = {version, little_endian_get(state + 32, 8),
                           little_endian_get(state + 40, 8)};
    state_finish(rig_plugin()->name, header, state, size);
}

START_TEST(damaged_states_are_refused_with_the_reason)
{
    static sample good;
    uint8_t bad[ROOM];
    rig_use(_i);
    take_sample(&good);
    msx_instance *instance = good.instance;
    rig_plugin()->write(instance, little_endian_get(good.state + 32, 8) + 9000, rig_status_port(),
                        0x99);

    expect_refusal(instance, good.state, 0, "not a cartridge's saved state");
    expect_refusal(instance, good.state, good.size + 4, "damaged");
    for (size_t at = 1; at < good.size; at += 1 + at / 64) {
        expect_refusal(instance, good.state, at, "cut short");
        memcpy(bad, good.state, ROOM);
        bad[at] ^= 1 << at % 8;
        expect_refusal(instance, bad, good.size, at < 32 ? "state" : "checksum");
    }
    memcpy(bad, good.state, ROOM);
    reseal(bad, good.size, 3);
    expect_refusal(instance, bad, good.size, "has version 3, but this plugin knows only up to 2");
    reseal(bad, good.size + 4, 1);
    expect_refusal(instance, bad, good.size + 4, "its parts do not add up to its size");
    memset(bad + 60, 0xFF, good.size - 60);
    reseal(bad, good.size, 1);
    expect_refusal(instance, bad, good.size, "is out of range");
    rig_plugin()->destroy(instance);
}
END_TEST

static void expect_misfit(rig_device saver, rig_device loader, rig_setup setup, const char *reason)
{
    static sample good;
    rig_use(saver);
    take_sample(&good);
    rig_plugin()->destroy(good.instance);
    rig_use(loader);
    msx_instance *instance = rig_create(&setup);
    expect_refusal(instance, good.state, good.size, reason);
    rig_plugin()->destroy(instance);
}

static void expect_other_rom_to_misfit(rig_device device, size_t index, const char *noun)
{
    static const uint8_t zeros[TRAFFIC_ROM_SIZE];
    rig_use(device);
    rig_setup setup = small_setup();
    msx_rom usual = rig_traffic_rom(index);
    setup.roms[index] = (msx_rom){NULL, zeros, usual.size};
    char reason[200];
    snprintf(reason, sizeof reason,
             "with the %s with CRC-32 %08lx, but this cartridge has the %s with CRC-32 %08lx", noun,
             crc32(0, usual.data, usual.size), noun, crc32(0, zeros, usual.size));
    expect_misfit(device, device, setup, reason);
}

START_TEST(states_of_other_hardware_are_refused_with_the_difference)
{
    const rig_setup plain = {0};
    expect_misfit(RIG_MOONSOUND, RIG_MOONSOUND, plain,
                  "has 0 KiB of SRAM, but this cartridge has 128");
    expect_misfit(RIG_OPN2C, RIG_OPNB, plain, "of another cartridge than opnb");
    expect_misfit(RIG_OPNB_B, RIG_OPNB, plain, "of a YM2610B, but this cartridge has a YM2610");
    expect_other_rom_to_misfit(RIG_MOONSOUND, 0, "ROM");
    expect_other_rom_to_misfit(RIG_OPNB, 0, "ADPCM-A ROM");
    expect_other_rom_to_misfit(RIG_OPNB, 1, "ADPCM-B ROM");
}
END_TEST

/* Each of these three once loaded, and then ran into a state that did not. */
START_TEST(more_frames_than_time_are_refused)
{
    enum { FM_FRAMES_AT = 630, WAVE_FRAMES_AT = 1220 };
    static sample bad;
    rig_use(RIG_MOONSOUND);
    take_sample(&bad);
    little_endian_put(bad.state + (_i ? WAVE_FRAMES_AT : FM_FRAMES_AT), 8, UINT64_C(1) << 62);
    reseal(bad.state, bad.size, 1);
    expect_refusal(bad.instance, bad.state, bad.size,
                   _i ? "the wave frame count is out" : "the FM frame count is out");
    rig_plugin()->destroy(bad.instance);
}
END_TEST

static void load_altered(sample *altered)
{
    msx_ticks now;
    reseal(altered->state, altered->size, 1);
    ck_assert(states()->load(altered->instance, altered->state, altered->size, &now, NULL));
}

static uint64_t save_and_finish(sample *taken, size_t at, unsigned size)
{
    ck_assert(states()->save(taken->instance, 0, taken->state, ROOM));
    rig_plugin()->destroy(taken->instance);
    return little_endian_get(taken->state + at, size);
}

START_TEST(the_memory_address_has_22_bits_whatever_its_registers_hold)
{
    enum { ADDRESS_AT = 74, WAVE_REGISTERS_AT = 964 };
    static sample made_up;
    rig_use(RIG_MOONSOUND);
    take_sample(&made_up);
    little_endian_put(made_up.state + WAVE_REGISTERS_AT + 3, 2, 0x12FF);
    load_altered(&made_up);
    rig_plugin()->write(made_up.instance, 0, 0x7E, 5);
    rig_plugin()->write(made_up.instance, 0, 0x7F, 0x34);
    ck_assert_uint_eq(save_and_finish(&made_up, ADDRESS_AT, 4), 0x3F1234);
}
END_TEST

START_TEST(an_lfo_that_is_off_and_due_loads_at_its_start)
{
    enum { LFO_REGISTER_AT = 60 + 0x22, POSITION_AND_DIVIDER_AT = 606 };
    static sample made_up;
    rig_use(RIG_OPN2C);
    take_sample(&made_up);
    made_up.state[LFO_REGISTER_AT] = 0;
    little_endian_put(made_up.state + POSITION_AND_DIVIDER_AT, 2, 0x7F4C);
    load_altered(&made_up);
    ck_assert_uint_eq(save_and_finish(&made_up, POSITION_AND_DIVIDER_AT, 2), 0);
}
END_TEST

static void go_on_briefly(msx_instance *instance, msx_ticks now, uint64_t *seed)
{
    enum { FRAMES = 300 };
    const msx_plugin *plugin = rig_plugin();
    int16_t frames[2 * FRAMES];
    msx_voice_state voices[MSX_MAX_VOICES];
    for (size_t i = 0; i < plugin->default_port_count; i++) {
        uint8_t port = plugin->default_ports[i].number;
        plugin->read(instance, now, port);
        plugin->write(instance, now + port, port, (uint8_t)random_bits(seed));
    }
    now += (FRAMES + 1) * plugin->streams[0].cycles / plugin->streams[0].frames;
    if (plugin->pull(instance, now, 0, frames, FRAMES) != FRAMES)
        ck_abort_msg("frames are missing");
    const msx_voices_extension *inspector = plugin->extension(MSX_EXTENSION_VOICES);
    inspector->inspect(instance, now, voices);
}

/* With a right checksum and any content. The sanitizers judge what happens then. */
START_TEST(made_up_states_are_refused_or_harmless)
{
    static sample good;
    uint8_t state[ROOM];
    rig_use(_i);
    take_sample(&good);
    int accepted = 0;
    for (uint64_t round = 0; round < 3000; round++) {
        uint64_t seed = round;
        memcpy(state, good.state, good.size);
        for (uint32_t left = 1 + random_below(&seed, 12); left; left--)
            state[32 + random_below(&seed, good.size - 64)] =
                (uint8_t)(round % 2 ? random_bits(&seed) : 0xFF >> random_below(&seed, 9));
        reseal(state, good.size, 1);
        msx_ticks now;
        if (!states()->load(good.instance, state, good.size, &now, NULL))
            continue;
        accepted++;
        go_on_briefly(good.instance, now, &seed);
    }
    ck_assert_int_gt(accepted, 300);
    rig_plugin()->destroy(good.instance);
}
END_TEST

static uLong crc_of_next_second(msx_instance *instance, msx_ticks end)
{
    static int16_t frames[2 * 44101];
    ck_assert_uint_eq(rig_plugin()->pull(instance, end, 0, frames, 44101), 44100);
    uLong crc = 0;
    for (size_t i = 0; i < 2 * 44100; i++)
        crc = crc32(crc, (uint8_t[]){(uint8_t)frames[i], (uint8_t)(frames[i] >> 8)}, 2);
    return crc;
}

/* Each was saved with as many voices sounding as can, and a timer running. The CRC is of the second
 * that the saving instance itself went on to make. */
static const struct {
    rig_device device;
    const char *file, *roms[RIG_ROMS];
    msx_ticks time;
    uint32_t crc;
} fixtures[] = {
    {RIG_MOONSOUND, FIXTURE("moonsound"), {"test.rom.gz"}, 34000001, 0xE3D948FE},
    {RIG_OPN2C, FIXTURE("opn2c"), {NULL}, 133693, 0xAEE34C06},
    {RIG_OPNB_B, FIXTURE("opnb"), {"adpcm-a.bin", "adpcm-b.bin"}, 52189, 0xD7B0E8FA},
};

START_TEST(a_version_1_fixture_goes_on_as_it_did)
{
    static uint8_t again[1 << 18];
    rig_use(fixtures[_i / 2].device);
    msx_ticks speed = 1 + _i % 2, now;
    rig_setup setup = {.tick_rate = speed * rig_plugin()->master_clock};
    for (size_t i = 0; i < rig_plugin()->rom_count; i++)
        setup.roms[i] = vector_read_file(fixtures[_i / 2].roms[i]);
    msx_rom state = vector_read_file(fixtures[_i / 2].file);
    msx_instance *instance = rig_create(&setup);
    msx_error error;
    ck_assert_msg(states()->load(instance, state.data, state.size, &now, &error), "%s", error.text);
    ck_assert_uint_eq(now, speed * fixtures[_i / 2].time);
    if (speed == 1) {
        ck_assert_uint_eq(states()->save(instance, now, again, sizeof again), state.size);
        ck_assert(!memcmp(state.data, again, state.size));
    }
    ck_assert_uint_eq(crc_of_next_second(instance, now + setup.tick_rate), fixtures[_i / 2].crc);
    rig_plugin()->destroy(instance);
    vector_free_roms(&setup);
    free((void *)state.data);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("states");
    tcase_add_loop_test(tests, every_vector_survives_cuts, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, random_programs_survive_cuts, 0, RIG_DEVICES + 3);
    tcase_add_loop_test(tests, damaged_states_are_refused_with_the_reason, 0, RIG_PLUGINS);
    tcase_add_test(tests, states_of_other_hardware_are_refused_with_the_difference);
    tcase_add_loop_test(tests, more_frames_than_time_are_refused, 0, 2);
    tcase_add_test(tests, the_memory_address_has_22_bits_whatever_its_registers_hold);
    tcase_add_test(tests, an_lfo_that_is_off_and_due_loads_at_its_start);
    tcase_add_loop_test(tests, made_up_states_are_refused_or_harmless, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, a_version_1_fixture_goes_on_as_it_did, 0, 2 * COUNT(fixtures));
    return run_case("states", tests);
}
