/* Programs as files: listings in text, and the tokenised files that SAVE writes. */
#ifndef BASIC_PROGRAM_FILE_H
#define BASIC_PROGRAM_FILE_H

#include <stdio.h>

#include "drivers/basic/text/program.h"
#include "drivers/driver.h"

/* Whether a file that starts with these bytes is one. */
bool program_recognise(const uint8_t *head, size_t size);

/* Reads into an empty program, which the caller clears in any case. On failure `fault` has the
 * place in the file and the cause, and `error` what an MSX would report for it: BASIC_OK if the
 * file is unreadable or damaged. */
bool program_read(input *source, basic_program *program, basic_error *error, driver_fault *fault);

/* As an MSX would. False if a write fails, with errno set. */
bool program_write(const basic_program *program, bool as_text, FILE *file);

#endif
