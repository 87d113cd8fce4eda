/* Writes a bus's traffic as a VGM log. */
#ifndef HOSTS_COMMON_VGM_VGM_RECORDER_H
#define HOSTS_COMMON_VGM_VGM_RECORDER_H

#include <stdio.h>

#include "hosts/player/cartridge_set.h"

typedef struct vgm_recorder vgm_recorder;

/* Whether a file's name ends in .vgm or .vgz, in any letter case. */
bool vgm_recorder_wanted(const char *path);

/* What goes with the sound. All zero is nothing. */
typedef struct vgm_labels {
    const bus_setup *setup; /* for its tags, loop and gains; it outlasts the recorder */
    int volume;             /* as in a bus_setup */
} vgm_labels;

/* The caller owns `file`, which gets the log at the end: gzipped, if its `path` ends in .vgz. */
vgm_recorder *vgm_recorder_start(const char *path, FILE *file, vgm_labels labels, msx_error *error);

/* Follows a bus from its present tick on, beginning with what its cartridges hold. Fails if VGM has
 * no place for them. After vgm_recorder_detach the log can go on with the same or another bus. */
bool vgm_recorder_attach(vgm_recorder *recorder, const cartridge_set *devices, msx_error *error);
void vgm_recorder_detach(vgm_recorder *recorder);

/* Whether no time has passed in it. Ask while it is detached. */
bool vgm_recorder_is_empty(const vgm_recorder *recorder);

/* Whether a write has failed already. vgm_recorder_finish says why. */
bool vgm_recorder_has_failed(const vgm_recorder *recorder);

/* Detaches, and writes the log. After it, the recorder can only be freed. */
bool vgm_recorder_finish(vgm_recorder *recorder, msx_error *error);

/* Detaches too. NULL is allowed. */
void vgm_recorder_free(vgm_recorder *recorder);

#endif
