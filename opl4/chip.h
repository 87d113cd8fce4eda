/* The whole chip's state. */
#ifndef OPL4_CHIP_H
#define OPL4_CHIP_H

#include "opl4/sound.h"
#include "opl4/timers.h"

/* The first status read after NEW2 is first set has the LD bit set, which identifies an OPL4. */
typedef enum opl4_first_status {
    FIRST_STATUS_AHEAD,
    FIRST_STATUS_DUE,
    FIRST_STATUS_GIVEN
} opl4_first_status;

/* What the CPU's side holds besides the registers. */
typedef struct opl4_interface {
    uint64_t busy_until, loading_until;
    uint32_t memory_address;
    uint16_t fm_selected;
    uint8_t wave_selected;
    uint8_t first_status; /* an opl4_first_status */
} opl4_interface;

struct opl4 {
    opl4_interface cpu;
    opl4_timers timers;
    opl4_description description;
    void *allocation;
    opl4_sound sound;
    stereo_frame waiting[][QUEUE_FRAMES]; /* for each open stream */
};

/* Points the wave part at the pages of the memory type in register 02h. */
static inline void opl4_select_memory(opl4 *chip)
{
    opl4_wave *wave = &chip->sound.wave;
    wave->source.memory = chip->description.memory[wave_memory_type(&wave->registers)];
}

#endif
