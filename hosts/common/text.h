/* Other people's text, made safe to show and cut to fit. */
#ifndef HOSTS_COMMON_TEXT_H
#define HOSTS_COMMON_TEXT_H

#include <stdio.h>

enum { VIEW_TEXT_SIZE = 512 };

/* Printable UTF-8 alone, as in messages. What does not fit is left out. */
void view_text_clean(const char *text, char clean[VIEW_TEXT_SIZE]);

/* How many bytes of clean text surely fit into so many columns. */
size_t view_text_fit(const char *clean, size_t columns);

/* Writes `size` bytes of clean text as XML's character data. */
void view_text_xml(FILE *file, const char *clean, size_t size);

#endif
