/* The XML list of cartridges and their known ROMs. docs/roms.md describes the format. */
#ifndef ROMS_MANIFEST_H
#define ROMS_MANIFEST_H

#include "msxbus/msx_plugin.h"

#ifdef __cplusplus
extern "C" {
#endif

#define MANIFEST_FILE "manifest.xml"

typedef struct manifest_rom {
    const char *key; /* as in the plugin's msx_rom_info */
    const char *title;
    const char *file; /* the name that it is stored under; never a path */
    uint32_t size, crc32;
    const char *sha1, *sha256; /* hexadecimal, in lower case */
    const char *stand_in;      /* the file name of a free image to use without it, or NULL */
} manifest_rom;

/* A ROM with no known image: each program brings its own. */
typedef struct manifest_memory {
    const char *key, *title;
    uint32_t max_size;
} manifest_memory;

typedef struct manifest_cartridge {
    const char *name, *title;
    const uint8_t *ports;
    size_t port_count;
    const uint32_t *sram_kib;
    size_t sram_count;
    uint32_t default_sram_kib;
    const manifest_rom *roms;
    size_t rom_count;
    const manifest_memory *memories;
    size_t memory_count;
} manifest_cartridge;

/* It owns all that the functions below return. */
typedef struct manifest manifest;

manifest *manifest_load(const char *path, msx_error *error);
/* NULL is allowed. */
void manifest_free(manifest *list);

/* These return NULL past the end, or for what is not listed. */
const manifest_cartridge *manifest_cartridge_at(const manifest *list, size_t index);
const manifest_rom *manifest_find_rom(const manifest *list, const char *cartridge, const char *key);

#ifdef __cplusplus
}
#endif

#endif
