/* What --device and --option make of a program's own devices. */
#include <stdio.h>
#include <stdlib.h>

#include "hosts/common/devices/installed_devices.h"
#include "tests/support/suite.h"
#include "util/error.h"

/* In `program` and `result` a word is a device, or KEY=VALUE for the device before it. */
static const struct {
    const char *program, *flags, *result;
} cases[] = {
    {"", "", "moonsound"},
    {"", "device opn2c", "opn2c"},
    {"", "device moonsound device opn2c", "moonsound opn2c"},
    {"opn2c base=20", "device opn2c", "opn2c base=20"},
    {"opn2c base=20", "option base=30", "opn2c base=30"},
    {"opn2c base=20", "device moonsound device opn2c", "moonsound opn2c base=20 @8000000"},
    {"opn2c base=20", "device opnb", "opnb @8000000 -opn2c"},
    {"opl9 opn2c", "device opn2c", "opn2c -opl9"},
    {"opnb base=20 opnb base=30", "device opnb", "opnb base=20 -opnb"},
    {"opnb base=20 opnb base=30", "device opnb device opnb option variant=b",
     "opnb base=20 opnb base=30 variant=b"},
    {"base=20", "device opn2c", "opn2c base=20"},
    {"sram=0", "device opn2c device moonsound", "opn2c moonsound sram=0 @33868800"},
    {"", "device opnb device moonsound device opn2c sram 0 kernels portable",
     "opnb kernels=portable moonsound sram=0 kernels=portable opn2c kernels=portable @33868800"},
    {"", "option rom-a=a=b device opn2c device opnb", "opn2c opnb rom-a=a=b"},
    {"", "option crystal=1 device opn2c option crystal=2 device opnb",
     "opn2c crystal=2 opnb crystal=1"},
    {"", "device moonsound option sram=256 sram 0", "moonsound sram=256"},
    {"", "option sram=256 sram 0", "moonsound sram=0"},
    {"", "device opn2c sram 0", "none of its devices takes --sram; leave that out"},
    {"", "option variant=b", "none of its devices takes --option variant; leave that out"},
    {"", "option base", "--option takes KEY=VALUE, such as base=20, not 'base'"},
    {"", "option base=", "--option takes KEY=VALUE, such as base=20, not 'base='"},
    {"", "option =20", "--option takes KEY=VALUE, such as base=20, not '=20'"},
    {"", "device a device a device a device a device a device a device a device a device a",
     "the bus holds at most 8 devices"},
};

static void read_program(char *words, bus_setup *setup)
{
    for (char *word = strtok(words, " "); word; word = strtok(NULL, " ")) {
        const char *key = strsep(&word, "=");
        ck_assert(
            word ? setup_set_option(&setup->devices[setup->device_count - 1], key, word, 1, NULL)
                 : setup_add_device(setup, key, 1, NULL));
    }
}

static bool read_flags(char *words, device_flags *flags, msx_error *error)
{
    for (const char *flag = strtok(words, " "); flag; flag = strtok(NULL, " "))
        if (!device_flags_take(flags, flag, strtok(NULL, " "), error))
            return false;
    return true;
}

static void describe(const bus_setup *setup, msx_error *text)
{
    for (size_t i = 0; i < setup->device_count; i++) {
        const setup_device *device = &setup->devices[i];
        error_append(text, "%s%s", i ? " " : "", device_name(device));
        for (size_t n = 0; n < device->option_count; n++)
            error_append(text, " %s=%s", device->options[n].key, device->options[n].value);
    }
    if (setup->tick_rate)
        error_append(text, " @%llu", (unsigned long long)setup->tick_rate);
}

static msx_error outcome(const char *program_text, const char *flags_text)
{
    char program[128];
    char words[128];
    snprintf(program, sizeof program, "%s", program_text);
    snprintf(words, sizeof words, "%s", flags_text);
    bus_setup setup = SETUP_DEFAULT;
    device_flags flags = {0};
    msx_error result = {""};
    msx_error left_out = {""};
    read_program(program, &setup);
    bool taken = read_flags(words, &flags, &result);
    if (taken && device_flags_left_out(&flags, &setup))
        error_set(&left_out, " -%s", device_flags_left_out(&flags, &setup));
    if (taken && device_flags_apply(&flags, &installed_devices, &setup, &result)) {
        describe(&setup, &result);
        error_append(&result, "%s", left_out.text);
    }
    setup_free(&setup);
    return result;
}

START_TEST(amends_the_programs_devices)
{
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const msx_error result = outcome(cases[i].program, cases[i].flags);
        ck_assert_str_eq(result.text, cases[i].result);
    }
}
END_TEST

START_TEST(an_unknown_device_brings_up_the_known_ones_once_each)
{
    setenv("MOONSOUND_PLUGIN_PATH", BUILD_DIR "/plugin/.libs", 1);
    const msx_error result = outcome("opn2c base=20", "device opn2c device ym2612");
    ck_assert_ptr_eq(strstr(result.text, "unknown device 'ym2612'"), result.text);
    ck_assert_pstr_eq(strchr(result.text, ';'), "; choose from moonsound, opn2c, opnb");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("device flags");
    tcase_add_test(tests, amends_the_programs_devices);
    tcase_add_test(tests, an_unknown_device_brings_up_the_known_ones_once_each);
    return run_case("device flags", tests);
}
