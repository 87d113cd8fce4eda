/* Every reference vector, through the command, with every kernel set that this CPU has. */
#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "opl4/opl4.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#define VECTORS SOURCE_DIR "/tests/vectors/opl4"

START_TEST(every_trace_passes_its_checks)
{
    glob_t traces;
    ck_assert_int_eq(glob(VECTORS "/*.trace", 0, NULL, &traces), 0);
    ck_assert_uint_ge(traces.gl_pathc, 36);
    for (size_t i = 0; i < traces.gl_pathc; i++) {
        command_result result = command_run("moonsound run '%s'", traces.gl_pathv[i]);
        ck_assert_msg(result.status == 0 && !*result.err, "%s", result.err);
    }
    globfree(&traces);
}
END_TEST

static int check_streams(const char *kernels)
{
    FILE *list = fopen(VECTORS "/streams.sha256", "r");
    ck_assert_ptr_nonnull(list);
    char hash[65], name[64], tap[16];
    int count = 0;
    for (; fscanf(list, "%64s %63[^.].%15s", hash, name, tap) == 3; count++) {
        command_result result =
            command_run("moonsound render '%s/%s.trace' --tap %s --kernels %s -o - | sha256sum",
                        VECTORS, name, tap, kernels);
        ck_assert_msg(!strncmp(result.out, hash, 64), "%s differs with %s kernels. %s", name,
                      kernels, result.err);
    }
    fclose(list);
    return count;
}

START_TEST(every_stream_equals_its_reference)
{
    for (size_t i = 0; opl4_kernels_name(i); i++)
        if (opl4_kernels_find(opl4_kernels_name(i)))
            ck_assert_int_ge(check_streams(opl4_kernels_name(i)), 25);
}
END_TEST

START_TEST(module_exports_one_symbol_and_needs_only_libc)
{
    command_expect("nm -D --defined-only '" BUILD_DIR "/plugin/.libs/moonsound.so' | cut -c18-", 0,
                   "T msx_plugin_entry\n", "");
    command_expect("objdump -p '" BUILD_DIR "/plugin/.libs/moonsound.so' |"
                   "awk '/NEEDED/ && !/lib(asan|ubsan)/ { print $2 }'",
                   0, "libc.so.6\n", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("vectors");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, every_trace_passes_its_checks);
    tcase_add_test(tests, every_stream_equals_its_reference);
    tcase_add_test(tests, module_exports_one_symbol_and_needs_only_libc);
    return run_case("vectors", tests);
}
