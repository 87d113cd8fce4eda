#include <dlfcn.h>
#include <stdlib.h>

#include "hosts/common/files/paths.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#define PROBE BUILD_DIR "/tests/hosts/common/.libs/probe.so"

typedef char *(*finder)(const char *name, msx_error *error);

static void expect_found(finder find, const char *name, const char *want)
{
    msx_error error;
    char *found = find(name, &error);
    ck_assert_msg(found, "%s", error.text);
    char *real = realpath(want, NULL);
    ck_assert_pstr_eq(found, real);
    free(real);
    free(found);
}

static void expect_from_module(const char *path, const char *function, const char *name,
                               const char *want)
{
    void *module = dlopen(path, RTLD_NOW);
    ck_assert_msg(module, "%s", dlerror());
    expect_found((finder)dlsym(module, function), name, want);
    dlclose(module);
}

/* An installation that has been moved into the current folder. */
static void install(void)
{
    command_expect("mkdir -p '." MODULEDIR "' '." PLUGINDIR "' '." PKGDATADIR "' && cp '" PROBE
                   "' '." MODULEDIR "' && touch '." PLUGINDIR "/a.so' '." PKGDATADIR "/a'",
                   0, "", "");
}

START_TEST(the_build_tree_is_found_from_a_program_and_a_module)
{
    expect_found(paths_data, "manifest.xml", BUILD_DIR "/data/manifest.xml");
    expect_from_module(PROBE, "paths_data", "manifest.xml", BUILD_DIR "/data/manifest.xml");
}
END_TEST

START_TEST(a_moved_module_finds_the_files_that_moved_with_it)
{
    install();
    if (_i) /* even within a build tree */
        command_expect("mkdir msxbus data && touch msxbus/libmsxbus.la data/a", 0, "", "");
    const char *module = "." MODULEDIR "/probe.so";
    expect_from_module(module, "paths_data", "a", "." PKGDATADIR "/a");
    expect_from_module(module, "paths_plugin", "a", "." PLUGINDIR "/a.so");
    expect_from_module(module, "paths_module", "probe", module);

    command_write_file("a.so", "");
    setenv("MOONSOUND_PLUGIN_PATH", ".", 1);
    expect_from_module(module, "paths_plugin", "a", "a.so");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("paths");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, the_build_tree_is_found_from_a_program_and_a_module);
    tcase_add_loop_test(tests, a_moved_module_finds_the_files_that_moved_with_it, 0, 2);
    return run_case("paths", tests);
}
