/* Accesses in words. */
#ifndef PLUGIN_OPN_EXPLAIN_H
#define PLUGIN_OPN_EXPLAIN_H

#include "opn/view.h"
#include "plugin/words.h"

/* The selected register. Unless `value` is NULL, it has just been written or read. */
typedef struct topic {
    words out;
    opn_view chip;
    const uint8_t *value;
} topic;

/* Begins with the voice that the register belongs to, numbered from 0. */
void topic_voice(topic *about, const char *kind, unsigned channel);

/* Names a register of a voice, or one that stands alone. Each returns whether there is a value,
 * which the caller then puts into words. */
bool topic_field(topic *about, const char *name);
bool topic_setting(topic *about, const char *name);

/* " 1 3 6" for a set with these in bits 0, 2 and 5, or " none". */
void say_members(words *out, unsigned set);

/* "adpcma 1 3, adpcmb 1" or "none". */
void say_end_flags(words *out, uint8_t flags);

/* Of a register with LEFT and RIGHT. */
const char *selected_sides(const topic *about);

/* These return false, and say nothing, if the register is not theirs. */
bool explain_fm(topic *about);
bool explain_ssg_or_adpcm(topic *about);

#endif
