/* Lines for the user. Other people's text is made safe to show. */
#ifndef HOSTS_COMMON_MESSAGE_H
#define HOSTS_COMMON_MESSAGE_H

#include <stdio.h>

/* Prints one line. Control characters and broken UTF-8 in it are shown as \xHH, so that a file's
 * name or content cannot drive the terminal. */
void message(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, on another stream. */
void message_to(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The command's exit statuses. */
enum { STATUS_FINE = 0, STATUS_CHECK_FAILED = 1, STATUS_UNUSABLE = 2 };

/* Flushes standard output, says so if that fails, and returns the exit status. */
int finish_printing(void);

enum { SAFE_TEXT_SIZE = 512 };

/* Printable UTF-8 alone, as in messages. What does not fit is left out. */
void safe_text_clean(const char *text, char clean[SAFE_TEXT_SIZE]);

/* How many bytes of clean text surely fit into so many columns. */
size_t safe_text_fit(const char *clean, size_t columns);

/* Writes `size` bytes of clean text as XML's character data. */
void safe_text_xml(FILE *file, const char *clean, size_t size);

#endif
