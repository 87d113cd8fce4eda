/* What songs and kits share: the signature, and reading that says where a file ends early. */
#ifndef DRIVERS_MOONBLASTER_FILE_H
#define DRIVERS_MOONBLASTER_FILE_H

#include "input/input.h"

#define MB_SIGNATURE "MBMS\x10"
enum { MB_TYPE_AT = sizeof MB_SIGNATURE - 1 };

typedef enum mb_type {
    MB_EDIT_FM_SONG = 0x00,
    MB_FM_SONG = 0x01,
    MB_RAW_FM_SONG = 0x02,
    MB_EDIT_WAVE_SONG = 0x07,
    MB_WAVE_SONG = 0x08,
    MB_ONE_WAVE = 0x0B,
    MB_EDIT_KIT = 0x0C,
    MB_KIT = 0x0D,
} mb_type;

typedef struct mb_file {
    byte_buffer data; /* the caller's to free, even after a failure */
    size_t at;
} mb_file;

/* The byte after the signature, or -1 if there is none. */
int mb_file_type(const uint8_t *head, size_t size);

/* `file` starts as zeros. It then stands after the type. */
bool mb_file_read(mb_file *file, input *source, msx_error *error);

/* The next bytes, or NULL with an error that names them as `what`. */
const uint8_t *mb_file_take(mb_file *file, size_t size, const char *what, msx_error *error);

/* Refuses a byte of the file that is out of range. */
bool mb_file_check(const mb_file *file, const uint8_t *byte, unsigned least, unsigned most,
                   const char *what, msx_error *error);

#endif
