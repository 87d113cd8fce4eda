#include "hosts/player/cartridge_options.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/common/devices/plugins.h"
#include "util/error.h"

/* A crystal may be this many times slower or faster than the master clock. */
enum { CRYSTAL_RANGE = 16 };

bool option_list_add(option_list *list, const char *key, const char *value, msx_error *error)
{
    msx_option *items = realloc(list->items, (list->count + 1) * sizeof *items);
    if (!items)
        return error_set(error, "out of memory");
    list->items = items;
    msx_option *added = &items[list->count++];
    *added = (msx_option){strdup(key), strdup(value)};
    return (added->key && added->value) || error_set(error, "out of memory");
}

void option_list_free(option_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free((char *)list->items[i].key);
        free((char *)list->items[i].value);
    }
    free(list->items);
}

size_t request_winner(const cartridge_request *request, const char *key)
{
    for (size_t i = request->option_count; i-- > 0;)
        if (strcmp(request->options[i].key, key) == 0)
            return i;
    return request->option_count;
}

const char *request_value(const cartridge_request *request, const char *key, const char *fallback)
{
    size_t option = request_winner(request, key);
    return option < request->option_count ? request->options[option].value : fallback;
}

bool request_plugin_options(const cartridge_request *request, const msx_plugin *plugin,
                            option_list *list, msx_error *error)
{
    for (size_t i = 0; i < request->option_count; i++) {
        const char *key = request->options[i].key;
        if (request_winner(request, key) == i && !plugin_has_rom(plugin, key) &&
            strcmp(key, SETUP_CRYSTAL_OPTION) != 0 &&
            !option_list_add(list, key, request->options[i].value, error))
            return false;
    }
    return true;
}

uint32_t request_crystal(const cartridge_request *request, const msx_plugin *plugin,
                         msx_error *error)
{
    const char *text = request_value(request, SETUP_CRYSTAL_OPTION, NULL);
    if (!text)
        return plugin->master_clock;
    unsigned long long hertz = text[strspn(text, "0123456789")] ? 0 : strtoull(text, NULL, 10);
    unsigned long long least = plugin->master_clock / CRYSTAL_RANGE,
                       most = 1ULL * plugin->master_clock * CRYSTAL_RANGE;
    least = least ? least : 1;
    most = most < UINT32_MAX ? most : UINT32_MAX;
    if (hertz >= least && hertz <= most)
        return (uint32_t)hertz;
    error_set(error, "crystal takes a whole number of hertz, %llu to %llu, not '%s'", least, most,
              text);
    return 0;
}

static bool accepts(const msx_plugin *plugin, const msx_option *options, size_t count,
                    msx_error *error)
{
    const msx_config config = {.size = sizeof config,
                               .tick_rate = plugin->master_clock,
                               .options = options,
                               .option_count = count};
    msx_instance *instance = plugin->create(&config, error);
    plugin->destroy(instance);
    return instance != NULL;
}

/* The ABI does not say which option was refused, so they are tried one more at a time. */
const char *option_list_refused(const option_list *list, const msx_plugin *plugin, msx_error *error)
{
    if (!list->count || !accepts(plugin, NULL, 0, NULL) ||
        accepts(plugin, list->items, list->count, NULL))
        return NULL;
    size_t tried = 1;
    while (accepts(plugin, list->items, tried, error) && tried < list->count)
        tried++;
    return list->items[tried - 1].key;
}
