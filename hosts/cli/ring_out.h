/* Lets the notes die away after a program's end. */
#ifndef HOSTS_CLI_RING_OUT_H
#define HOSTS_CLI_RING_OUT_H

#include "msxbus/msxbus.h"

/* Starts zeroed. */
typedef struct ring_out {
    bool listening, heard;
} ring_out;

/* The bus's sink passes all of its frames to this. */
void ring_out_listen(ring_out *ear, const int16_t *frames, size_t count);

/* Advances the bus until silence, until it stops, or for 3 s. */
void ring_out_run(ring_out *ear, msxbus *bus);

#endif
