/* Checking and reading what a host passes to create, for any plugin. */
#ifndef PLUGIN_CONFIG_H
#define PLUGIN_CONFIG_H

#include "msxbus/msx_plugin.h"

/* Formats the text, unless `error` is NULL, and returns false. */
bool config_fail(msx_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds to the end of the text, for a list of choices. */
void config_append_word(msx_error *error, const char *word);

/* Checks all that the description allows: the tick rate, streams, option keys and ROM sizes. */
bool config_check(const msx_plugin *plugin, const msx_config *config, msx_error *error);

/* The value that the host gave for the option, or its default. */
const char *config_option(const msx_config *config, const msx_option_info *option);

/* NULL if the host gave none. */
const msx_rom *config_rom(const msx_config *config, const char *key);

#endif
