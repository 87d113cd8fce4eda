/* One tone on its way from the SoundFont to the ROM. */
#ifndef ROMS_FREE_SAMPLE_H
#define ROMS_FREE_SAMPLE_H

#include "roms-manifest/free/signal.h"
#include "roms-manifest/free/soundfont.h"
#include "roms-manifest/free/timbres.h"
#include "roms-manifest/free/tones.h"

enum {
    SOURCE_ROOM = 12 * FULL_RATE,
    SAMPLE_ROOM = 0x10000,
    SILENT_LOOP = 32, /* longer than any usual step, which would leave it */
};

typedef enum ending {
    DIES_AWAY,
    REPEATS,
    /* A loop rebuilt from the partials, which cannot beat. */
    PARTIALS_LOOP,
    /* A long loop blended into itself, for ensembles and noises, which live by their movement. */
    BLENDED_LOOP,
} ending;

typedef struct sample {
    const tone_facts *tone;
    ending ending;
    size_t length, loop; /* both even; the loop runs from `loop` to the end */
    /* It goes on for a while after `length`, until the loop is made. */
    float data[SAMPLE_ROOM];
    float source[SOURCE_ROOM];
} sample;

/* Chooses the ending and the loop. */
void sample_plan(sample *made, const tone_facts *tone, size_t length);

/* Plays the tone's stand-in, and brings it to the tone's rate and pitch. The error is a phrase. */
bool sample_record(sample *made, soundfont *font, msx_error *error);

void sample_make_loop(sample *made);

/* Evens out the level of a long loop in `data`, which is the sample after an equaliser. */
void sample_even_loop(sample *made, float *data);

/* Room for sample_fit. */
typedef struct fitter fitter;
fitter *fitter_create(msx_error *error);
void fitter_free(fitter *self);

/* Shapes the finished sample towards the figures in timbres.h. */
void sample_fit(sample *made, fitter *self);

/* The frequency of which all its partials are multiples. */
double sample_fundamental(const tone_facts *tone);

#endif
