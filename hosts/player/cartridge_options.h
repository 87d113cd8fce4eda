/* The options of one cartridge: which hold, and which is at fault. For cartridge.c alone. */
#ifndef HOSTS_PLAYER_CARTRIDGE_OPTIONS_H
#define HOSTS_PLAYER_CARTRIDGE_OPTIONS_H

#include "hosts/player/cartridge.h"

/* It owns its keys and values, and starts as all zeros. */
typedef struct option_list {
    msx_option *items;
    size_t count;
} option_list;

bool option_list_add(option_list *list, const char *key, const char *value, msx_error *error);
void option_list_free(option_list *list);

/* The index of the option that wins for this key, or option_count. */
size_t request_winner(const cartridge_request *request, const char *key);

/* That option's value, or else `fallback`. */
const char *request_value(const cartridge_request *request, const char *key, const char *fallback);

/* Adds the winners that are for the plugin itself: not its ROMs or its crystal. */
bool request_plugin_options(const cartridge_request *request, const msx_plugin *plugin,
                            option_list *list, msx_error *error);

/* In Hz, or 0 if the option is bad. */
uint32_t request_crystal(const cartridge_request *request, const msx_plugin *plugin,
                         msx_error *error);

/* The key of the first option that the plugin refuses, with the reason in `error`. NULL, with
 * `error` as it was, if no option is to blame. */
const char *option_list_refused(const option_list *list, const msx_plugin *plugin,
                                msx_error *error);

#endif
