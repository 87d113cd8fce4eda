/* Every reference vector, with every kernel set that this CPU has. */
#include <sha2.h>
#include <stdio.h>
#include <string.h>

#include "tests/plugin/vector.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

START_TEST(every_trace_passes_its_checks)
{
    rig_use(_i);
    command_result result = command_run("moonsound run '%s'/*.trace", vector_folder());
    ck_assert_msg(result.status == 0 && !*result.err, "%s", result.err);
}
END_TEST

static struct {
    char hash[65], name[64], tap[16];
    bool is_checked;
} references[64];
static size_t reference_count;

static void read_references(void)
{
    char path[sizeof SOURCE_DIR + 64];
    snprintf(path, sizeof path, "%s/streams.sha256", vector_folder());
    FILE *list = fopen(path, "r");
    ck_assert_ptr_nonnull(list);
    size_t i = 0;
    for (; fscanf(list, "%64s %63[^.].%15s", references[i].hash, references[i].name,
                  references[i].tap) == 3;
         i++)
        references[i].is_checked = false;
    reference_count = i;
    fclose(list);
}

static void hash_stream(const rig_result *result, size_t stream, char hash[65])
{
    uint8_t *bytes = (uint8_t *)result->frames[stream];
    for (size_t i = 0; i < 2 * result->count[stream]; i++) {
        int16_t sample = result->frames[stream][i];
        bytes[2 * i] = (uint8_t)sample;
        bytes[2 * i + 1] = (uint8_t)(sample >> 8);
    }
    SHA256Data(bytes, 4 * result->count[stream], hash);
}

static void check_hashes(const char *name, const rig_result *result)
{
    for (size_t i = 0; i < reference_count; i++)
        for (size_t stream = 0; stream < rig_plugin()->stream_count; stream++) {
            if (strcmp(references[i].name, name) != 0 ||
                strcmp(references[i].tap, rig_plugin()->streams[stream].name) != 0)
                continue;
            char hash[65];
            hash_stream(result, stream, hash);
            ck_assert_msg(!strcmp(hash, references[i].hash), "%s.%s differs", name,
                          references[i].tap);
            references[i].is_checked = true;
        }
}

/* The command's run makes its checks with no stream open, so the reads must be those too. */
static void check_vector(const vector *trace)
{
    rig_setup setup = trace->setup;
    setup.kernels = rig_kernels(0);
    rig_result first = rig_run(trace->program, &setup);
    for (size_t i = 1; (setup.kernels = rig_kernels(i)) != NULL; i++)
        rig_expect(&first, rig_run(trace->program, &setup));
    setup.no_streams = true;
    rig_expect_reads(&first, rig_run(trace->program, &setup));
    check_hashes(trace->name, &first);
    rig_free(first);
}

START_TEST(every_stream_equals_its_reference)
{
    static const size_t least[RIG_PLUGINS] = {25, 15, 18};
    rig_use(_i);
    read_references();
    ck_assert_uint_ge(reference_count, least[_i]);
    vector_each(check_vector);
    for (size_t i = 0; i < reference_count; i++)
        ck_assert_msg(references[i].is_checked, "%s has no trace", references[i].name);
}
END_TEST

/* With the last of each tap's references. */
START_TEST(the_command_renders_each_tap)
{
    rig_use(_i);
    read_references();
    for (size_t stream = 1; stream < rig_plugin()->stream_count; stream++) {
        size_t i = reference_count - 1;
        while (i && strcmp(references[i].tap, rig_plugin()->streams[stream].name) != 0)
            i--;
        command_result result = command_run("moonsound render '%s/%s.trace' --tap %s -o -",
                                            vector_folder(), references[i].name, references[i].tap);
        char hash[65];
        ck_assert_str_eq(SHA256Data((const uint8_t *)result.out, result.out_size, hash),
                         references[i].hash);
    }
}
END_TEST

#define MODULES "cd '" BUILD_DIR "/plugin/.libs' && set moonsound.so opn2c.so opnb.so && "
#define THRICE(text) text text text

START_TEST(each_module_exports_one_symbol_and_needs_only_libc)
{
    command_expect(MODULES "nm -D --defined-only \"$@\" | awk 'NF > 1 { print $2, $3 }'", 0,
                   THRICE("T msx_plugin_entry\n"), "");
    command_expect(MODULES "objdump -p \"$@\" | awk '/NEEDED/ && !/lib(asan|ubsan)/ { print $2 }'",
                   0, THRICE("libc.so.6\n"), "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("vectors");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_loop_test(tests, every_trace_passes_its_checks, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, every_stream_equals_its_reference, 0, RIG_PLUGINS);
    tcase_add_loop_test(tests, the_command_renders_each_tap, 0, RIG_PLUGINS);
    tcase_add_test(tests, each_module_exports_one_symbol_and_needs_only_libc);
    return run_case("vectors", tests);
}
