#include "drivers/vgm/file.h"

#include <stdlib.h>
#include <string.h>

#include "input/gzip.h"
#include "input/limits.h"
#include "util/error.h"

enum { SIGNATURE_SIZE = 4 };

static bool is_log(const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_SIZE && memcmp(bytes, "Vgm ", SIGNATURE_SIZE) == 0;
}

bool vgm_file_recognise(const uint8_t *head, size_t size)
{
    return is_log(head, size) || gzip_recognise(head, size);
}

/* The signature comes first, so that no other archive is unpacked whole. */
static bool unpack(const byte_buffer *packed, byte_buffer *log, const char **flaw, msx_error *error)
{
    if (!gzip_unpack(packed->bytes, packed->size, log, SIGNATURE_SIZE, flaw, error))
        return false;
    if (*flaw)
        return error_set(error, "the gzip data is %s at its start; get a whole copy", *flaw);
    if (!is_log(log->bytes, log->size))
        return error_set(error, "this is gzip data, but not a VGM log; unpack it first");
    log->size = 0;
    if (!gzip_unpack(packed->bytes, packed->size, log, MIB(LIMIT_LOG_MIB) + 1, flaw, error))
        return false;
    return log->size <= MIB(LIMIT_LOG_MIB) ||
           error_set(error, "the log is larger than %d MiB when unpacked; split it", LIMIT_LOG_MIB);
}

bool vgm_file_read(vgm_file *file, input *source, msx_error *error)
{
    byte_buffer log = {0};
    *file = (vgm_file){0};
    bool fine =
        input_limit(source, LIMIT_LOG_MIB, "a log", error) && input_read_rest(source, &log, error);
    if (fine && gzip_recognise(log.bytes, log.size)) {
        byte_buffer packed = log;
        log = (byte_buffer){0};
        fine = unpack(&packed, &log, &file->gzip_flaw, error);
        free(packed.bytes);
    }
    uint8_t *fitted = fine && log.size > 0 ? realloc(log.bytes, log.size) : NULL;
    file->bytes = fitted ? fitted : log.bytes;
    file->size = log.size;
    return fine;
}
