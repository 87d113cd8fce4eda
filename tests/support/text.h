/* An assertion on part of a text. */
#ifndef TESTS_TEXT_H
#define TESTS_TEXT_H

#include <check.h>
#include <string.h>

static inline void assert_contains(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part), "\"%s\" is not in \"%s\"", part, text);
}

#endif
