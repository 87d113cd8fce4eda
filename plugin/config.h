/* Checking and reading what a host passes to create, for any plugin. */
#ifndef PLUGIN_CONFIG_H
#define PLUGIN_CONFIG_H

#include "msxbus/msx_plugin.h"

/* Checks all that the description allows: the tick rate, streams, option keys and ROM sizes. */
bool config_check(const msx_plugin *plugin, const msx_config *config, msx_error *error);

/* 0 if the host gave none, or is older than that member. */
uint32_t config_mixer_rate(const msx_config *config);

/* The value that the host gave for the option, or its default. */
const char *config_option(const msx_config *config, const msx_option_info *option);

/* Reads "on" or "off", in any case. */
bool config_switch(const msx_config *config, const msx_option_info *option, bool *is_on,
                   msx_error *error);

/* Whether a value is `word`, which is all lower-case letters. The host's locale has no say. */
bool config_is_word(const char *value, const char *word);

enum { CONFIG_FULL_LEVEL = 256 };

/* `parts` names the chip's main part, and then its other one. */
#define CONFIG_BALANCE_OPTION(parts)                                                               \
    {                                                                                              \
        "balance", "off", "the levels of " parts " in the mix, each up to 256, as in 256,64"       \
    }

/* Reads that option's value. */
bool config_parse_balance(const char *text, unsigned levels[2], msx_error *error);

#define CONFIG_KERNELS_OPTION                                                                      \
    {                                                                                              \
        "kernels", "best", "the instruction set to use; it changes no sample"                      \
    }

/* Checks that option's value against the sets that `runnable` names, with NULL after the last. */
bool config_check_kernels(const char *name, const char *(*runnable)(size_t index),
                          msx_error *error);

#endif
