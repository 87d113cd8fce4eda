/* An MSX-BASIC interpreter whose OUT, INP and WAIT reach a bus, and whose statements take the time
 * there that they take on an MSX. */
#ifndef BASIC_H
#define BASIC_H

#include "drivers/basic/text/program.h"
#include "drivers/driver.h"

/* For listings, in text or tokenised. */
extern const driver basic_driver;

/* In a subroutine, its place also has 1 more than the line of the outermost GOSUB, in the top bits.
 */
enum { BASIC_CALLER_SHIFT = 32 };

/* The rest is for a prompt. */
typedef struct basic basic;

/* What LOAD and SAVE do. On failure `error` has a whole message, with the file's name. */
typedef struct basic_files {
    void *context;
    /* `program` is empty, and is thrown away on failure. */
    bool (*load)(void *context, const char *name, basic_program *program, msx_error *error);
    bool (*save)(void *context, const char *name, const basic_program *program, bool as_text,
                 msx_error *error);
} basic_files;

/* All three must outlive it, and `files` may be NULL. Returns NULL for lack of memory. */
basic *basic_create(const driver_host *host, const basic_files *files, msxbus *bus);
void basic_destroy(basic *machine);

/* Takes a typed line: stores it if it has a number, and else carries it out. When the host's
 * proceed returns false, that is a break, and CONT can go on. Returns whether an MSX would now
 * print Ok; the cursor is then at the start of a line. The host may advance the bus between calls.
 */
bool basic_enter(basic *machine, const char *text, size_t size);

#endif
