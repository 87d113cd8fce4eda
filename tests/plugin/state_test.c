/* Saved states: that a loaded one goes on exactly, and that a bad one does no harm. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "drivers/trace/trace.h"
#include "opl4/opl4.h"
#include "plugin/state_frame.h"
#include "tests/plugin/rig.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

#define VECTORS SOURCE_DIR "/tests/vectors/opl4"

enum { CHIP_AT = 58, SMALL_STATE = CHIP_AT + OPL4_STATE_SIZE + STATE_CHECKSUM_SIZE };

static const msx_state_extension *states(void)
{
    return rig_plugin()->extension(MSX_EXTENSION_STATE);
}

static size_t read_gzipped(const char *path, uint8_t *bytes, unsigned capacity)
{
    gzFile file = gzopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    int size = gzread(file, bytes, capacity);
    gzclose(file);
    ck_assert_int_gt(size, 0);
    return (size_t)size;
}

static void note_event(void *context, const msxbus_event *event)
{
    traffic *program = context;
    static const traffic_kind kinds[] = {
        [MSXBUS_OUT] = TRAFFIC_OUT, [MSXBUS_IN] = TRAFFIC_IN, [MSXBUS_RESET] = TRAFFIC_RESET};
    if (program->count == TRAFFIC_ROOM)
        ck_abort_msg("the trace is too long");
    program->event[program->count++] =
        (traffic_event){event->time, kinds[event->kind], event->port, event->value};
}

static void ignore_check(void *context, const driver_fault *fault)
{
}

static bool proceed(void *context)
{
    return true;
}

/* Only takes down the accesses, on an empty bus. */
static traffic *read_trace(const char *path, char sram[8])
{
    const driver_host host = {.check_failed = ignore_check, .proceed = proceed};
    traffic *program = calloc(1, sizeof *program);
    driver_fault fault;
    bus_setup setup = SETUP_DEFAULT;
    input *source = input_open(path, NULL);
    void *opened = trace_driver.open(source, &host, &setup, &fault);
    msxbus *bus = msxbus_create(RIG_CLOCK, NULL);
    msxbus_add_observer(bus, note_event, program);
    ck_assert(opened && !setup.tick_rate && trace_driver.run(opened, bus, &fault));
    program->end = msxbus_now(bus);
    for (size_t i = 0; i < setup.devices[0].option_count; i++)
        if (!strcmp(setup.devices[0].options[i].key, "sram"))
            snprintf(sram, 8, "%s", setup.devices[0].options[i].value);
    msxbus_destroy(bus);
    trace_driver.close(opened);
    setup_free(&setup);
    input_close(source);
    return program;
}

static void expect_cuts_to_change_nothing(traffic *program, rig_setup setup, uint64_t seed)
{
    rig_result wanted = rig_play(program, &setup);
    setup.cutting_seed = seed;
    rig_result actual = rig_play(program, &setup);
    ck_assert_uint_ge(actual.cuts, 3);
    rig_expect(&wanted, actual);
    rig_free(wanted);
    free(program);
}

START_TEST(every_vector_survives_cuts)
{
    static uint8_t rom[TRAFFIC_ROM_SIZE];
    read_gzipped(VECTORS "/test.rom.gz", rom, sizeof rom);
    glob_t traces;
    ck_assert_int_eq(glob(VECTORS "/*.trace", 0, NULL, &traces), 0);
    ck_assert_uint_ge(traces.gl_pathc, 36);
    for (size_t i = 0; i < traces.gl_pathc; i++) {
        char sram[8] = "128";
        traffic *program = read_trace(traces.gl_pathv[i], sram);
        expect_cuts_to_change_nothing(program, (rig_setup){.sram = sram, .rom = rom}, 1 + i);
    }
    globfree(&traces);
}
END_TEST

START_TEST(random_programs_survive_cuts)
{
    rig_setup setup = {.tick_rate = _i % 2 ? 21477270 : 0};
    expect_cuts_to_change_nothing(_i == 2 ? traffic_noise(_i) : traffic_music(700 + _i), setup,
                                  1 + _i);
}
END_TEST

/* One in the middle of random music. */
static msx_instance *busy_instance(const rig_setup *setup, msx_ticks *now)
{
    msx_instance *instance = rig_create(setup);
    traffic *program = traffic_music(3);
    for (size_t i = 0; i < 3000; i++) {
        const traffic_event *event = &program->event[i];
        if (event->kind == TRAFFIC_OUT)
            rig_plugin()->write(instance, *now = event->cycle, event->port, event->value);
    }
    free(program);
    return instance;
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
    state_header header = {version, state_get(state + 32, 8), state_get(state + 40, 8)};
    state_seal("moonsound", header, state, size);
}

START_TEST(bad_states_are_refused_with_the_reason)
{
    static uint8_t good[SMALL_STATE + 4], bad[sizeof good], other_rom[TRAFFIC_ROM_SIZE];
    msx_ticks now = 0;
    msx_instance *instance = busy_instance(&(rig_setup){.sram = "0"}, &now);
    ck_assert_uint_eq(states()->save(instance, now, good, SMALL_STATE - 1), 0);
    ck_assert_uint_eq(states()->save(instance, now, good, sizeof good), SMALL_STATE);
    rig_plugin()->write(instance, now + 9000, 0xC4, 0x99);

    expect_refusal(instance, good, 0, "not a cartridge's saved state");
    expect_refusal(instance, good, sizeof good, "damaged");
    for (size_t at = 1; at < SMALL_STATE; at += 1 + at / 64) {
        expect_refusal(instance, good, at, "cut short");
        memcpy(bad, good, sizeof bad);
        bad[at] ^= 1 << at % 8;
        expect_refusal(instance, bad, SMALL_STATE, at < 32 ? "state" : "checksum");
    }
    memcpy(bad, good, sizeof bad);
    reseal(bad, SMALL_STATE, 2);
    expect_refusal(instance, bad, SMALL_STATE, "has version 2, but this plugin knows only up to 1");
    bad[CHIP_AT + 19] = 1;
    reseal(bad, SMALL_STATE, 1);
    expect_refusal(instance, bad, SMALL_STATE, "the memory address is out of range");
    rig_plugin()->destroy(instance);

    instance = rig_create(&(rig_setup){0});
    expect_refusal(instance, good, SMALL_STATE, "has 0 KiB of SRAM, but this cartridge has 128");
    rig_plugin()->destroy(instance);

    char reason[128];
    snprintf(reason, sizeof reason,
             "with the ROM with CRC-32 %08lx, but this cartridge has the ROM with CRC-32 %08lx",
             crc32(0, traffic_rom(), TRAFFIC_ROM_SIZE), crc32(0, other_rom, TRAFFIC_ROM_SIZE));
    instance = rig_create(&(rig_setup){.sram = "0", .rom = other_rom});
    expect_refusal(instance, good, SMALL_STATE, reason);
    rig_plugin()->destroy(instance);
}
END_TEST

/* With a right checksum and any content. The sanitizers judge what happens then. */
START_TEST(made_up_states_are_refused_or_harmless)
{
    uint8_t good[SMALL_STATE], state[SMALL_STATE];
    int16_t frames[2 * 300];
    msx_ticks now = 0;
    msx_instance *instance = busy_instance(&(rig_setup){.sram = "0"}, &now);
    states()->save(instance, now, good, sizeof good);
    int accepted = 0;
    for (uint64_t round = 0; round < 3000; round++) {
        uint64_t seed = round;
        memcpy(state, good, sizeof state);
        for (uint32_t left = 1 + random_below(&seed, 12); left; left--)
            state[32 + random_below(&seed, SMALL_STATE - 64)] =
                (uint8_t)(round % 2 ? random_bits(&seed) : 0xFF >> random_below(&seed, 9));
        reseal(state, sizeof state, 1);
        if (!states()->load(instance, state, sizeof state, &now, NULL))
            continue;
        accepted++;
        for (uint8_t port = 0x7E; port <= 0xC7; port = port == 0x7F ? 0xC4 : port + 1) {
            rig_plugin()->read(instance, now, port);
            rig_plugin()->write(instance, now + port, port, (uint8_t)random_bits(&seed));
        }
        ck_assert_uint_eq(rig_plugin()->pull(instance, now + 301 * 768, 0, frames, 300), 300);
    }
    ck_assert_int_gt(accepted, 300);
    rig_plugin()->destroy(instance);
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

/* Saved with all voices sounding, drums, a four-operator voice and a timer. The CRC is of the
 * second that the saving instance itself went on to make. */
START_TEST(the_version_1_fixture_goes_on_as_it_did)
{
    static uint8_t rom[TRAFFIC_ROM_SIZE], state[1 << 18], again[sizeof state];
    read_gzipped(VECTORS "/test.rom.gz", rom, sizeof rom);
    size_t size =
        read_gzipped(SOURCE_DIR "/tests/plugin/moonsound-v1.state.gz", state, sizeof state);
    msx_instance *instance =
        rig_create(&(rig_setup){.rom = rom, .tick_rate = _i ? 2 * RIG_CLOCK : 0});
    msx_ticks now;
    msx_error error;
    ck_assert_msg(states()->load(instance, state, size, &now, &error), "%s", error.text);
    ck_assert_uint_eq(now, (1 + _i) * (msx_ticks)34000001);
    if (!_i) {
        ck_assert_uint_eq(states()->save(instance, now, again, sizeof again), size);
        ck_assert(!memcmp(state, again, size));
    }
    ck_assert_uint_eq(crc_of_next_second(instance, now + (1 + _i) * (msx_ticks)RIG_CLOCK),
                      0xE3D948FE);
    rig_plugin()->destroy(instance);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("states");
    tcase_add_test(tests, every_vector_survives_cuts);
    tcase_add_loop_test(tests, random_programs_survive_cuts, 0, 4);
    tcase_add_test(tests, bad_states_are_refused_with_the_reason);
    tcase_add_test(tests, made_up_states_are_refused_or_harmless);
    tcase_add_loop_test(tests, the_version_1_fixture_goes_on_as_it_did, 0, 2);
    return run_case("states", tests);
}
