#include "hosts/player/cartridge.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hosts/common/devices/installed_devices.h"
#include "hosts/common/files/output_file.h"
#include "hosts/player/cartridge_roms.h"
#include "roms-manifest/search.h"
#include "util/error.h"

/* --- Options */

/* It owns its keys and values, and starts as all zeros. */
typedef struct option_list {
    msx_option *items;
    size_t count;
} option_list;

/* A crystal may be this many times slower or faster than the master clock. */
enum { CRYSTAL_RANGE = 16 };

static bool option_list_add(option_list *list, const char *key, const char *value, msx_error *error)
{
    msx_option *items = realloc(list->items, (list->count + 1) * sizeof *items);
    if (!items)
        return error_set(error, "out of memory");
    list->items = items;
    msx_option *added = &items[list->count++];
    *added = (msx_option){strdup(key), strdup(value)};
    return (added->key && added->value) || error_set(error, "out of memory");
}

static void option_list_free(option_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free((char *)list->items[i].key);
        free((char *)list->items[i].value);
    }
    free(list->items);
}

/* The index of the option that wins for this key, or option_count. */
static size_t request_winner(const cartridge_request *request, const char *key)
{
    for (size_t i = request->option_count; i-- > 0;)
        if (strcmp(request->options[i].key, key) == 0)
            return i;
    return request->option_count;
}

/* That option's value, or else `fallback`. */
static const char *request_value(const cartridge_request *request, const char *key,
                                 const char *fallback)
{
    size_t option = request_winner(request, key);
    return option < request->option_count ? request->options[option].value : fallback;
}

/* Adds the winners that are for the plugin itself: not its ROMs or its crystal. */
static bool request_plugin_options(const cartridge_request *request, const msx_plugin *plugin,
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

/* In Hz, or 0 if the option is bad. */
static uint32_t request_crystal(const cartridge_request *request, const msx_plugin *plugin,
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
/* The key of the first option that the plugin refuses, with the reason in `error`. NULL, with
 * `error` as it was, if no option is to blame. */
static const char *option_list_refused(const option_list *list, const msx_plugin *plugin,
                                       msx_error *error)
{
    if (!list->count || !accepts(plugin, NULL, 0, NULL) ||
        accepts(plugin, list->items, list->count, NULL))
        return NULL;
    size_t tried = 1;
    while (accepts(plugin, list->items, tried, error) && tried < list->count)
        tried++;
    return list->items[tried - 1].key;
}

/* --- The cartridge */

struct cartridge {
    msxbus_module *module;
    const msx_plugin *plugin;
    msxbus_device *device;
    manifest *known_roms; /* read only if a ROM is searched for */
    rom_slot *slots;      /* one for each ROM that the plugin wants */
    msx_rom *roms;        /* those that were found */
    size_t rom_count;
    uint32_t clock;
    option_list options, recorded;
    void (*notice)(void *context, const char *text);
    void *notice_context;
};

static void notice_rom(void *context, const char *key)
{
    cartridge *self = context;
    size_t index = plugin_rom_index(self->plugin, key);
    if (index == self->plugin->rom_count || !self->notice)
        return;
    rom_slot *slot = &self->slots[index];
    msx_error line;
    if (!slot->noticed && rom_slot_notice(slot, &line)) {
        if (!slot->known)
            error_append(&line, ", as in --option %s=FILE", key);
        self->notice(self->notice_context, line.text);
    }
    slot->noticed = true;
}

static bool load_plugin(cartridge *self, const char *name, msx_error *error)
{
    self->module = plugin_open(name, error);
    if (!self->module)
        return false;
    self->plugin = msxbus_module_plugin(self->module);
    size_t roms = self->plugin->rom_count;
    self->slots = allocate_zeroed(roms * sizeof(rom_slot), error);
    self->roms = allocate_zeroed(roms * sizeof(msx_rom), error);
    return self->slots && self->roms;
}

static bool look_up_rom(cartridge *self, size_t index, msx_error *error)
{
    if (!self->known_roms)
        self->known_roms = known_roms_load(error);
    if (!self->known_roms)
        return false;
    self->slots[index].known =
        manifest_find_rom(self->known_roms, self->plugin->name, self->plugin->roms[index].key);
    return true;
}

/* A program's files are relative to its folder. */
static const char *anchor(const char *file, const char *program, char path[PATH_MAX])
{
    const char *slash = program ? strrchr(program, '/') : NULL;
    if (!slash || *file == '/')
        return file;
    snprintf(path, PATH_MAX, "%.*s/%s", (int)(slash - program), program, file);
    return path;
}

static bool load_rom(cartridge *self, size_t index, const cartridge_request *request,
                     size_t *bad_option, msx_error *error)
{
    const msx_rom_info *info = &self->plugin->roms[index];
    rom_slot *slot = &self->slots[index];
    *slot = (rom_slot){.info = info, .device = self->plugin->name};
    size_t option = request_winner(request, info->key);
    const char *given = request_value(request, info->key, NULL);
    bool by_program = given && request->by_program && request->by_program[option];
    char anchored[PATH_MAX];
    if (by_program)
        given = anchor(given, request->program_path, anchored);
    if ((!given || by_program || rom_is_folder(given)) && !look_up_rom(self, index, error))
        return false;
    slot->given = given && !(by_program && rom_slot_take_named_stand_in(slot, given));
    if (!slot->given) {
        rom_slot_search(slot);
    } else if (!rom_open_given(&slot->image, given, slot->known, info->min_size, info->max_size,
                               error)) {
        *bad_option = option;
        return false;
    }
    if (!rom_slot_patch(slot, request->patches, request->patch_count, error))
        return false;
    if (slot->image.data)
        self->roms[self->rom_count++] = (msx_rom){info->key, slot->image.data, slot->image.size};
    return true;
}

static bool record_option(cartridge *self, const char *key, const char *value, msx_error *error)
{
    return !value || strcmp(key, "kernels") == 0 ||
           option_list_add(&self->recorded, key, value, error);
}

/* Defaults are recorded too, so that a recording does not depend on them. */
static bool record_options(cartridge *self, const cartridge_request *request, msx_error *error)
{
    const msx_plugin *plugin = self->plugin;
    for (size_t i = 0; i < plugin->option_count; i++) {
        const msx_option_info *info = &plugin->options[i];
        if (!record_option(self, info->key, request_value(request, info->key, info->default_value),
                           error))
            return false;
    }
    for (size_t i = 0; i < plugin->rom_count; i++)
        if (!record_option(self, plugin->roms[i].key, self->slots[i].image.path, error))
            return false;
    return self->clock == plugin->master_clock ||
           record_option(self, SETUP_CRYSTAL_OPTION,
                         request_value(request, SETUP_CRYSTAL_OPTION, NULL), error);
}

static msxbus_device *attach_to(const cartridge *self, msxbus *bus, msxbus_device_config config,
                                msx_error *error)
{
    config.options = self->options.items;
    config.option_count = self->options.count;
    config.roms = self->roms;
    config.rom_count = self->rom_count;
    return msxbus_attach_with_crystal(bus, self->plugin, &config, self->clock, error);
}

static void say_how_to_move(const cartridge *self, msx_error *error)
{
    const char *base = cartridge_option(self, "base", NULL);
    if (base)
        error_append(error,
                     ". Its base is %s: set another with --option base=VALUE after its "
                     "--device, or with 'option base VALUE' in a trace",
                     base);
}

static bool attach(cartridge *self, msxbus *bus, const cartridge_request *request,
                   size_t *bad_option, msx_error *error)
{
    bool unheard = request->stream_is_optional && !plugin_has_stream(self->plugin, request->stream);
    const msxbus_device_config config = {
        .stream = unheard ? NULL : request->stream,
        .sink = request->sink,
        .sink_context = request->sink_context,
        .rom_played = notice_rom,
        .rom_context = self,
    };
    self->device = attach_to(self, bus, config, error);
    if (self->device)
        return true;
    const char *refused = option_list_refused(&self->options, self->plugin, error);
    if (refused)
        *bad_option = request_winner(request, refused);
    if (error && !strncmp(error->text, MSXBUS_PORT_CLASH, strlen(MSXBUS_PORT_CLASH)))
        say_how_to_move(self, error);
    return false;
}

static bool set_up(cartridge *self, msxbus *bus, const cartridge_request *request,
                   size_t *bad_option, msx_error *error)
{
    self->notice = request->notice;
    self->notice_context = request->notice_context;
    if (!load_plugin(self, request->device, error))
        return false;
    self->clock = request_crystal(request, self->plugin, error);
    if (!self->clock) {
        *bad_option = request_winner(request, SETUP_CRYSTAL_OPTION);
        return false;
    }
    for (size_t i = 0; i < self->plugin->rom_count; i++)
        if (!load_rom(self, i, request, bad_option, error))
            return false;
    /* Attaching comes last, since a device cannot be taken off the bus. */
    return record_options(self, request, error) &&
           request_plugin_options(request, self->plugin, &self->options, error) &&
           attach(self, bus, request, bad_option, error);
}

cartridge *cartridge_insert(msxbus *bus, const cartridge_request *request, size_t *bad_option,
                            msx_error *error)
{
    size_t at_fault = request->option_count;
    cartridge *self = allocate_zeroed(sizeof *self, error);
    if (self && set_up(self, bus, request, &at_fault, error))
        return self;
    cartridge_free(self);
    if (bad_option)
        *bad_option = at_fault;
    return NULL;
}

msxbus_device *cartridge_device(const cartridge *inserted)
{
    return inserted->device;
}

uint32_t cartridge_clock(const cartridge *inserted)
{
    return inserted->clock;
}

void cartridge_own_rom(const cartridge *inserted, const char *key, rom_part_visitor visit,
                       void *context)
{
    size_t index = plugin_rom_index(inserted->plugin, key);
    if (index < inserted->plugin->rom_count)
        rom_slot_visit_own(&inserted->slots[index], visit, context);
}

bool cartridge_is_patched(const cartridge *inserted)
{
    for (size_t i = 0; i < inserted->plugin->rom_count; i++)
        if (inserted->slots[i].patch_count)
            return true;
    return false;
}

bool cartridge_rom_is_replaced_by(const cartridge *inserted, const char *output)
{
    for (size_t i = 0; i < inserted->plugin->rom_count; i++) {
        const char *path = inserted->slots[i].image.path;
        if (path && output_replaces_input(output, path))
            return true;
    }
    return false;
}

msxbus_device *cartridge_attach_twin(const cartridge *inserted, msxbus *bus, const char *stream,
                                     msxbus_sink sink, void *sink_context, msx_error *error)
{
    const msxbus_device_config config = {
        .stream = stream, .sink = sink, .sink_context = sink_context};
    return attach_to(inserted, bus, config, error);
}

msxbus_recorded_device cartridge_recorded(const cartridge *inserted)
{
    return (msxbus_recorded_device){inserted->plugin->name, inserted->recorded.items,
                                    inserted->recorded.count};
}

const char *cartridge_option(const cartridge *inserted, const char *key, const char *fallback)
{
    for (size_t i = 0; i < inserted->recorded.count; i++)
        if (strcmp(inserted->recorded.items[i].key, key) == 0)
            return inserted->recorded.items[i].value;
    return fallback;
}

void cartridge_free(cartridge *inserted)
{
    if (!inserted)
        return;
    for (size_t i = 0; inserted->slots && i < inserted->plugin->rom_count; i++)
        rom_slot_free(&inserted->slots[i]);
    option_list_free(&inserted->options);
    option_list_free(&inserted->recorded);
    free(inserted->roms);
    free(inserted->slots);
    manifest_free(inserted->known_roms);
    msxbus_module_close(inserted->module);
    free(inserted);
}
