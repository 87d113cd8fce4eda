/* Accesses in words. */
#ifndef MOONSOUND_EXPLAIN_H
#define MOONSOUND_EXPLAIN_H

#include "opl4/view.h"
#include "plugin/words.h"

/* "fm 3" or "snare", for one of the FM_KEYS. */
const char *fm_key_name(unsigned key);

/* What a register is for, or with `value` what it now says. */
void explain_fm(words *out, opl4_view chip, const uint8_t *value);
void explain_wave(words *out, opl4_view chip, const uint8_t *value);

#endif
