#include "input/lookalike.h"

#include "input/unicode.h"

static const char no_break_space[] = "a no-break space; type a plain space";
static const char wide_space[] = "a full-width space; type a plain space";
static const char other_space[] = "a typographic space; type a plain space";
static const char curly_quote[] = "a curly quote; type a straight one";
static const char dash[] = "a typographic dash; type a plain minus sign";
static const char invisible[] = "an invisible zero-width character; delete it";

static const char *in_unicode(uint32_t code)
{
    static const struct {
        uint32_t first, last;
        const char *words;
    } kinds[] = {
        {0x00A0, 0x00A0, no_break_space},
        {0x2000, 0x200A, other_space},
        {0x200B, 0x200F, invisible},
        {0x2010, 0x2015, dash},
        {0x2018, 0x201F, curly_quote},
        {0x202F, 0x202F, no_break_space},
        {0x2060, 0x2060, invisible},
        {0x2212, 0x2212, dash},
        {0x3000, 0x3000, wide_space},
        {0xFEFF, 0xFEFF, "a byte-order mark, as where two files were joined; delete it"},
        {0xFF01, 0xFF5E, "a full-width letter, digit or sign; type the plain one"},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (code >= kinds[i].first && code <= kinds[i].last)
            return kinds[i].words;
    return NULL;
}

/* Shift-JIS and Windows-1252. In the first, 91h to 94h also start kanji. */
static const char *in_legacy(const uint8_t *bytes, size_t size)
{
    if (size >= 2 && bytes[0] == 0x81 && bytes[1] == 0x40)
        return wide_space;
    if (size >= 2 && bytes[0] == 0x81 && bytes[1] >= 0x65 && bytes[1] <= 0x68)
        return curly_quote;
    if (bytes[0] >= 0x91 && bytes[0] <= 0x94)
        return "a byte that is a curly quote in Windows-1252; type a straight one";
    return bytes[0] == 0xA0 ? "a byte that is a no-break space in Latin-1; type a plain space"
                            : NULL;
}

const char *lookalike_at(const char *text, size_t size)
{
    unicode_character first = utf8_decode(text, size);
    return first.state == UNICODE_WHOLE ? in_unicode(first.code)
                                        : in_legacy((const uint8_t *)text, size);
}

const char *lookalike_in(const char *text, size_t size)
{
    const char *words = NULL;
    for (size_t at = 0; at < size && !words; at += utf8_decode(text + at, size - at).size)
        words = lookalike_at(text + at, size - at);
    return words;
}
