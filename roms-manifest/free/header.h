/* A tone's header in the ROM. */
#ifndef ROMS_FREE_HEADER_H
#define ROMS_FREE_HEADER_H

#include <stdint.h>

#include "roms-manifest/free/tones.h"

enum { HEADER_SIZE = 12, HEADER_COUNT = 384 };

/* Where 12-bit samples are. */
typedef struct placement {
    size_t address, length, loop;
} placement;

/* With `tone` NULL, the header is of one that never sounds. */
void header_write(uint8_t header[HEADER_SIZE], const tone_facts *tone, placement place);

#endif
