#include "tests/support/suite.h"

#include <stdlib.h>

int run_case(const char *name, TCase *tests)
{
    /* Only there to end a hang: speed is measured by the benchmarks. */
    tcase_set_timeout(tests, 240);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
