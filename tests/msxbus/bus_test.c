#include <dlfcn.h>
#include <stdlib.h>

#include "msxbus/recorder.h"
#include "tests/msxbus/fake_plugin.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

typedef struct listener {
    int stream;
    uint64_t frames, wrong, calls, refuse_after;
} listener;

static msxbus_module *module;
static msxbus *bus;
static msx_error error;

static void set_up(void)
{
    module = msxbus_module_open(FAKE_PLUGIN, &error);
    ck_assert_msg(module, "%s", error.text);
    bus = msxbus_create(0, &error);
}

static void tear_down(void)
{
    msxbus_destroy(bus);
    msxbus_module_close(module);
}

static bool listen(void *context, const int16_t *frames, size_t count)
{
    listener *ear = context;
    for (size_t i = 0; i < count; i++, ear->frames++)
        ear->wrong +=
            frames[2 * i] != (int)(ear->frames & INT16_MAX) || frames[2 * i + 1] != ear->stream;
    return ++ear->calls != ear->refuse_after;
}

static msxbus_device *attach(const char *base, listener *ear)
{
    msxbus_device_config config = {.options = &(msx_option){"base", base}, .option_count = 1};
    if (ear) {
        config.stream = (const char *[]){"mix", "tap", "drums"}[ear->stream];
        config.sink = listen;
        config.sink_context = ear;
    }
    return msxbus_attach(bus, msxbus_module_plugin(module), &config, &error);
}

static const char *const faults[][2] = {
    {"major", "ABI version 2.7, but this host needs 1.x"},
    {"short", "too few for ABI version 1"},
    {"incomplete", "a required function"},
    {"null", "no description"},
};

START_TEST(a_faulty_plugin_is_refused)
{
    setenv("FAKE_FAULT", faults[_i][0], 1);
    ck_assert_ptr_null(msxbus_module_open(FAKE_PLUGIN, &error));
    unsetenv("FAKE_FAULT");
    assert_contains(error.text, "fake.so: ");
    assert_contains(error.text, faults[_i][1]);
}
END_TEST

START_TEST(other_files_are_not_plugins)
{
    ck_assert_ptr_null(msxbus_module_open(SOURCE_DIR "/LICENSE", &error));
    assert_contains(error.text, "LICENSE: cannot be loaded as a plugin");
    ck_assert_ptr_null(msxbus_module_open("libm.so.6", &error));
    assert_contains(error.text, "cannot be loaded");

    Dl_info library;
    ck_assert(dladdr(dlsym(RTLD_DEFAULT, "getpid"), &library));
    ck_assert_ptr_null(msxbus_module_open(library.dli_fname, &error));
    assert_contains(error.text, "does not export msx_plugin_entry");
}
END_TEST

START_TEST(ports_go_by_their_low_byte)
{
    ck_assert(attach("40", NULL) && attach("50", NULL));
    msxbus_out(bus, 0x1240, 1);
    msxbus_out(bus, 0x50, 2);
    msxbus_out(bus, 0x4060, 3);
    ck_assert_uint_eq(msxbus_in(bus, 0xFF40), 1);
    ck_assert_uint_eq(msxbus_peek(bus, 0x150), 2);
    ck_assert_uint_eq(msxbus_in(bus, 0x60), 0xFF);
    ck_assert_uint_eq(msxbus_peek(bus, 0x60), 0xFF);
    ck_assert_str_eq(msxbus_port(bus, 0x151)->name, "rom");
    ck_assert_ptr_null(msxbus_port(bus, 0x60));
    msxbus_reset(bus);
    ck_assert_uint_eq(msxbus_in(bus, 0x40) | msxbus_in(bus, 0x50), 0);
}
END_TEST

START_TEST(a_refused_device_leaves_the_bus_as_it_was)
{
    ck_assert_ptr_null(attach("bad", NULL));
    ck_assert_str_eq(error.text, "bad base");
    ck_assert_ptr_null(attach("40", &(listener){.stream = 2}));
    ck_assert_str_eq(error.text, "fake has no stream 'drums'; it has mix, tap");
    ck_assert_uint_eq(msxbus_tick_rate(bus), 0);

    ck_assert(attach("40", NULL));
    ck_assert_ptr_null(attach("3F", NULL));
    assert_contains(error.text, "port clash: fake needs port 40h");
    ck_assert_uint_eq(msxbus_in(bus, 0x3F), 0xFF);
    ck_assert_uint_eq(msxbus_device_count(bus), 1);
    ck_assert_uint_eq(msxbus_tick_rate(bus), FAKE_CLOCK);
}
END_TEST

START_TEST(the_bus_has_limits)
{
    ck_assert_ptr_null(msxbus_create(MSX_MAX_TICK_RATE + 1, &error));
    for (int i = 1; i <= MSXBUS_MAX_DEVICES; i++)
        ck_assert(attach((char[]){(char)('0' + i), '0', 0}, NULL));
    ck_assert_ptr_null(attach("F0", NULL));
    assert_contains(error.text, "at most 8 devices");
}
END_TEST

START_TEST(the_irq_is_a_wired_or)
{
    ck_assert(attach("40", NULL) && attach("50", NULL));
    ck_assert_uint_eq(msxbus_next_irq_change(bus), MSX_NEVER);
    msxbus_out(bus, 0x40, 3);
    msxbus_out(bus, 0x50, 2);
    ck_assert_uint_eq(msxbus_next_irq_change(bus), 200);
    msxbus_advance(bus, 199);
    ck_assert(!msxbus_irq(bus));
    msxbus_advance(bus, 1);
    ck_assert(msxbus_irq(bus));
    ck_assert_uint_eq(msxbus_next_irq_change(bus), 300);
}
END_TEST

static const uint64_t rates[] = {1, 150, 3579545, MSX_MAX_TICK_RATE};

START_TEST(no_frame_is_dropped_and_devices_keep_in_step)
{
    uint64_t rate = rates[_i], seed = 1;
    msxbus_destroy(bus);
    bus = msxbus_create(rate, &error);
    listener first = {.stream = 0}, second = {.stream = 1};
    ck_assert(attach("40", &first) && attach("50", &second));
    while (msxbus_now(bus) < 3 * rate) {
        uint32_t longest = (uint32_t)(rate / (random_below(&seed, 8) ? 300 : 10)) + 2;
        ck_assert(msxbus_advance(bus, random_below(&seed, longest)));
        msxbus_out(bus, 0x40, 0);
        msxbus_out(bus, 0x50, 0);
        ck_assert_uint_eq(first.frames, second.frames);
    }
    ck_assert(msxbus_flush(bus));
    ck_assert_uint_eq(first.frames, msxbus_now(bus) * FAKE_CLOCK / rate / FAKE_FRAME_CYCLES);
    ck_assert_uint_eq(first.wrong + second.wrong, 0);
}
END_TEST

START_TEST(time_stops_only_past_the_deadline)
{
    listener ear = {0};
    ck_assert(attach("40", &ear));
    msxbus_set_deadline(bus, 123450);
    ck_assert(msxbus_advance(bus, 123450) && msxbus_advance(bus, 0));
    ck_assert(!msxbus_advance(bus, 1) && !msxbus_advance(bus, 0) && msxbus_stopped(bus));
    ck_assert_uint_eq(msxbus_now(bus), 123450);
    ck_assert(msxbus_flush(bus));
    ck_assert_uint_eq(ear.frames, 12345);
}
END_TEST

START_TEST(silent_time_passes_in_one_step_and_never_wraps)
{
    ck_assert(attach("40", NULL) && msxbus_advance(bus, UINT64_C(1) << 63));
    ck_assert_ptr_null(attach("50", NULL));
    assert_contains(error.text, "before time passes");
    ck_assert(!msxbus_advance(bus, UINT64_C(1) << 63));
    ck_assert_uint_eq(msxbus_now(bus), MSXBUS_LAST_TICK);
}
END_TEST

START_TEST(a_sink_that_refuses_is_not_called_again)
{
    listener ear = {.refuse_after = 3};
    ck_assert(attach("40", &ear));
    ck_assert(!msxbus_advance(bus, MSX_NEVER) && !msxbus_advance(bus, 1) && !msxbus_flush(bus));
    ck_assert_uint_eq(ear.calls, 3);
    ck_assert_uint_eq(msxbus_now(bus), ear.frames * FAKE_FRAME_CYCLES);
}
END_TEST

START_TEST(the_recorder_writes_a_trace)
{
    ck_assert(attach("40", NULL) && msxbus_advance(bus, 1000));
    const msx_option options[] = {{"a", "x\\y"}, {"b", "1 #\"\\\n\xC3\xA9"}, {"c", ""}};
    const msxbus_recorded_device devices[] = {{"one", options, 1}, {"two", options + 1, 2}};
    char text[256] = "";
    FILE *file = fmemopen(text, sizeof text, "w");
    msxbus_recorder *recorder = msxbus_recorder_start(bus, file, devices, 2, &error);
    msxbus_out(bus, 0x1240, 0x0A);
    msxbus_advance(bus, 5);
    msxbus_peek(bus, 0x40);
    msxbus_advance(bus, 7);
    msxbus_in(bus, 0x40);
    msxbus_in(bus, 0x99);
    msxbus_reset(bus);
    msxbus_advance(bus, UINT64_C(5000000000));
    ck_assert(msxbus_recorder_finish(recorder, &error));
    msxbus_out(bus, 0x40, 1);
    fclose(file);
    ck_assert_str_eq(text, "device one\noption a x\\y\n"
                           "device two\noption b \"1 #\\\"\\\\\\x0A\xC3\xA9\"\noption c \"\"\n"
                           "clock 1000000\nout 40 0A\nwait 12\nin 40 0A\nin 99 FF\nreset\n"
                           "wait 5000000000\n");
}
END_TEST

START_TEST(the_recorder_reports_a_full_disk)
{
    FILE *file = fopen("/dev/full", "w");
    ck_assert(attach("40", NULL) && file);
    ck_assert(!msxbus_recorder_finish(msxbus_recorder_start(bus, file, NULL, 0, &error), &error));
    assert_contains(error.text, "No space left");
    fclose(file);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("bus");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, a_faulty_plugin_is_refused, 0, sizeof faults / sizeof *faults);
    tcase_add_test(tests, other_files_are_not_plugins);
    tcase_add_test(tests, ports_go_by_their_low_byte);
    tcase_add_test(tests, a_refused_device_leaves_the_bus_as_it_was);
    tcase_add_test(tests, the_bus_has_limits);
    tcase_add_test(tests, the_irq_is_a_wired_or);
    tcase_add_loop_test(tests, no_frame_is_dropped_and_devices_keep_in_step, 0,
                        sizeof rates / sizeof *rates);
    tcase_add_test(tests, time_stops_only_past_the_deadline);
    tcase_add_test(tests, silent_time_passes_in_one_step_and_never_wraps);
    tcase_add_test(tests, a_sink_that_refuses_is_not_called_again);
    tcase_add_test(tests, the_recorder_writes_a_trace);
    tcase_add_test(tests, the_recorder_reports_a_full_disk);
    return run_case("msxbus", tests);
}
