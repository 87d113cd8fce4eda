/* What the parts of the MoonSound plugin share. */
#ifndef MOONSOUND_INSTANCE_H
#define MOONSOUND_INSTANCE_H

#include "opl4/view.h"
#include "plugin/extensions.h"
#include "plugin/mixer.h"
#include "plugin/rom.h"
#include "plugin/timebase.h"
#include "plugin/warning.h"

/* The two wave ports come first. */
enum { MOONSOUND_PORTS = 6, FIRST_FM_PORT = 2 };

enum { FM_KEYS = OPL4_FM_VOICES + 5 }; /* the channels, then the drums */
enum { TONE_HEADER_SIZE = 12, MAX_MISSING_RANGES = 128 };
enum { LONGEST_PROBE = 256 }; /* more bytes in a row are an upload */

/* Neighbouring bytes without SRAM that a program has touched. They may be part of a size probe. */
typedef struct missing_range {
    uint32_t address, size;
    bool written, excused;
    uint64_t place;
    msx_ticks time;
} missing_range;

typedef struct checker {
    msx_watcher watcher; /* `warn` is NULL while nobody watches */
    bool remarks;
    bool asked_for_bank_1;
    uint64_t selection_busy_until; /* BUSY's end, after the last choice of a wave register */
    /* The cycles until which something is too early. */
    uint64_t loading_until[WAVE_VOICES], wave_released_until[WAVE_VOICES],
        fm_released_until[FM_KEYS];
    missing_range missing[MAX_MISSING_RANGES];
    unsigned missing_count;
} checker;

typedef struct sram_advisor {
    msx_advisor advise; /* NULL while nobody asks */
    void *context;
    uint32_t run_end, run_size; /* the bytes that were last written in a row */
    uint32_t uploaded_end;      /* of the highest upload */
    unsigned advised_kib;
} sram_advisor;

struct msx_instance {
    timebase time;
    opl4 *chip;
    msx_port ports[MOONSOUND_PORTS];
    mixer_feed *feed; /* or NULL */
    checker checker;
    sram_advisor advisor;

    plugin_rom rom;
    bool has_free_rom;
    size_t sram_size;
    uint8_t sram[];
};

static inline bool moonsound_decode(const msx_instance *self, uint8_t port, opl4_address *address)
{
    bool fm = (port & ~3) == self->ports[FIRST_FM_PORT].number;
    *address = (opl4_address)(fm ? port & 3 : OPL4_WAVE_SELECT + (port & 1));
    return fm || (port & ~1) == self->ports[0].number;
}

/* These two check an access, and then make it. */
void checker_write(msx_instance *self, uint64_t cycle, opl4_address address, uint8_t value);
uint8_t checker_read(msx_instance *self, uint64_t cycle, opl4_address address);

/* After a reset or a loaded state: reports the missing ranges, and forgets the past. */
void checker_restart(msx_instance *self);

/* While somebody asks for advice: before a write to the wave data port, and when a tone starts. */
void advice_note_upload(msx_instance *self);
void advice_note_tone(msx_instance *self, uint32_t header);

/* "fm 3" or "snare", for one of the FM_KEYS. */
const char *fm_key_name(unsigned key);

#endif
