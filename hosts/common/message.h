/* Lines for the user, on standard error. */
#ifndef HOSTS_MESSAGE_H
#define HOSTS_MESSAGE_H

#include <stdio.h>

/* Prints one line. Control characters and broken UTF-8 in it are shown as \xHH, so that a file's
 * name or content cannot drive the terminal. */
void message(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, on another stream. */
void message_to(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The command's exit statuses. */
enum { STATUS_FINE = 0, STATUS_CHECK_FAILED = 1, STATUS_UNUSABLE = 2 };

#endif
