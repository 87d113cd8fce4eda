/* What must hold for any program, tried on seeded random ones. */
#include <stdlib.h>
#include <string.h>

#include "tests/opl4/model.h"
#include "tests/opn/model.h"
#include "tests/plugin/rig.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

static const rig_setup plain;

static size_t loud_frames(const rig_result *result, size_t stream)
{
    size_t count = 0;
    for (size_t i = 0; i < result->count[stream]; i++)
        count += abs(result->frames[stream][2 * i]) > 100;
    return count;
}

static void expect_same_as_plain(uint64_t seed, const rig_setup *setup)
{
    traffic *program = rig_music(seed);
    rig_result wanted = rig_play(program, &plain);
    for (size_t stream = 0; stream < rig_plugin()->stream_count; stream++)
        ck_assert_uint_gt(loud_frames(&wanted, stream), 1000);
    rig_expect(&wanted, rig_play(program, setup));
    rig_free(wanted);
    free(program);
}

static void expect_from_every_kernel_set(const traffic *program, const rig_result *wanted)
{
    for (size_t i = 0; rig_kernels(i); i++)
        rig_expect_sound(wanted, rig_play(program, &(rig_setup){.kernels = rig_kernels(i)}));
}

START_TEST(the_moonsound_follows_its_model)
{
    rig_use(RIG_MOONSOUND);
    traffic *program = _i % 4 == 2 ? traffic_noise(_i) : traffic_music(_i);
    rig_result wanted = rig_allocate(program->end);
    int peak = model_play(program, wanted.frames);
    if (_i % 4 == 3)
        ck_assert_int_gt(peak, 40000); /* the converter's path for more than 16 bits */
    expect_from_every_kernel_set(program, &wanted);
    rig_free(wanted);
    free(program);
}
END_TEST

START_TEST(the_opns_follow_their_model)
{
    rig_use(RIG_OPN2C + _i % 3);
    traffic *program = rig_music(_i / 3 + 10000 * (_i % 3 == 2));
    rig_result wanted = rig_allocate(program->end), actual = rig_play(program, &plain);
    model_opn_play(program, &plain, &wanted);
    memcpy(wanted.frames[0], actual.frames[0], 4 * wanted.count[0]); /* the model has no mix */
    rig_expect(&wanted, actual);
    rig_expect_reads(&wanted, rig_play(program, &(rig_setup){.no_streams = true}));
    expect_from_every_kernel_set(program, &wanted);
    rig_free(wanted);
    free(program);
}
END_TEST

/* These make the chips render ahead, and go back at a write, a read of the flags or a save. */
START_TEST(small_pulls_change_nothing)
{
    static const unsigned rates[] = {44100, 100000, 2756};
    rig_setup setup = {.cutting_seed = _i % 2 ? 1 + _i : 0};
    uint64_t seed = 200 + _i + rig_use(_i % RIG_DEVICES);
    setup.pull_period = rig_plugin()->master_clock / rates[_i / RIG_DEVICES];
    expect_same_as_plain(seed, &setup);
}
END_TEST

START_TEST(slicing_time_changes_nothing)
{
    expect_same_as_plain(100 + rig_use(_i), &(rig_setup){.slicing_seed = 1 + _i});
}
END_TEST

START_TEST(the_tick_rate_changes_nothing)
{
    static const uint64_t rates[] = {3579545, 3436363200, 44100, 1000000000};
    int round = rig_use(_i);
    uint64_t rate = rates[round + rig_device_in_use()], clock = rig_plugin()->master_clock;
    traffic *ticks = rig_music(200 + _i), *cycles = rig_music(200 + _i);
    for (size_t i = 0; i < ticks->count; i++) {
        ticks->event[i].cycle = ticks->event[i].cycle * rate / clock;
        cycles->event[i].cycle = ticks->event[i].cycle * clock / rate;
    }
    ticks->end = ticks->end * rate / clock;
    cycles->end = ticks->end * clock / rate;

    rig_result wanted = rig_play(cycles, &plain);
    rig_expect(&wanted, rig_play(ticks, &(rig_setup){.tick_rate = rate}));
    rig_free(wanted);
    free(ticks);
    free(cycles);
}
END_TEST

static void peek_everywhere(msx_instance *instance, msx_ticks now)
{
    for (size_t i = 0; i < rig_plugin()->default_port_count; i++) {
        rig_plugin()->peek(instance, now, rig_plugin()->default_ports[i].number);
        rig_plugin()->peek(instance, now + 1000000, rig_plugin()->default_ports[i].number);
    }
    rig_plugin()->next_irq_change(instance, now + 1000000);
}

START_TEST(peeking_changes_nothing)
{
    expect_same_as_plain(300 + rig_use(_i), &(rig_setup){.meddle = peek_everywhere});
}
END_TEST

static msx_instance *neighbour;

static void use_neighbour(msx_instance *instance, msx_ticks now)
{
    static uint64_t seed;
    int16_t frames[2 * 64];
    rig_plugin()->write(neighbour, now, rig_plugin()->default_ports[random_below(&seed, 4)].number,
                        (uint8_t)random_bits(&seed));
    rig_plugin()->pull(neighbour, now, 0, frames, 64);
}

START_TEST(instances_do_not_affect_each_other)
{
    int round = rig_use(_i);
    neighbour = rig_create(&plain);
    rig_plugin()->write(neighbour, 0, 0xC6, 5); /* unlocks a MoonSound's wave part */
    rig_plugin()->write(neighbour, 0, 0xC5, 3);
    expect_same_as_plain(400 + round, &(rig_setup){.meddle = use_neighbour});
    rig_plugin()->destroy(neighbour);
}
END_TEST

static unsigned changes_predicted;

static void check_predictions(msx_instance *instance, msx_ticks now)
{
    const msx_plugin *plugin = rig_plugin();
    bool irq = plugin->irq(instance, now);
    msx_ticks change = plugin->next_irq_change(instance, now);
    uint8_t status = plugin->peek(instance, now, rig_status_port());
    bool right = change > now && plugin->irq(instance, change - 1) == irq &&
                 (change == MSX_NEVER || plugin->irq(instance, change) != irq) &&
                 (bool)(status & (rig_device_in_use() == RIG_MOONSOUND ? 0x80 : 0x03)) == irq;
    for (size_t i = 0; i < plugin->default_port_count; i++) {
        uint8_t port = plugin->default_ports[i].number, value = plugin->peek(instance, now, port);
        right &= plugin->read(instance, now, port) == value;
    }
    changes_predicted += change != MSX_NEVER;
    if (!right)
        ck_abort_msg("a prediction failed at tick %llu", (unsigned long long)now);
}

START_TEST(peek_and_the_next_irq_change_come_true)
{
    int round = rig_use(_i);
    traffic *program = rig_music(500 + round);
    changes_predicted = 0;
    rig_setup setup = {.tick_rate = _i % 2 ? 3436363200 : 21477270, .meddle = check_predictions};
    rig_free(rig_play(program, &setup));
    ck_assert(changes_predicted || rig_device_in_use() == RIG_MOONSOUND);
    free(program);
}
END_TEST

/* The MoonSound goes first, twice with each size of SRAM. */
START_TEST(random_traffic_is_survived)
{
    static const char *const sizes[] = {"0", "128", "256", "512", "640", "1024", "2048"};
    rig_use(_i < 14 ? RIG_MOONSOUND : RIG_OPN2C + _i % 3);
    traffic *program = rig_noise(600 + _i);
    rig_setup setup = {.sram = _i < 14 ? sizes[_i % 7] : NULL};
    rig_result wanted = rig_play(program, &setup);
    setup.kernels = "portable";
    setup.slicing_seed = 1;
    rig_expect(&wanted, rig_play(program, &setup));
    setup.no_streams = true;
    rig_expect_reads(&wanted, rig_play(program, &setup));
    rig_free(wanted);
    free(program);
}
END_TEST

int main(void)
{
    /* For a longer search, such as after a change to a kernel. */
    const char *wish = getenv("MODEL_SEEDS");
    int seeds = wish ? (int)strtol(wish, NULL, 10) : 12;
    TCase *tests = tcase_create("properties");
    tcase_add_loop_test(tests, the_moonsound_follows_its_model, 0, seeds);
    tcase_add_loop_test(tests, the_opns_follow_their_model, 0, seeds);
    tcase_add_loop_test(tests, small_pulls_change_nothing, 0, 3 * RIG_DEVICES);
    tcase_add_loop_test(tests, slicing_time_changes_nothing, 0, RIG_DEVICES + 3);
    tcase_add_loop_test(tests, the_tick_rate_changes_nothing, 0, RIG_DEVICES + 3);
    tcase_add_loop_test(tests, peeking_changes_nothing, 0, RIG_DEVICES + 1);
    tcase_add_loop_test(tests, instances_do_not_affect_each_other, 0, RIG_DEVICES + 1);
    tcase_add_loop_test(tests, peek_and_the_next_irq_change_come_true, 0, RIG_DEVICES + 3);
    tcase_add_loop_test(tests, random_traffic_is_survived, 0, 14 + 3);
    return run_case("properties", tests);
}
