#include "drivers/trace/words.h"

#include "input/lookalike.h"
#include "util/error.h"

#define MAX_SHOWN 40

const uint8_t hex_digits[256] = {
    ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,  ['6'] = 7,  ['7'] = 8,
    ['8'] = 9,  ['9'] = 10, ['A'] = 11, ['B'] = 12, ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16,
    ['a'] = 11, ['b'] = 12, ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16};

const char *expected(const char *wanted, const char *at, msx_error *error)
{
    ptrdiff_t size = word_end(at) - at;
    const char *lookalike = lookalike_in(at, (size_t)size);
    if (lookalike)
        error_set(error, "the line has %s", lookalike);
    else if (size == 0)
        error_set(error, "the line ends too soon; add %s", wanted);
    else
        error_set(error, "'%.*s%s' is not %s", size > MAX_SHOWN ? MAX_SHOWN : (int)size, at,
                  size > MAX_SHOWN ? "..." : "", wanted);
    return NULL;
}
