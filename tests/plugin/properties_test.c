/* What must hold for any program, tried on seeded random ones. */
#include <stdlib.h>

#include "opl4/opl4.h"
#include "tests/opl4/model.h"
#include "tests/plugin/rig.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

static const rig_setup plain;

static size_t loud_frames(const rig_result *result, int stream)
{
    size_t count = 0;
    for (size_t i = 0; i < result->count[stream]; i++)
        count += abs(result->frames[stream][2 * i]) > 100;
    return count;
}

static void expect_same_as_plain(uint64_t seed, const rig_setup *setup)
{
    traffic *program = traffic_music(seed);
    rig_result wanted = rig_play(program, &plain);
    for (int stream = 0; stream < RIG_STREAMS; stream++)
        ck_assert_uint_gt(loud_frames(&wanted, stream), 1000);
    rig_expect(&wanted, rig_play(program, setup));
    rig_free(wanted);
    free(program);
}

START_TEST(every_kernel_set_follows_the_model)
{
    traffic *program = _i % 4 == 2 ? traffic_noise(_i) : traffic_music(_i);
    rig_result wanted = rig_allocate(program->end);
    int peak = model_play(program, wanted.frames);
    if (_i % 4 == 3)
        ck_assert_int_gt(peak, 40000); /* the converter's path for more than 16 bits */
    for (size_t i = 0; opl4_kernels_name(i); i++) {
        rig_setup setup = {.kernels = opl4_kernels_name(i)};
        if (opl4_kernels_find(setup.kernels))
            rig_expect_sound(&wanted, rig_play(program, &setup));
    }
    rig_free(wanted);
    free(program);
}
END_TEST

START_TEST(slicing_time_changes_nothing)
{
    expect_same_as_plain(100 + _i, &(rig_setup){.slicing_seed = 1 + _i});
}
END_TEST

START_TEST(the_tick_rate_changes_nothing)
{
    static const uint64_t rates[] = {3579545, 3436363200, 44100, 1000000000};
    traffic *ticks = traffic_music(200 + _i), *cycles = traffic_music(200 + _i);
    for (size_t i = 0; i < ticks->count; i++) {
        ticks->event[i].cycle = ticks->event[i].cycle * rates[_i] / RIG_CLOCK;
        cycles->event[i].cycle = ticks->event[i].cycle * RIG_CLOCK / rates[_i];
    }
    ticks->end = ticks->end * rates[_i] / RIG_CLOCK;
    cycles->end = ticks->end * RIG_CLOCK / rates[_i];

    rig_result wanted = rig_play(cycles, &plain);
    rig_expect(&wanted, rig_play(ticks, &(rig_setup){.tick_rate = rates[_i]}));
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
    expect_same_as_plain(300 + _i, &(rig_setup){.meddle = peek_everywhere});
}
END_TEST

static msx_instance *neighbour;

static void use_neighbour(msx_instance *instance, msx_ticks now)
{
    static const uint8_t ports[] = {0x7E, 0x7F, 0xC4, 0xC5};
    static uint64_t seed;
    int16_t frames[2 * 64];
    rig_plugin()->write(neighbour, now, ports[random_below(&seed, 4)], (uint8_t)random_bits(&seed));
    rig_plugin()->pull(neighbour, now, 0, frames, 64);
}

START_TEST(instances_do_not_affect_each_other)
{
    neighbour = rig_create(&plain);
    rig_plugin()->write(neighbour, 0, 0xC6, 5);
    rig_plugin()->write(neighbour, 0, 0xC5, 3);
    expect_same_as_plain(400 + _i, &(rig_setup){.meddle = use_neighbour});
    rig_plugin()->destroy(neighbour);
}
END_TEST

static void check_predictions(msx_instance *instance, msx_ticks now)
{
    const msx_plugin *plugin = rig_plugin();
    bool irq = plugin->irq(instance, now);
    msx_ticks change = plugin->next_irq_change(instance, now);
    uint8_t status = plugin->peek(instance, now, 0xC4), data = plugin->peek(instance, now, 0x7F);
    bool right = change > now && plugin->irq(instance, change - 1) == irq &&
                 (change == MSX_NEVER || plugin->irq(instance, change) != irq) &&
                 status >> 7 == irq && plugin->read(instance, now, 0xC4) == status &&
                 plugin->read(instance, now, 0x7F) == data;
    if (!right)
        ck_abort_msg("a prediction failed at tick %llu", (unsigned long long)now);
}

START_TEST(peek_and_the_next_irq_change_come_true)
{
    traffic *program = traffic_music(500 + _i);
    rig_setup setup = {.tick_rate = _i % 2 ? 3436363200 : 21477270, .meddle = check_predictions};
    rig_free(rig_play(program, &setup));
    free(program);
}
END_TEST

START_TEST(random_traffic_is_survived_with_any_sram)
{
    static const char *const sizes[] = {"0", "128", "256", "512", "640", "1024", "2048"};
    traffic *program = traffic_noise(600 + _i);
    rig_result wanted = rig_play(program, &(rig_setup){.sram = sizes[_i % 7]});
    rig_setup other = {.sram = sizes[_i % 7], .kernels = "portable", .slicing_seed = 1};
    rig_expect(&wanted, rig_play(program, &other));
    rig_free(wanted);
    free(program);
}
END_TEST

int main(void)
{
    /* For a longer search, such as after a change to a kernel. */
    const char *seeds = getenv("MODEL_SEEDS");
    TCase *tests = tcase_create("properties");
    tcase_add_loop_test(tests, every_kernel_set_follows_the_model, 0,
                        seeds ? (int)strtol(seeds, NULL, 10) : 12);
    tcase_add_loop_test(tests, slicing_time_changes_nothing, 0, 4);
    tcase_add_loop_test(tests, the_tick_rate_changes_nothing, 0, 4);
    tcase_add_loop_test(tests, peeking_changes_nothing, 0, 2);
    tcase_add_loop_test(tests, instances_do_not_affect_each_other, 0, 2);
    tcase_add_loop_test(tests, peek_and_the_next_irq_change_come_true, 0, 4);
    tcase_add_loop_test(tests, random_traffic_is_survived_with_any_sram, 0, 14);
    return run_case("properties", tests);
}
