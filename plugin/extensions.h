/* The extensions that each of our plugins defines, and what they have in common. */
#ifndef PLUGIN_EXTENSIONS_H
#define PLUGIN_EXTENSIONS_H

#include "msxbus/msx_plugin.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

extern const msx_state_extension plugin_states;
extern const msx_mixer_extension plugin_mixer;
extern const msx_voices_extension plugin_voices;
extern const msx_registers_extension plugin_registers;
extern const msx_warnings_extension plugin_warnings, plugin_remarks;
extern const msx_advice_extension *const plugin_advice; /* or NULL */
extern const msx_tones_extension *const plugin_tones;   /* or NULL */
extern const msx_explain_at_speed_extension plugin_explanations;
extern const msx_irq_advice_extension plugin_irq_advice;

const void *plugin_extension(const char *name);

/* Sources that were copied into another build have no configure to tell them. */
#ifdef PACKAGE_VERSION
#define PLUGIN_VERSION PACKAGE_VERSION
#else
#define PLUGIN_VERSION "unknown"
#endif

/* The members of msx_plugin that are the same for all. */
#define PLUGIN_DESCRIPTION                                                                         \
    .size = sizeof(msx_plugin), .abi_major = MSX_ABI_MAJOR, .abi_minor = MSX_ABI_MINOR,            \
    .version = PLUGIN_VERSION, .extension = plugin_extension

/* Where `recreate` sends a chip's writes. */
typedef struct port_writer {
    void (*write)(void *context, uint8_t port, uint8_t value);
    void *context;
    const msx_port *ports;
} port_writer;

#endif
