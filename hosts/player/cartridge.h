/* One device on a bus: its plugin, its options and its ROMs. */
#ifndef HOSTS_PLAYER_CARTRIDGE_H
#define HOSTS_PLAYER_CARTRIDGE_H

#include "drivers/setup.h"
#include "hosts/player/device_catalog.h"
#include "msxbus/recorder.h"

typedef struct cartridge_request {
    const char *device; /* "moonsound" */
    /* The later of two wins. A key may also be a ROM's, or SETUP_CRYSTAL_OPTION. */
    const msx_option *options;
    size_t option_count;
    const device_catalog *catalog;
    const bool *by_program; /* NULL, or for each option whether `program` gave it */
    const char *program;
    const char *stream;      /* NULL for no sound */
    bool stream_is_optional; /* a device that lacks it makes no sound */
    msxbus_sink sink;
    void *sink_context;
    /* Takes one line for the user, such as that a program plays from a ROM that was not found. */
    void (*notice)(void *context, const char *text);
    void *notice_context;
    bool holds_advice; /* advice does not go to `notice`, but waits in the cartridge */
    const setup_patch *patches;
    size_t patch_count;
} cartridge_request;

typedef struct cartridge_rom {
    const msx_rom_info *info;
    found_rom found;
    uint8_t *patched; /* a copy with the program's own data laid over it, or NULL */
    size_t patched_size;
    setup_patch *patches; /* their bytes are in `patched` */
    size_t patch_count;
    bool noticed;
} cartridge_rom;

/* It owns its keys and values. */
typedef struct option_list {
    msx_option *items;
    size_t count;
} option_list;

/* Others only read it. */
typedef struct cartridge {
    const msx_plugin *plugin;
    msxbus_device *device;
    msx_instance *instance;
    uint32_t clock;           /* in Hz: the plugin's master clock, or the option's crystal */
    cartridge_rom *roms;      /* one for each ROM that the plugin wants */
    short_text advice;        /* the plugin's latest, as a line for the user; or empty */
    short_text advised_value; /* of the option in that advice */

    const device_catalog *catalog;
    void *plugin_handle;
    msx_rom *images; /* for the plugin: the ROMs that have bytes */
    size_t image_count;
    option_list options, recorded;
    void (*notice)(void *context, const char *text);
    void *notice_context;
    bool holds_advice;
} cartridge;

/* The request need not outlive the call. On failure `bad_option`, unless NULL, gets the index of
 * the option at fault, or option_count if none is. */
cartridge *cartridge_insert(msxbus *bus, const cartridge_request *request, size_t *bad_option,
                            msx_error *error);

/* Call it after msxbus_destroy. NULL is allowed. */
void cartridge_free(cartridge *self);

/* Puts a fresh device with the same options, crystal and ROMs on another bus. Destroy that bus
 * before cartridge_free. */
msxbus_device *cartridge_attach_twin(const cartridge *self, msxbus *bus, const char *stream,
                                     msxbus_sink sink, void *sink_context, msx_error *error);

/* The options in effect and the ROMs' names, for a recording. `kernels` is left out, since it never
 * changes a sample, and so is an option that is at its default of "off". */
msxbus_recorded_device cartridge_recorded(const cartridge *self);
/* The value of one of those, or else `fallback`. */
const char *cartridge_option(const cartridge *self, const char *key, const char *fallback);

/* NULL if the plugin has no such ROM, or no such extension. */
const cartridge_rom *cartridge_find_rom(const cartridge *self, const char *key);
const void *cartridge_extension(const cartridge *self, const char *name);
const msx_port *cartridge_ports(const cartridge *self, size_t *count);

bool plugin_has_rom(const msx_plugin *plugin, const char *key);
/* Whether the key is one of its options or ROMs, or SETUP_CRYSTAL_OPTION. */
bool plugin_takes(const msx_plugin *plugin, const char *key);

#endif
