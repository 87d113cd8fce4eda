/* The file that SAVE writes: FFh, then the program as it lies in an MSX's memory. */
#ifndef BASIC_TOKENISED_FILE_H
#define BASIC_TOKENISED_FILE_H

#include "drivers/basic/text/program_file.h"

bool tokenised_recognise(const uint8_t *head, size_t size);

/* As program_read and program_write. */
bool tokenised_read(input *source, basic_program *program, basic_error *error, msx_error *cause);
bool tokenised_write(const basic_program *program, FILE *file);

#endif
