#include "drivers/basic/text/pieces.h"

static piece code_piece(const uint8_t *tokens, size_t size)
{
    unsigned first = tokens[0];
    unsigned second = size > 1 ? tokens[1] : 0;
    if (first == ':' && second == TOKEN_ELSE)
        return (piece){PIECE_KEYWORD, 2, TOKEN_ELSE};
    if (first == ':' && second == TOKEN_REM && size > 2 && tokens[2] == TOKEN_APOSTROPHE)
        return (piece){PIECE_KEYWORD, 3, TOKEN_APOSTROPHE};
    if (first == TOKEN_FUNCTION_PREFIX && second != 0)
        return (piece){PIECE_KEYWORD, 2, first << 8 | second};
    size_t number_size = token_number_size(tokens[0]);
    if (number_size > 0)
        return (piece){PIECE_NUMBER, number_size, first};
    return (piece){first < 0x80 ? PIECE_CHARACTER : PIECE_KEYWORD, 1, first};
}

piece piece_next(piece_context *context, const uint8_t *tokens, size_t size)
{
    if (tokens[0] == ':' && !context->in_string)
        context->in_data = false;
    piece next = {PIECE_CHARACTER, 1, tokens[0]};
    if (!piece_in_text(context))
        next = code_piece(tokens, size);
    context->in_string ^= next.token == '"';
    if (next.kind == PIECE_KEYWORD) {
        context->in_data = next.token == TOKEN_DATA;
        context->in_remark = next.token == TOKEN_REM || next.token == TOKEN_APOSTROPHE;
    }
    return next;
}
