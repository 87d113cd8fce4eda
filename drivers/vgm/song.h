/* A log that has been read and checked, with its chips. */
#ifndef DRIVERS_VGM_SONG_H
#define DRIVERS_VGM_SONG_H

#include "drivers/driver.h"
#include "drivers/vgm/chip.h"
#include "drivers/vgm/pcm_bank.h"
#include "drivers/vgm/tags.h"

enum { VGM_SAMPLE_TICKS = VGM_TICK_RATE / VGM_SAMPLE_RATE };

typedef struct vgm_song {
    vgm_file file;
    vgm_header header;
    song_tags tags;
    char *tag_text;
    vgm_chip *chips[MSXBUS_MAX_DEVICES]; /* in the bus's order */
    size_t chip_count;
    vgm_chip *addressed[VGM_KINDS][VGM_CHIPS_PER_KIND]; /* NULL where the header declares none */
    vgm_pcm pcm;

    size_t end; /* the offset after the last command to play */
    uint64_t samples;
    uint64_t loop_samples; /* 0 if there is no loop that can be played */
} vgm_song;

/* `song` starts as zeros, and is to be freed even after a failure. The host gets the notices. */
bool vgm_song_read(vgm_song *song, input *source, const driver_host *host, msx_error *error);
void vgm_song_free(vgm_song *song);

/* The chip that a command is for, or NULL. */
static inline vgm_chip *vgm_song_chip(const vgm_song *song, const vgm_command *command)
{
    return command->kind < VGM_KINDS ? song->addressed[command->kind][command->chip] : NULL;
}

#endif
