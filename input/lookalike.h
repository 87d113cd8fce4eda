/* Characters that look like plain ones, which web pages, word processors and Japanese keyboards put
 * into a program. Both functions give words such as "a curly quote; type a straight one", to follow
 * "the line has", or NULL. */
#ifndef INPUT_LOOKALIKE_H
#define INPUT_LOOKALIKE_H

#include <stddef.h>

/* The character that the text starts with. `size` is at least 1. */
const char *lookalike_at(const char *text, size_t size);

/* The first anywhere in the text. */
const char *lookalike_in(const char *text, size_t size);

#endif
