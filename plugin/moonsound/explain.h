/* Accesses in words. */
#ifndef MOONSOUND_EXPLAIN_H
#define MOONSOUND_EXPLAIN_H

#include "opl4/view.h"

/* Text that is cut where its room ends. */
typedef struct words {
    char *text;
    size_t size;
} words;

void say(words *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* "fm 3" or "snare", for one of the FM_KEYS. */
const char *fm_key_name(unsigned key);

/* What a register is for, or with `value` what it now says. */
void explain_fm(words *out, opl4_view chip, const uint8_t *value);
void explain_wave(words *out, opl4_view chip, const uint8_t *value);

#endif
