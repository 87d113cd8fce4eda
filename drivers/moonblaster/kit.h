/* A sample kit (.MWK): tones for the sample RAM, and waves that spread them over the keys. */
#ifndef DRIVERS_MOONBLASTER_KIT_H
#define DRIVERS_MOONBLASTER_KIT_H

#include "drivers/moonblaster/file.h"
#include "drivers/moonblaster/port.h"

enum { MB_KIT_TONES = 64, MB_FIRST_KIT_TONE = 384, MB_KIT_SPLITS = 8 };

typedef struct mb_kit_wave {
    uint8_t flags; /* bit 0: it transposes */
    struct mb_kit_split {
        uint8_t limit, tone, base;
    } splits[MB_KIT_SPLITS];
} mb_kit_wave;

/* All zero is no kit. Its pointers are into the file. */
typedef struct mb_kit {
    mb_file file;
    unsigned wave_count;
    const mb_kit_wave *waves;
    const uint8_t *tone_flags;
    const uint8_t *records[MB_KIT_TONES]; /* each with its samples after it; NULL for no tone */
    uint32_t ram_size;                    /* in bytes */
} mb_kit;

/* `kit` starts as zeros, and is to be freed even after a failure. */
bool mb_kit_read(mb_kit *kit, input *source, msx_error *error);
void mb_kit_free(mb_kit *kit);

void mb_kit_upload(const mb_kit *kit, mb_port *port);

/* Where the tone's notes start in the list that mb_kit_pitch reads. */
unsigned mb_kit_scale(const mb_kit *kit, unsigned tone);
/* Wave registers 38h and 20h as one word. Past the end of the list, it is the last. */
uint16_t mb_kit_pitch(unsigned index);

#endif
