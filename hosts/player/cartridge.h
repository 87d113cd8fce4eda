/* Puts a cartridge on a bus by name: finds its plugin, its ROMs and its manifest entry. */
#ifndef HOSTS_PLAYER_CARTRIDGE_H
#define HOSTS_PLAYER_CARTRIDGE_H

#include "drivers/setup.h"
#include "msxbus/msxbus.h"
#include "msxbus/recorder.h"

typedef struct cartridge cartridge;

typedef struct cartridge_request {
    const char *device; /* "moonsound" */
    /* The plugin's options; the later of two wins. One whose key names a ROM gives the path of its
     * file, plain or gzipped. Other ROMs are searched for. SETUP_CRYSTAL_OPTION is taken too. */
    const msx_option *options;
    size_t option_count;
    /* NULL, or whether each is the program's own and not the user's. A stand-in that a program
     * names gives way to the known ROM, so that a recording made without that ROM gets it where it
     * is installed. */
    const bool *by_program;
    const char *program_path; /* NULL, or what the files that it names are relative to */
    const char *stream;       /* NULL for no sound */
    bool stream_is_optional;  /* a device that lacks it makes no sound */
    msxbus_sink sink;
    void *sink_context;
    /* Takes one line for the user, such as that a program plays from a ROM that was not found. */
    void (*notice)(void *context, const char *text);
    void *notice_context;
    const setup_patch *patches;
    size_t patch_count;
} cartridge_request;

/* The request need not outlive the call. On failure `bad_option`, unless NULL, gets the index of
 * the option at fault, or option_count if none is. */
cartridge *cartridge_insert(msxbus *bus, const cartridge_request *request, size_t *bad_option,
                            msx_error *error);

msxbus_device *cartridge_device(const cartridge *inserted);

/* Its crystal in Hz: the plugin's master clock, unless the option gave another. */
uint32_t cartridge_clock(const cartridge *inserted);

/* Visits the bytes of a ROM that another machine would not find for itself: all of a given image
 * other than the known ROM and its stand-in, or else the patches alone. It may hash the image. */
typedef void (*rom_part_visitor)(void *context, const setup_patch *part, size_t rom_size);
void cartridge_own_rom(const cartridge *inserted, const char *key, rom_part_visitor visit,
                       void *context);
bool cartridge_is_patched(const cartridge *inserted);
bool cartridge_rom_is_replaced_by(const cartridge *inserted, const char *output);

/* Puts a fresh device with the same options, crystal and ROMs on another bus, which must be
 * destroyed before cartridge_free. */
msxbus_device *cartridge_attach_twin(const cartridge *inserted, msxbus *bus, const char *stream,
                                     msxbus_sink sink, void *sink_context, msx_error *error);

/* For the recorder: the options in effect, less `kernels`, which never changes a sample, and the
 * absolute paths of the ROM files in use. Valid until cartridge_free. */
msxbus_recorded_device cartridge_recorded(const cartridge *inserted);

/* The value of one of those, or else `fallback`. */
const char *cartridge_option(const cartridge *inserted, const char *key, const char *fallback);

/* Unloads the plugin and the ROMs, so call it after msxbus_destroy. NULL is allowed. */
void cartridge_free(cartridge *inserted);

#endif
