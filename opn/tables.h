/* The mix's three rate converters. tools/make-tables.py writes them. */
#ifndef OPN_TABLES_H
#define OPN_TABLES_H

#include "dsp/converter.h"

/* From the SSG's 250,000 frames a second to the FM part's 55,556. */
extern const dsp_converter opn_ssg_converter;

/* From there to 45,000, and on to 44,100. A single stage would need 3,969 rows of taps. */
extern const dsp_converter opn_first_converter, opn_second_converter;

enum { OPN_MIDDLE_FRAMES = 9, OPN_MIDDLE_CYCLES = 1600 };

#endif
