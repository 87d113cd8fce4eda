/* The reference traces of the rig's plugin, read for it to play. */
#ifndef TESTS_VECTOR_H
#define TESTS_VECTOR_H

#include "tests/plugin/rig.h"

typedef struct {
    char name[64], sram[8];
    traffic_event *events;
    rig_program program;
    rig_setup setup;
} vector;

const char *vector_folder(void);

/* Calls `visit` for each, with the rig's device as the trace wants it. */
void vector_each(void (*visit)(const vector *trace));

/* A file in the folder, or at an absolute path, which may be gzipped. The caller frees `data`. */
msx_rom vector_read_file(const char *name);
void vector_free_roms(const rig_setup *setup);

#endif
