/* The part of warnings_test that is about the YM3438 and the YM2610. */
#ifndef TESTS_OPN_WARNINGS_H
#define TESTS_OPN_WARNINGS_H

#include <check.h>

void add_opn_tests(TCase *tests);

#endif
