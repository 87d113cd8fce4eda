/* Titles and names, which are in the MSX's international character set. */
#ifndef DRIVERS_MOONBLASTER_TEXT_H
#define DRIVERS_MOONBLASTER_TEXT_H

#include "input/unicode.h"

#define MB_TEXT_ROOM(size) (UTF8_LONGEST * (size) + 1)

/* Makes UTF-8, with blanks for control codes, and no blanks at either end. */
void mb_text_decode(const uint8_t *bytes, size_t size, char *text);

#endif
