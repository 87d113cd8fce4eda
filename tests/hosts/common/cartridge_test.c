#include <pthread.h>
#include <stdlib.h>

#include "hosts/common/devices/installed_devices.h"
#include "tests/msxbus/fake_plugin.h"
#include "tests/support/command.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

static msxbus *bus;
static cartridge *inserted;
static msx_error error;
static size_t bad_option;
static int notices;

static void set_up(void)
{
    command_setup();
    setenv("MOONSOUND_PLUGIN_PATH", "/none:" FAKE_FOLDER, 1);
    command_write_file("good", "ABCD");
    bus = msxbus_create(0, &error);
    inserted = NULL;
    notices = 0;
}

static void tear_down(void)
{
    msxbus_destroy(bus);
    cartridge_free(inserted);
    command_teardown();
}

static void take_notice(void *count, const char *text)
{
    ++*(int *)count;
    assert_contains(text, "name its file with the option 'samples'");
}

static cartridge *insert(const char *device, const msx_option *options, size_t count)
{
    cartridge_request request = {device,
                                 options,
                                 count,
                                 &installed_devices,
                                 .notice = take_notice,
                                 .notice_context = &notices};
    return cartridge_insert(bus, &request, &bad_option, &error);
}

START_TEST(later_options_win_and_are_recorded)
{
    const msx_option options[] = {{"samples", "none"},
                                  {"base", "bad"},
                                  {"kernels", "b"},
                                  {"base", "50"},
                                  {"samples", "good"}};
    inserted = insert("fake", options, 5);
    ck_assert_msg(inserted, "%s", error.text);
    ck_assert_uint_eq(msxbus_in(bus, 0x51), 'A');
    msxbus_out(bus, 0x51, 0);
    ck_assert_int_eq(notices, 0);

    msxbus_recorded_device recorded = cartridge_recorded(inserted);
    ck_assert_str_eq(recorded.name, "fake");
    ck_assert_uint_eq(recorded.option_count, 3);
    ck_assert_str_eq(recorded.options[0].value, "50");
    ck_assert_str_eq(recorded.options[1].value, "red");
    ck_assert_str_eq(recorded.options[2].key, "samples");
    ck_assert_str_eq(recorded.options[2].value, command_run("printf %%s \"$(pwd -P)/good\"").out);
}
END_TEST

START_TEST(a_missing_rom_is_mentioned_once_when_it_is_played)
{
    inserted = insert("fake", NULL, 0);
    ck_assert_int_eq(notices, 0);
    msxbus_out(bus, FAKE_PORT + 1, 0);
    msxbus_out(bus, FAKE_PORT + 1, 0);
    ck_assert_int_eq(notices, 1);
    ck_assert_uint_eq(cartridge_recorded(inserted).option_count, 2);
}
END_TEST

START_TEST(the_option_at_fault_is_named)
{
    const msx_option options[] = {
        {"samples", "good"}, {"base", "40"}, {"colour", "bad"}, {"kernels", "b"}, {"samples", "x"}};
    ck_assert_ptr_null(insert("fake", options, 5));
    ck_assert_uint_eq(bad_option, 4);
    assert_contains(error.text, "x: cannot read the ROM");
    ck_assert_ptr_null(insert("fake", options, 4));
    ck_assert_uint_eq(bad_option, 2);
    ck_assert_str_eq(error.text, "bad colour");

    inserted = insert("fake", options, 2);
    ck_assert_ptr_null(insert("fake", options, 2));
    ck_assert_uint_eq(bad_option, 2);
    assert_contains(error.text, "port clash");
}
END_TEST

START_TEST(a_device_name_is_never_a_path)
{
    const char *names[] = {"../.libs/fake", "./fake", "/fake", "", ".."};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        ck_assert_ptr_null(insert(names[i], NULL, 0));
        assert_contains(error.text, "is not the name of a device");
    }
    ck_assert_ptr_null(insert("opl9", NULL, 0));
    assert_contains(error.text, "unknown device 'opl9': there is no opl9.so in /none, ");
}
END_TEST

static bool add_to_hash(void *context, const int16_t *frames, size_t count)
{
    uint64_t *hash = context;
    for (size_t i = 0; i < 2 * count; i++)
        *hash = *hash * 31 + (uint16_t)frames[i];
    return true;
}

/* It asserts nothing, since Check's lock would hide a race from ThreadSanitizer. */
static void *play_a_twin(void *hash)
{
    msx_error unused;
    msxbus *own = msxbus_create(0, &unused);
    msxbus_device *twin = cartridge_attach_twin(inserted, own, "mix", add_to_hash, hash, &unused);
    size_t count = 0;
    const msx_port *ports = msxbus_device_plugin(twin)->ports(msxbus_device_instance(twin), &count);
    uint64_t seed = 1;
    for (int i = 0; i < 30000; i++) {
        msxbus_out(own, ports[random_below(&seed, count)].number, random_bits(&seed));
        msxbus_in(own, ports[random_below(&seed, count)].number);
        msxbus_advance(own, 100);
    }
    msxbus_flush(own);
    msxbus_destroy(own);
    return NULL;
}

static const char *const devices[] = {"moonsound", "opn2c", "opnb"};

START_TEST(two_instances_run_on_two_threads)
{
    ck_assert_ptr_nonnull(inserted = insert(devices[_i], NULL, 0));
    uint64_t hashes[3] = {0};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, play_a_twin, &hashes[i]), 0);
    for (int i = 0; i < 2; i++)
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    play_a_twin(&hashes[2]);
    ck_assert(hashes[2] != 0 && hashes[0] == hashes[2] && hashes[1] == hashes[2]);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("cartridge");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, later_options_win_and_are_recorded);
    tcase_add_test(tests, a_missing_rom_is_mentioned_once_when_it_is_played);
    tcase_add_test(tests, the_option_at_fault_is_named);
    tcase_add_test(tests, a_device_name_is_never_a_path);
    tcase_add_loop_test(tests, two_instances_run_on_two_threads, 0, 3);
    return run_case("cartridge", tests);
}
