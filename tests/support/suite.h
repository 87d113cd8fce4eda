/* What every test program's main does. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <check.h>

/* Runs one case as a suite, and returns the program's exit status. */
int run_case(const char *name, TCase *tests);

#endif
