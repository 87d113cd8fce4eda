#include "drivers/moonblaster/file.h"

#include "input/limits.h"
#include "util/error.h"

int mb_file_type(const uint8_t *head, size_t size)
{
    return size > MB_TYPE_AT && memcmp(head, MB_SIGNATURE, MB_TYPE_AT) == 0 ? head[MB_TYPE_AT] : -1;
}

bool mb_file_read(mb_file *file, input *source, msx_error *error)
{
    return input_limit(source, LIMIT_MOONBLASTER_MIB, "a MoonBlaster file", error) &&
           input_read_rest(source, &file->data, error) &&
           mb_file_take(file, MB_TYPE_AT + 1, "the signature", error);
}

const uint8_t *mb_file_take(mb_file *file, size_t size, const char *what, msx_error *error)
{
    if (size > file->data.size - file->at) {
        error_set(error, "the file ends at offset %zXh, inside %s at %zXh-%zXh; get a whole copy",
                  file->data.size, what, file->at, file->at + size - 1);
        return NULL;
    }
    file->at += size;
    return file->data.bytes + file->at - size;
}

bool mb_file_check(const mb_file *file, const uint8_t *byte, unsigned least, unsigned most,
                   const char *what, msx_error *error)
{
    return (*byte >= least && *byte <= most) ||
           error_set(error, "%s at offset %zXh is %u, but must be %u to %u; the file is damaged",
                     what, (size_t)(byte - file->data.bytes), *byte, least, most);
}
