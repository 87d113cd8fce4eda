/* An input file or standard input, as bytes. Every driver reads through this. */
#ifndef DRIVERS_INPUT_H
#define DRIVERS_INPUT_H

#include "msxbus/msx_plugin.h"

/* A pipe is read this far in advance, so a shorter one can be rewound like a file. */
#define INPUT_PIPE_LOOK_AHEAD ((size_t)1 << 20)

typedef struct input input;

/* "-" is standard input. Errors give the cause, and leave naming the file to the caller. */
input *input_open(const char *path, msx_error *error);
void input_close(input *source);

/* The first bytes, for telling formats apart. */
const uint8_t *input_head(const input *source, size_t *size);

/* Reads at most `capacity` bytes. A count of 0 is the end. */
bool input_read(input *source, void *bytes, size_t capacity, size_t *count, msx_error *error);

bool input_can_rewind(const input *source);
void input_rewind(input *source);

#endif
