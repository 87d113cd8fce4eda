/* An input file or standard input, as bytes. */
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "input/buffer.h"

/* A pipe is read this far in advance, so a shorter one can be rewound like a file. */
#define INPUT_PIPE_LOOK_AHEAD ((size_t)1 << 20)

typedef struct input input;

/* "-" is standard input. Errors give the cause, and leave naming the file to the caller. */
input *input_open(const char *path, msx_error *error);
/* Copies the bytes. */
input *input_from_memory(const void *bytes, size_t size, msx_error *error);
void input_close(input *source);

/* The first bytes, for telling formats apart. */
const uint8_t *input_head(const input *source, size_t *size);

/* Refuses more than `mib` MiB: a file at once, and a pipe when reading gets that far. `kind`, such
 * as "a listing", must outlive the input. */
bool input_limit(input *source, unsigned mib, const char *kind, msx_error *error);

/* Reads at most `capacity` bytes. A count of 0 is the end. */
bool input_read(input *source, void *bytes, size_t capacity, size_t *count, msx_error *error);

/* Adds all that is left. Set a limit first. */
bool input_read_rest(input *source, byte_buffer *rest, msx_error *error);

bool input_can_rewind(const input *source);
void input_rewind(input *source);

#endif
