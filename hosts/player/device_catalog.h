/* Where a host gets its plugins and ROMs. The player never looks for them itself. */
#ifndef HOSTS_PLAYER_DEVICE_CATALOG_H
#define HOSTS_PLAYER_DEVICE_CATALOG_H

#include "msxbus/msx_plugin.h"
#include "util/short_text.h"

typedef struct rom_query {
    const char *device;
    const msx_rom_info *info;
    const char *name;    /* the value of the ROM's option, or NULL if none was given */
    const char *program; /* the program that gave that option; NULL if the user did */
} rom_query;

typedef struct found_rom {
    const uint8_t *bytes; /* NULL if there is none, which is no failure */
    size_t size;
    const char *name;  /* the option's value that finds it again, or NULL */
    short_text notice; /* for the user when a program plays from it; empty if all is well */
    void *handle;
} found_rom;

typedef struct device_catalog {
    const msx_plugin *(*open_plugin)(const char *name, void **handle, msx_error *error);
    void (*close_plugin)(void *handle);
    /* `rom` starts zeroed, and is closed even after a failure. */
    bool (*open_rom)(const rom_query *query, found_rom *rom, msx_error *error);
    void (*close_rom)(found_rom *rom);
} device_catalog;

#endif
