/* Checking and reading what a host passes to create, for any plugin. */
#ifndef PLUGIN_CONFIG_H
#define PLUGIN_CONFIG_H

#include "msxbus/msx_plugin.h"

/* Checks all that the description allows: the tick rate, streams, option keys and ROM sizes. */
bool config_check(const msx_plugin *plugin, const msx_config *config, msx_error *error);

/* The value that the host gave for the option, or its default. */
const char *config_option(const msx_config *config, const msx_option_info *option);

#define CONFIG_KERNELS_OPTION                                                                      \
    {                                                                                              \
        "kernels", "best", "the instruction set to use; it changes no sample"                      \
    }

/* Checks that option's value against the sets that `runnable` names, with NULL after the last. */
bool config_check_kernels(const char *name, const char *(*runnable)(size_t index),
                          msx_error *error);

#endif
