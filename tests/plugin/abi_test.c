/* The promises that msx_plugin.h makes, at their edges. */
#include <malloc.h>
#include <stdio.h>
#include <string.h>

#include "opl4/opl4.h"
#include "tests/plugin/rig.h"
#include "tests/support/suite.h"

static msx_config basic_config(void)
{
    return (msx_config){.size = sizeof(msx_config), .tick_rate = rig_plugin()->master_clock};
}

static void set(msx_instance *instance, msx_ticks now, int port, int number, int value)
{
    rig_plugin()->write(instance, now, (uint8_t)port, (uint8_t)number);
    rig_plugin()->write(instance, now, (uint8_t)(port + 1), (uint8_t)value);
}

static void expect_refusal(const msx_config *config, const char *start)
{
    msx_error error;
    ck_assert_ptr_null(rig_plugin()->create(config, NULL));
    ck_assert_ptr_null(rig_plugin()->create(config, &error));
    ck_assert_msg(!strncmp(error.text, start, strlen(start)), "%s", error.text);
}

START_TEST(bad_configurations_are_refused_with_the_reason)
{
    msx_config config = basic_config();
    config.size = 8;
    expect_refusal(&config, "the host must set msx_config's size");
    config = basic_config();
    config.tick_rate = 0;
    expect_refusal(&config, "the tick rate must be from 1 Hz to 10 GHz");
    config = basic_config();
    config.open_streams = 8;
    expect_refusal(&config, "moonsound has only 3 streams");

    config = basic_config();
    config.option_count = 1;
    config.options = &(msx_option){"ram", "128"};
    expect_refusal(
        &config,
        "moonsound has no option 'ram'; it has: sram kernels base missed-notes balance rom");
    config.options = &(msx_option){"missed-notes", "1"};
    expect_refusal(&config, "missed-notes is on or off, not '1'");
    static const char *const balances[] = {"",      "256",   "256,",  ",1",
                                           "257,0", "0,257", "1,2,3", "-0,1"};
    for (size_t i = 0; i < COUNT(balances); i++) {
        config.options = &(msx_option){"balance", balances[i]};
        char reason[100];
        snprintf(reason, sizeof reason, "'%s' is no balance; give two levels", balances[i]);
        expect_refusal(&config, reason);
    }
    config.options = &(msx_option){"base", "C4,C6"};
    expect_refusal(&config, "'C4,C6' is no base; give the first of four FM ports");
    config.options = &(msx_option){"sram", "64"};
    expect_refusal(&config, "no MoonSound has '64' KiB of SRAM; choose 0, 128,");
    config.options = &(msx_option){"kernels", "mmx"};
    expect_refusal(&config, "there are no 'mmx' kernels for this CPU; choose from: best portable");

    config = basic_config();
    config.rom_count = 1;
    config.roms = &(msx_rom){"rom", traffic_rom(), 1000};
    expect_refusal(&config, "the image for 'rom' has 1000 bytes, but needs at least 2097152");
}
END_TEST

START_TEST(timers_do_not_drift_in_a_year)
{
    static const uint64_t rates[] = {3579545, 3436363200, 9999999967};
    msx_config config = basic_config();
    config.tick_rate = rates[_i];
    msx_instance *instance = rig_plugin()->create(&config, NULL);
    set(instance, 0, 0xC4, 2, 0x9C);
    set(instance, 0, 0xC4, 4, 1);

    const uint64_t period = 100 * 2736, seconds = 365 * 86400;
    set(instance, seconds * rates[_i], 0xC4, 4, 0x80);
    unsigned __int128 cycle = (seconds * OPL4_CLOCK / period + 1) * period;
    ck_assert_uint_eq(rig_plugin()->next_irq_change(instance, seconds * rates[_i]),
                      (uint64_t)((cycle * rates[_i] + OPL4_CLOCK - 1) / OPL4_CLOCK));
    rig_plugin()->destroy(instance);
}
END_TEST

START_TEST(time_neither_runs_backwards_nor_overflows)
{
    msx_config config = basic_config();
    config.tick_rate = 1;
    msx_instance *instance = rig_plugin()->create(&config, NULL);
    set(instance, 10, 0xC4, 4, 1);
    set(instance, 3, 0xC4, 2, 0);
    ck_assert_uint_eq(rig_plugin()->next_irq_change(instance, 0), 11);
    set(instance, UINT64_MAX, 0xC4, 4, 0x80);
    ck_assert(!rig_plugin()->irq(instance, UINT64_MAX));
    ck_assert_uint_eq(rig_plugin()->next_irq_change(instance, UINT64_MAX), MSX_NEVER);
    rig_plugin()->destroy(instance);
}
END_TEST

START_TEST(unpulled_sound_is_dropped_not_stored)
{
    static int16_t frames[2 * 44100];
    rig_use(_i);
    msx_ticks second = rig_plugin()->master_clock;
    msx_instance *instance = rig_create(&(rig_setup){0});
    size_t before = mallinfo2().uordblks;
    for (int tenth = 1; tenth <= 100; tenth++)
        set(instance, tenth * second / 10, rig_status_port(), 0xA0, tenth);
    size_t after = mallinfo2().uordblks;
    ck_assert_uint_eq(after, before);

    size_t kept = rig_plugin()->pull(instance, 10 * second, 0, frames, 44100);
    ck_assert_uint_ge(kept, 44100 * rig_plugin()->backlog_ms / 1000);
    ck_assert_uint_lt(kept, 44100 / 4);
    ck_assert_uint_eq(
        rig_plugin()->pull(instance, 11 * second, rig_plugin()->stream_count, frames, 1), 0);
    rig_plugin()->destroy(instance);
}
END_TEST

static void count_call(void *calls, const char *key)
{
    ck_assert_str_eq(key, "rom");
    ++*(int *)calls;
}

START_TEST(only_the_first_rom_tone_is_reported)
{
    int calls = 0;
    msx_config config = basic_config();
    config.context = &calls;
    config.rom_played = count_call;
    msx_instance *instance = rig_plugin()->create(&config, NULL);
    set(instance, 0, 0xC6, 5, 3);
    static const uint8_t sram_tone[][2] = {{0x69, 0x80}, {2, 0x11}, {3, 0x20},
                                           {5, 0},       {6, 0x21}, {2, 0x10},
                                           {0x20, 1},    {8, 0x80}, {0x68, 0x80}};
    for (size_t i = 0; i < sizeof sram_tone / sizeof *sram_tone; i++)
        set(instance, 0, 0x7E, sram_tone[i][0], sram_tone[i][1]);
    set(instance, 0, 0x7E, 0x0A, 7); /* loaded, but not played */
    ck_assert_int_eq(calls, 0);
    set(instance, 0, 0x7E, 0x6A, 0x80);
    set(instance, 0, 0x7E, 0x0A, 8);
    ck_assert_int_eq(calls, 1);
    rig_plugin()->destroy(instance);
}
END_TEST

START_TEST(other_ports_and_extensions_are_absent)
{
    msx_instance *instance = rig_create(&(rig_setup){0});
    set(instance, 0, 0xC4, 0x40, 0x12);
    int answering = 0;
    for (int port = 0; port < 256; port++) {
        if (port != 0x7E && port != 0x7F && (port < 0xC4 || port > 0xC7))
            rig_plugin()->write(instance, 0, (uint8_t)port, 0x55);
        answering += rig_plugin()->read(instance, 0, (uint8_t)port) != 0xFF;
    }
    ck_assert_int_eq(answering, 5);
    ck_assert_uint_eq(rig_plugin()->read(instance, 0, 0xC5), 0x12);
    ck_assert_ptr_null(rig_plugin()->extension("no such thing"));
    rig_plugin()->destroy(instance);
}
END_TEST

static msx_instance *create_with(const char *key, const char *value, msx_error *error)
{
    msx_config config = basic_config();
    config.options = &(msx_option){key, value};
    config.option_count = 1;
    return rig_plugin()->create(&config, error);
}

START_TEST(an_opn_is_at_its_base_however_that_is_spelt)
{
    static const char *const good[] = {"FC", "0xfc", "0XFC", "&HFC", "&hFc", "$FC", "0FCh", "fcH"};
    static const char *const bad[] = {
        "",      "FD",   "114", "0x",  "h",   "-4",     " 14",
        "14,7E", "$14h", "&14", "1 4", "14x", "0x0x14", "100000000000000014"};
    rig_use(_i);
    for (size_t i = 0; i < COUNT(good); i++) {
        msx_instance *instance = create_with("base", good[i], NULL);
        ck_assert_msg(instance, "%s", good[i]);
        size_t count;
        ck_assert_uint_eq(rig_plugin()->ports(instance, &count)[3].number, 0xFF);
        for (int port = 0; port < 0xFC; port++) {
            rig_plugin()->write(instance, 0, (uint8_t)port, 0x55);
            if (rig_plugin()->read(instance, 0, (uint8_t)port) != 0xFF)
                ck_abort_msg("port %X answers", port);
        }
        ck_assert_uint_eq(rig_plugin()->read(instance, 0, 0xFC), 0);
        set(instance, 0, 0xFE, 0x30, 1);
        ck_assert_uint_eq(rig_plugin()->read(instance, 0, 0xFC), 0x80);
        rig_plugin()->destroy(instance);
    }
    msx_error error;
    for (size_t i = 0; i < COUNT(bad); i++)
        ck_assert_msg(!create_with("base", bad[i], &error) && strstr(error.text, "is no base"),
                      "%s", bad[i]);
    ck_assert(!create_with("kernels", "mmx", &error) && strstr(error.text, ": best portable"));
}
END_TEST

START_TEST(only_variant_b_has_channel_1)
{
    static const char *const variants[] = {"plain", "b", "PLAIN", "B"};
    rig_use(RIG_OPNB);
    const msx_voices_extension *voices = rig_plugin()->extension(MSX_EXTENSION_VOICES);
    for (size_t i = 0; i < COUNT(variants); i++) {
        msx_instance *instance = create_with("variant", variants[i], NULL);
        msx_voice_state states[MSX_MAX_VOICES];
        set(instance, 0, 0x14, 0x28, 0xF0);
        voices->inspect(instance, 1000, states);
        ck_assert_int_eq(states[0].key_on, i % 2);
        rig_plugin()->destroy(instance);
    }
    msx_error error;
    ck_assert(!create_with("variant", "", NULL) && !create_with("variant", "bb", &error));
    ck_assert_str_eq(error.text, "there is no variant 'bb'; choose plain (YM2610) or b (YM2610B)");
}
END_TEST

static void note_key(void *keys, const char *key)
{
    ((char *)keys)[strlen(keys)] = key[strlen("rom-")];
}

START_TEST(each_adpcm_rom_is_reported_when_first_played)
{
    static const struct {
        int port, number, value;
        const char *keys;
    } steps[] = {{0x16, 0, 0xBF, ""}, {0x16, 0, 0, ""},        {0x14, 0x10, 0x81, ""},
                 {0x14, 0x10, 0, ""}, {0x14, 0x10, 0x80, "b"}, {0x16, 0, 2, "ba"},
                 {0x16, 0, 1, "ba"}};
    char keys[8] = "";
    rig_use(RIG_OPNB);
    msx_config config = basic_config();
    config.context = keys;
    config.rom_played = note_key;
    msx_instance *instance = rig_plugin()->create(&config, NULL);
    for (size_t i = 0; i < COUNT(steps); i++) {
        set(instance, 1000 * i, steps[i].port, steps[i].number, steps[i].value);
        ck_assert_str_eq(keys, steps[i].keys);
    }
    rig_plugin()->destroy(instance);
}
END_TEST

static void use_moonsound(void)
{
    rig_use(RIG_MOONSOUND);
}

int main(void)
{
    TCase *tests = tcase_create("abi");
    tcase_add_checked_fixture(tests, use_moonsound, NULL);
    tcase_add_test(tests, bad_configurations_are_refused_with_the_reason);
    tcase_add_loop_test(tests, timers_do_not_drift_in_a_year, 0, 3);
    tcase_add_test(tests, time_neither_runs_backwards_nor_overflows);
    tcase_add_loop_test(tests, unpulled_sound_is_dropped_not_stored, 0, RIG_PLUGINS);
    tcase_add_test(tests, only_the_first_rom_tone_is_reported);
    tcase_add_test(tests, other_ports_and_extensions_are_absent);
    tcase_add_loop_test(tests, an_opn_is_at_its_base_however_that_is_spelt, RIG_OPN2C, RIG_PLUGINS);
    tcase_add_test(tests, only_variant_b_has_channel_1);
    tcase_add_test(tests, each_adpcm_rom_is_reported_when_first_played);
    return run_case("abi", tests);
}
