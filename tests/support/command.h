/* Runs the built command in a scratch folder, and captures what it prints. */
#ifndef TESTS_COMMAND_H
#define TESTS_COMMAND_H

#include <stddef.h>

typedef struct command_result {
    int status;      /* 128 + N after signal N */
    const char *out; /* both end with a NUL, and last until the next run */
    size_t out_size;
    const char *err;
} command_result;

/* A checked fixture. Makes an empty folder the current one and the home folder, so that none of the
 * user's ROMs is found, and puts the built `moonsound` first in PATH. */
void command_setup(void);
void command_teardown(void);

/* From here on `moonsound` runs bare, even in make check-valgrind: for what valgrind cannot do,
 * such as being suspended. */
void command_avoid_valgrind(void);

/* From here on `moonsound` is a copy of the build that lacks the free ROM, in the folder `bare`. */
void command_drop_free_rom(void);

/* Runs a line of sh, such as "moonsound run - < a.trace", with nothing on standard input. */
command_result command_run(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Runs a line, and asserts its status and all that it prints. */
void command_expect(const char *line, int status, const char *out, const char *err);

void command_write_file(const char *name, const char *text);

#endif
