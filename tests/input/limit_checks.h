/* Past each limit of docs/files.md the command refuses, with little memory and time. */
#ifndef TESTS_LIMIT_CHECKS_H
#define TESTS_LIMIT_CHECKS_H

#include <check.h>

/* `tests` is a probe_case. */
void add_limit_checks(TCase *tests);

#endif
