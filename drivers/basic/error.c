#include "drivers/basic/error.h"

const char *basic_error_message(basic_error error)
{
    static const char *const messages[BASIC_LAST_ERROR + 1] = {
        [1] = "NEXT without FOR",
        "Syntax error",
        "RETURN without GOSUB",
        "Out of DATA",
        "Illegal function call",
        "Overflow",
        "Out of memory",
        "Undefined line number",
        "Subscript out of range",
        "Redimensioned array",
        "Division by zero",
        "Illegal direct",
        "Type mismatch",
        "Out of string space",
        "String too long",
        "String formula too complex",
        "Can't CONTINUE",
        "Undefined user function",
        "Device I/O error",
        "Verify error",
        "No RESUME",
        "RESUME without error",
        [24] = "Missing operand",
        "Line buffer overflow",
        [50] = "FIELD overflow",
        "Internal error",
        "Bad file number",
        "File not found",
        "File already open",
        "Input past end",
        "Bad file name",
        "Direct statement in file",
        "Sequential I/O only",
        "File not OPEN",
    };
    return messages[error] ? messages[error] : "Unprintable error";
}
