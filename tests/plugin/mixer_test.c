/* The extension msx.mixer/1, through the built plugins. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "plugin/saved_state.h"
#include "tests/plugin/vector.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "util/little_endian.h"

enum { STATE_ROOM = 1 << 18, MOST_FRAMES = 1 << 17, MIX_RATE = 44100, DELAY_AT_MIX_RATE = 4 };

static const uint32_t rates[] = {8000, 22050, MIX_RATE, 48000, 49716, 96000};
static uint8_t state[STATE_ROOM];
static int16_t wanted[MOST_FRAMES][2], actual[MOST_FRAMES][2];

static const msx_state_extension *states(void)
{
    return rig_plugin()->extension(MSX_EXTENSION_STATE);
}

static size_t render(msx_instance *instance, msx_ticks now, int16_t (*frames)[2], size_t count)
{
    const msx_mixer_extension *mixer = rig_plugin()->extension(MSX_EXTENSION_MIXER);
    return mixer->render(instance, now, *frames, count);
}

static msx_ticks milliseconds(uint64_t count)
{
    return count * rig_plugin()->master_clock / 1000;
}

static msx_instance *create(uint32_t rate)
{
    return rig_create(&(rig_setup){.mixer_rate = rate});
}

static void load(msx_instance *instance, const uint8_t *bytes, size_t size)
{
    msx_ticks now;
    msx_error error;
    ck_assert_msg(states()->load(instance, bytes, size, &now, &error), "%s", error.text);
}

static uLong crc_of(int16_t (*frames)[2], size_t count)
{
    uLong crc = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[4];
        little_endian_put(bytes, 2, (uint16_t)frames[i][0]);
        little_endian_put(bytes + 2, 2, (uint16_t)frames[i][1]);
        crc = crc32(crc, bytes, sizeof bytes);
    }
    return crc;
}

static void expect_same_sound(size_t count)
{
    size_t changes = 0;
    for (size_t i = 1; i < count; i++)
        changes += wanted[i][0] != wanted[i - 1][0];
    ck_assert_uint_gt(changes, count / 20);
    ck_assert(!memcmp(wanted, actual, count * sizeof *wanted));
}

static void play(msx_instance *instance, const traffic *music, msx_ticks from, msx_ticks to)
{
    for (const traffic_event *event = music->event; event < music->event + music->count; event++) {
        if (event->cycle < from || event->cycle >= to)
            continue;
        if (event->kind == TRAFFIC_OUT)
            rig_plugin()->write(instance, event->cycle, event->port, event->value);
        else if (event->kind == TRAFFIC_RESET)
            rig_plugin()->reset(instance, event->cycle);
    }
}

typedef struct {
    uint32_t rate, asked_rate; /* the mixer's true rate, and that at which it asks */
    uint64_t seed;
    bool runs_ahead;
} host;

/* Plays a second in steps of random length, asking as early as the header allows. Returns how many
 * frames were repeats. */
static size_t run_host(host mixer, int16_t (*frames)[2])
{
    static int16_t discarded[MOST_FRAMES][2];
    traffic *music = rig_music(3);
    msx_instance *instance = create(mixer.rate), *spare = create(mixer.rate);
    const msx_ticks second = milliseconds(1000);
    size_t done = 0, repeats = 0;
    for (msx_ticks now = 0; now < second;) {
        uint32_t longest = (uint32_t)milliseconds(rig_plugin()->backlog_ms);
        msx_ticks step = random_below(&mixer.seed, longest >> random_below(&mixer.seed, 12));
        msx_ticks end = now + step < second ? now + step : second, middle = (now + end) / 2;
        size_t count = (end * mixer.asked_rate + second - 1) / second + 1 - done;
        play(instance, music, now, middle);
        if (mixer.runs_ahead) {
            size_t size = states()->save(instance, middle, state, sizeof state);
            ck_assert(size && size <= states()->size(instance));
            play(instance, music, middle, end + step);
            render(instance, end + step, discarded, 2 * count);
            if (step % 2) {
                msx_instance *other = spare;
                spare = instance;
                instance = other;
            }
            load(instance, state, size);
        }
        play(instance, music, middle, end);
        repeats += count - render(instance, end, frames + done, count);
        done += count;
        now = end;
    }
    rig_plugin()->destroy(instance);
    rig_plugin()->destroy(spare);
    free(music);
    return repeats;
}

START_TEST(run_ahead_and_other_steps_change_no_sample)
{
    rig_use(_i % RIG_PLUGINS);
    uint32_t rate = rates[_i / RIG_PLUGINS];
    ck_assert_uint_eq(run_host((host){rate, rate, 1, false}, wanted), 0);
    ck_assert_uint_eq(run_host((host){rate, rate, 2 + (uint64_t)_i, true}, actual), 0);
    expect_same_sound(rate);
}
END_TEST

START_TEST(run_ahead_changes_no_sample_for_a_mixer_that_is_fast_or_slow)
{
    rig_use(_i % RIG_PLUGINS);
    uint32_t asked = _i < RIG_PLUGINS ? 50000 : 30000;
    size_t repeats = run_host((host){48000, asked, 5, false}, wanted);
    ck_assert(asked > 48000 ? repeats > 1990 && repeats <= 2000 : !repeats);
    ck_assert_uint_eq(run_host((host){48000, asked, 5, true}, actual), repeats);
    expect_same_sound(asked);
}
END_TEST

START_TEST(at_the_rate_of_the_mix_the_samples_are_those_of_pull)
{
    rig_use(_i);
    traffic *music = rig_music(3);
    msx_instance *plain = create(0);
    memset(wanted, 0, sizeof wanted);
    size_t count = DELAY_AT_MIX_RATE;
    for (uint64_t ms = 100; ms <= 1000; ms += 100) {
        play(plain, music, milliseconds(ms - 100), milliseconds(ms));
        count += rig_plugin()->pull(plain, milliseconds(ms), 0, wanted[count], MIX_RATE);
    }
    run_host((host){MIX_RATE, MIX_RATE, 1, false}, actual);
    expect_same_sound(MIX_RATE);
    rig_plugin()->destroy(plain);
    free(music);
}
END_TEST

/* An instance that is sounding at 100 ms, and has given nothing yet. */
static msx_instance *sounding(uint32_t rate)
{
    traffic *music = rig_music(3);
    msx_instance *instance = create(rate);
    play(instance, music, 0, milliseconds(100));
    free(music);
    return instance;
}

START_TEST(asking_for_too_many_repeats_the_last_and_loses_nothing)
{
    rig_use(_i);
    msx_instance *steady = sounding(48000), *greedy = sounding(48000);
    ck_assert_uint_eq(render(steady, milliseconds(1000), wanted, 48000), 48000);
    size_t made = render(greedy, milliseconds(100), actual, 6000);
    ck_assert(made > 4800 && made < 4810 && (actual[made - 1][0] || actual[made - 1][1]));
    ck_assert(!memcmp(actual[made - 1], actual[made], (6000 - made) * sizeof *actual));
    ck_assert_uint_eq(rig_plugin()->pull(greedy, milliseconds(200), 0, *wanted, 100), 0);
    ck_assert_uint_eq(render(greedy, milliseconds(1000), actual + made, 48000 - made),
                      48000 - made);
    expect_same_sound(48000);
    rig_plugin()->destroy(steady);
    rig_plugin()->destroy(greedy);
}
END_TEST

START_TEST(asking_for_too_few_keeps_the_last_backlog)
{
    rig_use(_i);
    msx_instance *steady = sounding(MIX_RATE), *slow = sounding(MIX_RATE);
    size_t all = render(steady, milliseconds(300), wanted, MIX_RATE);
    render(slow, milliseconds(300), actual, 10);
    size_t kept = render(slow, milliseconds(300), actual, MIX_RATE);
    ck_assert_uint_eq(kept * 1000 / MIX_RATE, rig_plugin()->backlog_ms);
    memmove(wanted, wanted[all - kept], kept * sizeof *wanted);
    expect_same_sound(kept);
    rig_plugin()->destroy(steady);
    rig_plugin()->destroy(slow);
}
END_TEST

START_TEST(a_state_loads_whatever_the_mixer_rates)
{
    static const uint32_t savers[] = {0, 22050}, loaders[] = {48000, 0};
    rig_use(_i);
    for (size_t loader = 0; loader < COUNT(loaders); loader++) {
        for (size_t saver = 0; saver < COUNT(savers); saver++) {
            msx_instance *from = sounding(savers[saver]), *to = sounding(loaders[loader]);
            size_t size = states()->save(from, milliseconds(100), state, sizeof state);
            ck_assert_uint_eq(little_endian_32(state + 24), 1 + saver);
            render(to, milliseconds(110), actual, 100 + saver);
            load(to, state, size);
            int16_t(*frames)[2] = saver ? actual : wanted;
            ck_assert_uint_eq(loaders[loader]
                                  ? render(to, milliseconds(200), frames, 4000)
                                  : rig_plugin()->pull(to, milliseconds(200), 0, *frames, 4000),
                              4000);
            rig_plugin()->destroy(from);
            rig_plugin()->destroy(to);
        }
        expect_same_sound(4000);
    }
}
END_TEST

START_TEST(a_damaged_queue_is_refused)
{
    static const struct {
        size_t before_checksum;
        uint32_t value;
        const char *reason;
    } damages[] = {{4, UINT32_MAX, "the mixer's queue is out of range"},
                   {4, 1, "do not add up"},
                   {12, 48000, "the mixer's queue is out of range"},
                   {16, 0, "the mixer's queue is out of range"}};
    rig_use(_i);
    msx_instance *instance = sounding(48000);
    for (size_t i = 0; i < COUNT(damages); i++) {
        msx_ticks now = milliseconds(100);
        size_t size = states()->save(instance, now, state, sizeof state);
        little_endian_put(state + size - STATE_CHECKSUM_SIZE - damages[i].before_checksum, 4,
                          damages[i].value);
        state_finish(rig_plugin()->name, (state_header){2, now, milliseconds(1000)}, state, size);
        msx_error error;
        ck_assert(!states()->load(instance, state, size, &now, &error));
        ck_assert_msg(strstr(error.text, damages[i].reason), "%s", error.text);
    }
    rig_plugin()->destroy(instance);
}
END_TEST

START_TEST(create_checks_the_rate_unless_the_host_is_older)
{
    rig_use(_i);
    msx_error error;
    msx_config config = {.size = sizeof config, .tick_rate = 1000, .mixer_rate = 48000};
    ck_assert(!rig_plugin()->create(&config, &error) && strstr(error.text, "open_streams"));
    config.open_streams = 1;
    config.mixer_rate = MSX_MAX_MIXER_RATE + 1;
    ck_assert(!rig_plugin()->create(&config, &error));
    config.mixer_rate = MSX_MIN_MIXER_RATE - 1;
    ck_assert(!rig_plugin()->create(&config, &error));
    ck_assert_str_eq(error.text, "the mixer's rate must be from 8000 to 384000 Hz, not 7999");

    config.size = offsetof(msx_config, mixer_rate);
    msx_instance *instance = rig_plugin()->create(&config, &error);
    actual[9][1] = 1;
    ck_assert(instance && !render(instance, 10, actual, 10) && !actual[9][1]);
    ck_assert_uint_eq(rig_plugin()->pull(instance, 10, 0, *actual, 1000), 441);
    rig_plugin()->destroy(instance);
}
END_TEST

/* Each is its version 1 fixture some 10 ms later, with frames waiting. The CRC is of the second
 * that the saving instance itself went on to make. */
static const struct {
    rig_device device;
    const char *name, *roms[RIG_ROMS];
    uint32_t rate, crc;
} fixtures[] = {
    {RIG_MOONSOUND, "moonsound", {"test.rom.gz"}, 48000, 0x51684507},
    {RIG_OPN2C, "opn2c", {NULL}, 22050, 0x51D03D8D},
    {RIG_OPNB_B, "opnb", {"adpcm-a.bin", "adpcm-b.bin"}, 49716, 0xFBAB6C75},
};

START_TEST(a_version_2_fixture_goes_on_as_it_did)
{
    rig_use(fixtures[_i].device);
    rig_setup setup = {.mixer_rate = fixtures[_i].rate};
    for (size_t i = 0; i < rig_plugin()->rom_count; i++)
        setup.roms[i] = vector_read_file(fixtures[_i].roms[i]);
    char path[4096];
    snprintf(path, sizeof path, "%s/tests/plugin/%s-v2.state.gz", SOURCE_DIR, fixtures[_i].name);
    msx_rom saved = vector_read_file(path);
    msx_instance *instance = rig_create(&setup);
    load(instance, saved.data, saved.size);
    ck_assert_uint_eq(states()->save(instance, 0, state, sizeof state), saved.size);
    ck_assert(!memcmp(saved.data, state, saved.size));
    msx_ticks end = little_endian_get(state + 32, 8) + milliseconds(1000);
    ck_assert_uint_eq(render(instance, end, actual, setup.mixer_rate), setup.mixer_rate);
    ck_assert_uint_eq(crc_of(actual, setup.mixer_rate), fixtures[_i].crc);
    rig_plugin()->destroy(instance);
    vector_free_roms(&setup);
    free((void *)saved.data);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("mixer");
    tcase_add_loop_test(tests, run_ahead_and_other_steps_change_no_sample, 0,
                        RIG_PLUGINS * COUNT(rates));
    tcase_add_loop_test(tests, run_ahead_changes_no_sample_for_a_mixer_that_is_fast_or_slow, 0,
                        2 * RIG_PLUGINS);
    tcase_add_loop_test(tests, at_the_rate_of_the_mix_the_samples_are_those_of_pull, 0,
                        RIG_PLUGINS);
    tcase_add_loop_test(tests, asking_for_too_many_repeats_the_last_and_loses_nothing, 0,
                        RIG_PLUGINS);
    tcase_add_loop_test(tests, asking_for_too_few_keeps_the_last_backlog, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, a_state_loads_whatever_the_mixer_rates, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, a_damaged_queue_is_refused, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, create_checks_the_rate_unless_the_host_is_older, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, a_version_2_fixture_goes_on_as_it_did, 0, COUNT(fixtures));
    return run_case("mixer", tests);
}
