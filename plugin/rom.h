/* A ROM that a plugin asked its host for. */
#ifndef PLUGIN_ROM_H
#define PLUGIN_ROM_H

#include "msxbus/msx_plugin.h"

typedef struct plugin_rom {
    const char *key;
    const uint8_t *data; /* NULL if the host gave none */
    size_t size;
    void (*played)(void *context, const char *key); /* NULL once it has been called */
    void *context;
    bool is_hashed; /* not until a state needs it */
    uint32_t crc;
} plugin_rom;

plugin_rom rom_from(const msx_config *config, const msx_rom_info *wanted);

/* Tells the host that the ROM was played, the first time only. */
void rom_was_played(plugin_rom *rom);

/* The CRC-32, as gzip and ROM lists have it; 0 without an image. */
uint32_t rom_crc(plugin_rom *rom);

/* Whether it is what a state was saved with. The error calls it `noun`. */
bool rom_is_as_saved(plugin_rom *rom, const char *noun, bool was_present, uint32_t saved_crc,
                     msx_error *error);

#endif
