/* Finds the accesses that would go wrong on a real cartridge. */
#ifndef MOONSOUND_CHECKER_H
#define MOONSOUND_CHECKER_H

#include "opl4/view.h"
#include "plugin/warning.h"

typedef enum warning_kind {
    LOCKED_WAVE,
    LOCKED_BANK_1,
    TOO_EARLY,
    STILL_LOADING,
    MEMORY_MODE_OFF,
    MEMORY_MODE_ON,
    ROM_WRITE,
    ACCESS_BEYOND_SRAM,
    TONE_BEYOND_SRAM,
    FM_NOT_WIRED,
    WAVE_NOT_WIRED,
    FM_RETRIGGER,
    WAVE_RETRIGGER,
    BAD_FORMAT,
    BAD_LOOP,
    BAD_STEP,
} warning_kind;

enum { FM_KEYS = OPL4_FM_VOICES + 5, MAX_STRAYS = 128 }; /* the channels, then the drums */

/* Neighbouring bytes without SRAM that a program has touched. They may be part of a size probe. */
typedef struct stray {
    uint32_t address, size;
    bool written, excused;
    uint64_t place;
    msx_ticks time;
} stray;

typedef struct checker {
    msx_watcher watcher; /* `warn` is NULL while nobody watches */
    bool asked_for_bank_1;
    /* The cycles until which something is too early. */
    uint64_t loading_until[WAVE_VOICES], wave_released_until[WAVE_VOICES],
        fm_released_until[FM_KEYS];
    stray strays[MAX_STRAYS];
    unsigned stray_count;
} checker;

/* These two make the access as well. */
void checker_write(msx_instance *self, uint64_t cycle, opl4_address address, uint8_t value);
uint8_t checker_read(msx_instance *self, uint64_t cycle, opl4_address address);

/* After a reset or a loaded state: judges what is open, and forgets the past. */
void checker_restart(msx_instance *self);

/* warnings.c */
void warn_about_stray(const msx_instance *self, const stray *bytes);

/* memory_checks.c */
void check_memory_access(msx_instance *self, opl4_view chip, bool writing);
void check_tone(const msx_instance *self, unsigned voice);
void check_step(const msx_instance *self, unsigned voice);
void judge_strays(msx_instance *self);

#endif
