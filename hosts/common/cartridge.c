#include "hosts/common/cartridge.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hosts/common/cartridge_roms.h"
#include "hosts/common/known_roms.h"
#include "hosts/common/plugins.h"
#include "hosts/common/same_file.h"
#include "msxbus/error.h"
#include "roms-manifest/search.h"

/* A crystal may be this many times slower or faster than the master clock. */
enum { CRYSTAL_RANGE = 16 };

struct cartridge {
    msxbus_module *module;
    const msx_plugin *plugin;
    msxbus_device *device;
    manifest *known_roms; /* read only if a ROM is searched for */
    rom_slot *slots;      /* one for each ROM that the plugin wants */
    msx_rom *roms;        /* those that were found */
    size_t rom_count;
    uint32_t clock;
    msx_option *options; /* owns its keys and values */
    size_t option_count;
    msx_option *recorded; /* owns its values */
    size_t recorded_count;
    void (*notice)(void *context, const char *text);
    void *notice_context;
};

/* The index of the option that wins for this key, or option_count. */
static size_t winner(const cartridge_request *request, const char *key)
{
    for (size_t i = request->option_count; i-- > 0;)
        if (strcmp(request->options[i].key, key) == 0)
            return i;
    return request->option_count;
}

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
            msxbus_append(&line, ", as in --option %s=FILE", key);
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
    self->slots = msxbus_allocate(roms * sizeof(rom_slot), error);
    self->roms = msxbus_allocate(roms * sizeof(msx_rom), error);
    self->recorded =
        msxbus_allocate((roms + self->plugin->option_count + 1) * sizeof(msx_option), error);
    return self->slots && self->roms && self->recorded;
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
    size_t option = winner(request, info->key);
    const char *given = option < request->option_count ? request->options[option].value : NULL;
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
    if (!value || strcmp(key, "kernels") == 0)
        return true;
    char *copy = strdup(value);
    self->recorded[self->recorded_count++] = (msx_option){key, copy};
    return copy || msxbus_fail(error, "out of memory");
}

/* Defaults are recorded too, so that a recording does not depend on them. */
static bool record_options(cartridge *self, const cartridge_request *request, msx_error *error)
{
    const msx_plugin *plugin = self->plugin;
    for (size_t i = 0; i < plugin->option_count; i++) {
        const msx_option_info *info = &plugin->options[i];
        size_t option = winner(request, info->key);
        bool given = option < request->option_count;
        if (!record_option(self, info->key,
                           given ? request->options[option].value : info->default_value, error))
            return false;
    }
    for (size_t i = 0; i < plugin->rom_count; i++)
        if (!record_option(self, plugin->roms[i].key, self->slots[i].image.path, error))
            return false;
    return self->clock == plugin->master_clock ||
           record_option(self, SETUP_CRYSTAL_OPTION,
                         request->options[winner(request, SETUP_CRYSTAL_OPTION)].value, error);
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
static void blame_option(const msx_plugin *plugin, const cartridge_request *request,
                         const msx_option *options, size_t count, size_t *bad_option,
                         msx_error *error)
{
    if (!accepts(plugin, NULL, 0, NULL) || accepts(plugin, options, count, NULL))
        return;
    size_t tried = 1;
    while (accepts(plugin, options, tried, error) && tried < count)
        tried++;
    *bad_option = winner(request, options[tried - 1].key);
}

static bool choose_crystal(cartridge *self, const cartridge_request *request, size_t *bad_option,
                           msx_error *error)
{
    self->clock = self->plugin->master_clock;
    size_t option = winner(request, SETUP_CRYSTAL_OPTION);
    if (option == request->option_count)
        return true;
    const char *text = request->options[option].value;
    unsigned long long hertz = text[strspn(text, "0123456789")] ? 0 : strtoull(text, NULL, 10);
    unsigned long long least = self->clock / CRYSTAL_RANGE,
                       most = 1ULL * self->clock * CRYSTAL_RANGE;
    most = most < UINT32_MAX ? most : UINT32_MAX;
    if (hertz < least || hertz > most) {
        *bad_option = option;
        return msxbus_fail(error, "crystal takes a whole number of hertz, %llu to %llu, not '%s'",
                           least, most, text);
    }
    self->clock = (uint32_t)hertz;
    return true;
}

/* Those that are for the plugin itself. */
static bool keep_options(cartridge *self, const cartridge_request *request, msx_error *error)
{
    self->options = msxbus_allocate(request->option_count * sizeof *self->options, error);
    for (size_t i = 0; self->options && i < request->option_count; i++) {
        const char *key = request->options[i].key;
        if (winner(request, key) != i || plugin_has_rom(self->plugin, key) ||
            strcmp(key, SETUP_CRYSTAL_OPTION) == 0)
            continue;
        msx_option *kept = &self->options[self->option_count++];
        *kept = (msx_option){strdup(key), strdup(request->options[i].value)};
        if (!kept->key || !kept->value)
            return msxbus_fail(error, "out of memory");
    }
    return self->options != NULL;
}

static msxbus_device *attach_to(const cartridge *self, msxbus *bus, msxbus_device_config config,
                                msx_error *error)
{
    config.options = self->options;
    config.option_count = self->option_count;
    config.roms = self->roms;
    config.rom_count = self->rom_count;
    return msxbus_attach_with_crystal(bus, self->plugin, &config, self->clock, error);
}

static void say_how_to_move(const cartridge *self, msx_error *error)
{
    for (size_t i = 0; i < self->recorded_count; i++)
        if (strcmp(self->recorded[i].key, "base") == 0)
            msxbus_append(error,
                          ". Its base is %s: set another with --option base=VALUE after its "
                          "--device, or with 'option base VALUE' in a trace",
                          self->recorded[i].value);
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
    if (!self->device && self->option_count)
        blame_option(self->plugin, request, self->options, self->option_count, bad_option, error);
    if (!self->device && error &&
        !strncmp(error->text, MSXBUS_PORT_CLASH, strlen(MSXBUS_PORT_CLASH)))
        say_how_to_move(self, error);
    return self->device != NULL;
}

static bool set_up(cartridge *self, msxbus *bus, const cartridge_request *request,
                   size_t *bad_option, msx_error *error)
{
    self->notice = request->notice;
    self->notice_context = request->notice_context;
    if (!load_plugin(self, request->device, error) ||
        !choose_crystal(self, request, bad_option, error))
        return false;
    for (size_t i = 0; i < self->plugin->rom_count; i++)
        if (!load_rom(self, i, request, bad_option, error))
            return false;
    /* Attaching comes last, since a device cannot be taken off the bus. */
    return record_options(self, request, error) && keep_options(self, request, error) &&
           attach(self, bus, request, bad_option, error);
}

cartridge *cartridge_insert(msxbus *bus, const cartridge_request *request, size_t *bad_option,
                            msx_error *error)
{
    size_t at_fault = request->option_count;
    cartridge *self = msxbus_allocate(sizeof *self, error);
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
    return (msxbus_recorded_device){inserted->plugin->name, inserted->recorded,
                                    inserted->recorded_count};
}

void cartridge_free(cartridge *inserted)
{
    if (!inserted)
        return;
    for (size_t i = 0; i < inserted->recorded_count; i++)
        free((char *)inserted->recorded[i].value);
    for (size_t i = 0; inserted->slots && i < inserted->plugin->rom_count; i++)
        rom_slot_free(&inserted->slots[i]);
    for (size_t i = 0; i < inserted->option_count; i++) {
        free((char *)inserted->options[i].key);
        free((char *)inserted->options[i].value);
    }
    free(inserted->options);
    free(inserted->recorded);
    free(inserted->roms);
    free(inserted->slots);
    manifest_free(inserted->known_roms);
    msxbus_module_close(inserted->module);
    free(inserted);
}
