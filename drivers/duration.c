#include "drivers/duration.h"

#define MAX_FRACTION_DIGITS 19

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

const char *duration_parse_number(const char *text, duration *number)
{
    const char *at = text;
    uint64_t whole = 0;
    for (; is_digit(*at); at++)
        if (__builtin_mul_overflow(whole, 10, &whole) ||
            __builtin_add_overflow(whole, *at - '0', &whole))
            return NULL;
    *number = (duration){.whole = whole, .unit = DURATION_TICKS};
    if (*at != '.' || !is_digit(at[1]))
        return at;
    for (at++; is_digit(*at); at++) {
        if (number->fraction_digits < MAX_FRACTION_DIGITS) {
            number->fraction = number->fraction * 10 + (uint64_t)(*at - '0');
            number->fraction_digits++;
        } else if (*at != '0') {
            return NULL;
        }
    }
    return at;
}

/* Long multiplication by the rate, from the last digit up, keeping only the carry. */
static uint64_t carry_through(uint64_t carry, uint64_t *digits, unsigned count, uint64_t rate)
{
    for (; count > 0; count--, *digits /= 10)
        carry = (*digits % 10 * rate + carry) / 10;
    return carry;
}

bool duration_to_ticks(const duration *time, uint64_t tick_rate, msx_ticks *ticks)
{
    uint64_t whole = time->whole, fraction = time->fraction;
    if (time->unit == DURATION_TICKS) {
        *ticks = whole;
        return true;
    }
    uint64_t carry = carry_through(0, &fraction, time->fraction_digits, tick_rate);
    carry = carry_through(carry, &whole, (unsigned)time->unit, tick_rate);
    return !__builtin_mul_overflow(whole, tick_rate, ticks) &&
           !__builtin_add_overflow(*ticks, carry, ticks);
}
