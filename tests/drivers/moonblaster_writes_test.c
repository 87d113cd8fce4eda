/* The MoonBlaster driver on a cartridge: its writes against the originals', and their times. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/driver.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#define VECTORS SOURCE_DIR "/tests/vectors/moonblaster/"

enum { VECTOR_COUNT = 31 };

static struct {
    char song[16], kit[16], hash[65];
    unsigned passes, last_tick;
} vector;

static struct {
    msxbus *bus;
    FILE *writes;
    unsigned tick, late_ticks;
    msxbus_event selection;
    msx_ticks overflow;
} seen;

static void read_vector(int number)
{
    char line[400], passes[8], ticks[8];
    FILE *index = fopen(VECTORS "index.tsv", "r");
    ck_assert_ptr_nonnull(index);
    for (int i = -1; i <= number; i++)
        ck_assert_ptr_nonnull(fgets(line, sizeof line, index));
    ck_assert_int_eq(fgetc(index) == EOF, number == VECTOR_COUNT - 1);
    fclose(index);
    ck_assert_int_eq(
        sscanf(line, "%15s %15s %7s %7s %64s", vector.song, vector.kit, passes, ticks, vector.hash),
        5);
    vector.passes = strtoul(passes, NULL, 10);
    vector.last_tick = strtoul(ticks, NULL, 10);
}

static void on_access(void *context, const msxbus_event *event)
{
    if (event->port % 2 == 0) {
        seen.selection = *event;
        return;
    }
    unsigned port = seen.selection.port, reg = seen.selection.value;
    if (port == 0xC4 && reg == 4) {
        if (event->value == 0x81) {
            seen.tick++;
            seen.late_ticks += seen.selection.time != seen.overflow;
        }
        seen.overflow = msxbus_next_irq_change(seen.bus);
    }
    if (seen.tick <= vector.last_tick)
        fprintf(seen.writes, "%u %s %02X %02X\n", seen.tick,
                port == 0xC4   ? "F1"
                : port == 0xC6 ? "F2"
                               : "W",
                reg, event->value);
}

static void on_warning(void *context, const msx_warning *warning)
{
    ck_assert_msg(!warning->tag->timing, "%s: %s", vector.song, warning->cause);
}

static uint64_t nowhere(void *context)
{
    return 0;
}

static bool always(void *context)
{
    return true;
}

static void ignore(void *context, const char *text)
{
}

static input *open_vector(const char *name)
{
    char path[1000];
    snprintf(path, sizeof path, VECTORS "%s", name);
    return input_open(path, NULL);
}

static input *open_beside(void *context, const char *name, msx_error *error)
{
    return open_vector(name);
}

/* Leaves the writes in the file `writes`, and checks that the song lasts as long as measured. */
static void play(input *source)
{
    const driver_host host = {.proceed = always,
                              .notice = ignore,
                              .loops = vector.passes > 1 ? vector.passes : 0,
                              .file_name = vector.song,
                              .open_beside = open_beside};
    bus_setup setup = SETUP_DEFAULT;
    driver_fault fault = {0};
    const driver *reader = driver_for(source, NULL);
    void *program = reader->open(source, &host, &setup, &fault);
    ck_assert_msg(program, "%s: %s", vector.song, fault.cause.text);
    ck_assert_str_eq(setup.kit && !setup.kit_is_missing ? setup.kit : "-", vector.kit);

    msxbus_module *module = msxbus_module_open(BUILD_DIR "/plugin/.libs/moonsound.so", NULL);
    seen.bus = msxbus_create(setup.tick_rate, NULL);
    seen.writes = fopen("writes", "w");
    seen.tick = seen.late_ticks = 0;
    const msxbus_device *device =
        msxbus_attach(seen.bus, msxbus_module_plugin(module), &(msxbus_device_config){0}, NULL);
    const msx_warnings_extension *warnings =
        msxbus_device_extension(device, MSX_EXTENSION_WARNINGS);
    warnings->watch(msxbus_device_instance(device), &(msx_watcher){NULL, nowhere, on_warning});
    ck_assert(msxbus_add_observer(seen.bus, on_access, NULL));

    msx_ticks length;
    ck_assert(reader->measure(program, setup.tick_rate, &length, &fault));
    ck_assert(reader->run(program, seen.bus, &fault));
    ck_assert_uint_eq(msxbus_now(seen.bus), length);
    ck_assert_uint_ge(seen.tick, vector.last_tick);

    fclose(seen.writes);
    msxbus_destroy(seen.bus);
    msxbus_module_close(module);
    reader->close(program);
    setup_free(&setup);
    input_close(source);
}

START_TEST(the_writes_are_the_originals_and_ticks_start_at_the_overflow)
{
    read_vector(_i);
    play(open_vector(vector.song));
    ck_assert_uint_eq(seen.late_ticks, 0);
    ck_assert_msg(!strncmp(command_run("sha256sum writes").out, vector.hash, 64),
                  "%s has other writes", vector.song);
}
END_TEST

/* W10 has rows of 24 notes. A tick of 2 timer steps is too short for them, at any pace. */
START_TEST(a_fast_timer_gets_faster_writes_but_none_too_early)
{
    static const unsigned rates[] = {123, 60, 22, 2};
    read_vector(9);
    command_run("cp '" VECTORS
                "W10.MWM' a && chmod u+w a && printf '\\%o' | dd of=a bs=1 seek=33 conv=notrunc",
                rates[_i]);
    play(input_open("a", NULL));
    ck_assert_int_eq(seen.late_ticks > 0, rates[_i] == 2);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("writes");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_loop_test(tests, the_writes_are_the_originals_and_ticks_start_at_the_overflow, 0,
                        VECTOR_COUNT);
    tcase_add_loop_test(tests, a_fast_timer_gets_faster_writes_but_none_too_early, 0, 4);
    return run_case("moonblaster writes", tests);
}
