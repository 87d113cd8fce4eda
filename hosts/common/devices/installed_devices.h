/* A device's plugin by name, and the options that it takes. */
#ifndef HOSTS_COMMON_DEVICES_INSTALLED_DEVICES_H
#define HOSTS_COMMON_DEVICES_INSTALLED_DEVICES_H

#include "msxbus/msxbus.h"
#include "roms-manifest/image.h"

/* Close it with msxbus_module_close. */
msxbus_module *plugin_open(const char *name, msx_error *error);

/* The index of the ROM, or rom_count. */
size_t plugin_rom_index(const msx_plugin *plugin, const char *key);
bool plugin_has_rom(const msx_plugin *plugin, const char *key);

/* False for NULL. */
bool plugin_has_stream(const msx_plugin *plugin, const char *name);

/* Whether the key is one of its options or ROMs, or SETUP_CRYSTAL_OPTION. */
bool plugin_takes(const msx_plugin *plugin, const char *key);

/* Free it with manifest_free. */
manifest *known_roms_load(msx_error *error);

/* Finds the ROM's free stand-in: the user's own, or else the installed one. */
bool known_roms_stand_in(rom_image *image, const manifest_rom *rom);

#endif
