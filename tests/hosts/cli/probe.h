/* Tests that run the command on the device of probe_plugin.c. */
#ifndef TESTS_PROBE_H
#define TESTS_PROBE_H

#include <stdlib.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"

static inline void probe_setup(void)
{
    command_setup();
    setenv("MOONSOUND_PLUGIN_PATH", BUILD_DIR "/tests/hosts/cli/.libs", 1);
}

static inline TCase *probe_case(void)
{
    TCase *tests = tcase_create("command");
    tcase_add_checked_fixture(tests, probe_setup, command_teardown);
    return tests;
}

#define ADD_TABLE_TEST(tests, test, table)                                                         \
    tcase_add_loop_test(tests, test, 0, sizeof(table) / sizeof *(table))

#endif
