/* A parse_ function returns where the next word starts, or NULL with an error. */
#include "drivers/trace/parser.h"

#include <string.h>

#include "drivers/trace/words.h"
#include "msxbus/recorder.h"
#include "util/error.h"

static const char *scan_any_hex(const char *at, unsigned max, unsigned *value)
{
    const char *start = at;
    if (*at == '$')
        at += 1;
    else if ((*at == '0' && is_letter(at[1], 'x')) || (*at == '&' && is_letter(at[1], 'h')))
        at += 2;
    const char *digits = at;
    for (*value = 0; hex_digit(*at) < 16 && *value <= max; at++)
        *value = *value * 16 + hex_digit(*at);
    if (at == digits || *value > max)
        return NULL;
    return digits == start && is_letter(*at, 'h') ? at + 1 : at;
}

/* Returns the end of the number, or NULL. Nearly every number is two bare digits. */
static inline const char *scan_hex(const char *at, unsigned max, unsigned *value)
{
    if (hex_digit(at[0]) < 16 && hex_digit(at[1]) < 16 && at[2] < '0') {
        *value = hex_digit(at[0]) * 16 + hex_digit(at[1]);
        return at + 2;
    }
    return scan_any_hex(at, max, value);
}

static inline const char *parse_port(const char *at, trace_step *step, msx_error *error)
{
    unsigned port;
    const char *end = scan_hex(at, UINT16_MAX, &port);
    if (!end || !ends_word(*end))
        return expected("a port in hexadecimal, such as C4", at, error);
    step->port = (uint16_t)port;
    step->index = 0;
    return skip_blanks(end);
}

static inline const char *parse_value(const char *at, trace_step *step, msx_error *error)
{
    unsigned value, mask = UINT8_MAX;
    bool check = step->kind == TRACE_CHECK_IN;
    const char *end = scan_hex(at, UINT8_MAX, &value);
    if (check && end && *end == '/')
        end = scan_hex(end + 1, UINT8_MAX, &mask);
    if (!end || !ends_word(*end))
        return expected(check ? "a byte or BYTE/MASK in hexadecimal, such as 20/E0"
                              : "a byte in hexadecimal, 00 to FF",
                        at, error);
    step->value = (uint8_t)value;
    step->mask = (uint8_t)mask;
    return skip_blanks(end);
}

static const char *parse_time(const char *at, duration *time, msx_error *error)
{
    const char *end = duration_parse_number(at, time);
    if (!end) {
        error_set(error, "the time has too many digits");
        return NULL;
    }
    const char *next = skip_blanks(end);
    if (end != at) {
        if (take_word(&next, "us"))
            time->unit = DURATION_MICROSECONDS;
        else if (take_word(&next, "ms"))
            time->unit = DURATION_MILLISECONDS;
        else if (take_word(&next, "s"))
            time->unit = DURATION_SECONDS;
        if (time->unit != DURATION_TICKS || (ends_word(*end) && time->fraction_digits == 0))
            return next;
    }
    return expected("a time: a whole number of ticks, or a number with us, ms or s", at, error);
}

static const char *parse_level(const char *at, trace_step *step, msx_error *error)
{
    if ((*at != '0' && *at != '1') || !ends_word(at[1]))
        return expected("a level of the interrupt line, 0 or 1", at, error);
    step->value = *at == '1';
    return skip_blanks(at + 1);
}

static const char *line_end(const trace_parser *parser, const char *at)
{
    return *at == '\n' ? at : memchr(at, '\n', (size_t)(parser->end - at));
}

/* Any command but out and in. */
static const char *parse_other_command(trace_parser *parser, const char *at, msx_error *error)
{
    static const struct {
        const char *name;
        trace_step_kind kind;
    } commands[] = {{"wait", TRACE_WAIT},   {"pace", TRACE_PACE},     {"irq", TRACE_CHECK_IRQ},
                    {"reset", TRACE_RESET}, {"device", TRACE_DEVICE}, {"option", TRACE_OPTION},
                    {"clock", TRACE_CLOCK}};
    trace_step *step = &parser->step;
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (!take_word(&at, commands[i].name))
            continue;
        step->kind = commands[i].kind;
        if (step->kind == TRACE_WAIT || step->kind == TRACE_PACE)
            return parse_time(at, &step->time, error);
        if (step->kind == TRACE_CHECK_IRQ)
            return parse_level(at, step, error);
        step->arguments = at;
        return step->kind == TRACE_RESET ? at : line_end(parser, at);
    }
    return expected("a command; use out, in, wait, pace, irq, reset, device, option or clock", at,
                    error);
}

static const char *parse_command(trace_parser *parser, const char *at, msx_error *error)
{
    trace_step *step = &parser->step;
    if (take_word(&at, "out")) {
        step->kind = TRACE_OUT;
    } else if (take_word(&at, "in")) {
        step->kind = TRACE_CHECK_IN;
    } else {
        at = parse_other_command(parser, at, error);
        return at ? expect_no_more(at, error) : NULL;
    }
    at = parse_port(at, step, error);
    if (at && step->kind == TRACE_CHECK_IN && ends_command(*at)) {
        step->kind = TRACE_IN;
        return at;
    }
    return at ? parse_value(at, step, error) : NULL;
}

static bool is_comment(const char *at, const char *comment)
{
    while (*comment && *at == *comment)
        at++, comment++;
    return !*comment && *skip_blanks(at) == '\n';
}

/* Moves to the first word of the next line that has one, or leaves `at` equal to `end`. */
static bool find_command(trace_parser *parser, msx_error *error)
{
    for (;;) {
        parser->line++;
        if (parser->at == parser->end) {
            size_t size;
            if (!text_next_lines(parser->text, &parser->at, &size, error))
                return false;
            parser->end = parser->at + size;
            if (size == 0)
                return true;
        }
        parser->at = skip_blanks(parser->at);
        if (!ends_command(*parser->at))
            return true;
        if (is_comment(parser->at,
                       parser->recreating ? MSXBUS_RECREATION_ENDS : MSXBUS_RECREATION_BEGINS))
            parser->recreating = !parser->recreating;
        parser->at = line_end(parser, parser->at) + 1;
    }
}

bool trace_parse_step(trace_parser *parser, msx_error *error)
{
    const char *at;
    if (parser->inside_line) {
        parser->step.index++;
        at = parse_value(parser->at, &parser->step, error);
    } else if (!find_command(parser, error)) {
        return false;
    } else if (parser->at == parser->end) {
        parser->step.kind = TRACE_END;
        return true;
    } else {
        at = parse_command(parser, parser->at, error);
    }
    if (!at)
        return false;
    parser->inside_line = !ends_command(*at);
    parser->at = parser->inside_line ? at : line_end(parser, at) + 1;
    return true;
}
