/* Walks a tokenised line. A byte means one thing in code, and another in a string, a remark or
 * DATA, and a number may hold a 00h that does not end the line. */
#ifndef BASIC_PIECES_H
#define BASIC_PIECES_H

#include "drivers/basic/text/tokens.h"

typedef enum piece_kind { PIECE_CHARACTER, PIECE_NUMBER, PIECE_KEYWORD } piece_kind;

typedef struct piece {
    piece_kind kind;
    size_t size;    /* of a number that is cut short, more than there is */
    unsigned token; /* ELSE and ' come as one piece with what is stored before them */
} piece;

/* All zero is the start of a line. */
typedef struct piece_context {
    bool in_string, in_data, in_remark;
} piece_context;

static inline bool piece_in_text(const piece_context *context)
{
    return context->in_string || context->in_data || context->in_remark;
}

/* The piece at the start of at least one byte. */
piece piece_next(piece_context *context, const uint8_t *tokens, size_t size);

#endif
