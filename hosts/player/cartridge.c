#include "hosts/player/cartridge.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/player/device_flags.h"
#include "util/error.h"

/* --- What a plugin takes */

static size_t plugin_rom_index(const msx_plugin *plugin, const char *key)
{
    size_t i = 0;
    while (i < plugin->rom_count && strcmp(plugin->roms[i].key, key) != 0)
        i++;
    return i;
}

bool plugin_has_rom(const msx_plugin *plugin, const char *key)
{
    return plugin_rom_index(plugin, key) < plugin->rom_count;
}

static bool plugin_has_stream(const msx_plugin *plugin, const char *name)
{
    for (size_t i = 0; name && i < plugin->stream_count; i++)
        if (strcmp(plugin->streams[i].name, name) == 0)
            return true;
    return false;
}

bool plugin_takes(const msx_plugin *plugin, const char *key)
{
    for (size_t i = 0; i < plugin->option_count; i++)
        if (strcmp(plugin->options[i].key, key) == 0)
            return true;
    return plugin_has_rom(plugin, key) || strcmp(key, SETUP_CRYSTAL_OPTION) == 0;
}

/* --- Options */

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

/* --- ROMs */

enum { ERASED = 0xFF };

static bool is_for(const cartridge_rom *rom, const setup_patch *patch)
{
    return strcmp(patch->rom, rom->info->key) == 0 && patch->address < rom->info->max_size &&
           patch->size;
}

/* Copies the image, and makes it large enough for the patches. The first is for this ROM. */
static bool copy_for_patches(cartridge_rom *rom, const setup_patch *patches, size_t count,
                             msx_error *error)
{
    size_t most = rom->info->max_size, size = patches->zeroed_size ? rom->info->min_size : most;
    for (size_t i = 0; i < count; i++)
        if (is_for(rom, &patches[i]) && patches[i].zeroed_size > size)
            size = patches[i].zeroed_size < most ? patches[i].zeroed_size : most;
    rom->patched_size = size > rom->found.size ? size : rom->found.size;
    rom->patched = allocate_zeroed(rom->patched_size, error);
    rom->patches = allocate_zeroed(count * sizeof *rom->patches, error);
    if (!rom->patched || !rom->patches)
        return false;
    if (!patches->zeroed_size)
        memset(rom->patched, ERASED, rom->patched_size);
    if (rom->found.bytes)
        memcpy(rom->patched, rom->found.bytes, rom->found.size);
    return true;
}

/* What lies beyond the ROM's largest size is left out. */
static bool patch_rom(cartridge_rom *rom, const setup_patch *patches, size_t count,
                      msx_error *error)
{
    for (const setup_patch *patch = patches; count > 0; patch++, count--) {
        if (!is_for(rom, patch))
            continue;
        if (!rom->patched && !copy_for_patches(rom, patch, count, error))
            return false;
        size_t room = rom->patched_size - patch->address;
        size_t size = patch->size < room ? patch->size : room;
        uint8_t *place = memcpy(rom->patched + patch->address, patch->bytes, size);
        rom->patches[rom->patch_count++] =
            (setup_patch){rom->info->key, patch->address, place, size, patch->zeroed_size};
    }
    return true;
}

static bool load_rom(cartridge *self, size_t index, const cartridge_request *request,
                     size_t *bad_option, msx_error *error)
{
    cartridge_rom *rom = &self->roms[index];
    rom->info = &self->plugin->roms[index];
    const char *key = rom->info->key, *name = request_value(request, key, NULL);
    size_t option = request_winner(request, key);
    bool by_program = name && request->by_program && request->by_program[option];
    const rom_query query = {self->plugin->name, rom->info, name,
                             by_program ? request->program : NULL};
    if (!self->catalog->open_rom(&query, &rom->found, error)) {
        *bad_option = option;
        return false;
    }
    if (!patch_rom(rom, request->patches, request->patch_count, error))
        return false;
    if (rom->patched)
        self->images[self->image_count++] = (msx_rom){key, rom->patched, rom->patched_size};
    else if (rom->found.bytes)
        self->images[self->image_count++] = (msx_rom){key, rom->found.bytes, rom->found.size};
    return true;
}

/* A program that brings ROM data is taken to play from that, and gets no notice. */
static void notice_rom(void *context, const char *key)
{
    cartridge *self = context;
    if (!plugin_has_rom(self->plugin, key) || !self->notice)
        return;
    cartridge_rom *rom = &self->roms[plugin_rom_index(self->plugin, key)];
    if (!rom->noticed && !rom->patched && *rom->found.notice.text)
        self->notice(self->notice_context, rom->found.notice.text);
    rom->noticed = true;
}

/* --- The cartridge */

static bool record_option(cartridge *self, const char *key, const char *value, msx_error *error)
{
    return !value || strcmp(key, "kernels") == 0 ||
           option_list_add(&self->recorded, key, value, error);
}

/* Defaults are recorded too, so that a recording does not depend on them. But an extra that stays
 * off is not, so that a plugin from before that extra takes the recording. */
static bool record_options(cartridge *self, const cartridge_request *request, msx_error *error)
{
    const msx_plugin *plugin = self->plugin;
    for (size_t i = 0; i < plugin->option_count; i++) {
        const msx_option_info *info = &plugin->options[i];
        const char *value = request_value(request, info->key, info->default_value);
        bool stays_off = info->default_value && strcmp(info->default_value, "off") == 0 &&
                         strcmp(value, "off") == 0;
        if (!stays_off && !record_option(self, info->key, value, error))
            return false;
    }
    for (size_t i = 0; i < plugin->rom_count; i++)
        if (!record_option(self, plugin->roms[i].key, self->roms[i].found.name, error))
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
    config.roms = self->images;
    config.rom_count = self->image_count;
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

static void take_advice(void *context, const char *cause, const msx_option *remedy)
{
    cartridge *self = context;
    self->advice = self->advised_value = (short_text){""};
    short_text_add(&self->advised_value, "%s", remedy->value);
    short_text_add(&self->advice, "%s; use %s", cause, device_flag_for(remedy).text);
    if (!self->holds_advice)
        self->notice(self->notice_context, self->advice.text);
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
    if (self->device) {
        self->instance = msxbus_device_instance(self->device);
        const msx_advice_extension *advice = cartridge_extension(self, MSX_EXTENSION_ADVICE);
        if (advice && self->notice)
            advice->ask(self->instance, take_advice, self);
        return true;
    }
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
    self->catalog = request->catalog;
    self->notice = request->notice;
    self->holds_advice = request->holds_advice;
    self->notice_context = request->notice_context;
    self->plugin = self->catalog->open_plugin(request->device, &self->plugin_handle, error);
    if (!self->plugin)
        return false;
    self->roms = allocate_zeroed(self->plugin->rom_count * sizeof *self->roms, error);
    self->images = allocate_zeroed(self->plugin->rom_count * sizeof *self->images, error);
    if (!self->roms || !self->images)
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

void cartridge_free(cartridge *self)
{
    if (!self)
        return;
    for (size_t i = 0; self->roms && i < self->plugin->rom_count; i++) {
        self->catalog->close_rom(&self->roms[i].found);
        free(self->roms[i].patched);
        free(self->roms[i].patches);
    }
    option_list_free(&self->options);
    option_list_free(&self->recorded);
    free(self->images);
    free(self->roms);
    if (self->plugin)
        self->catalog->close_plugin(self->plugin_handle);
    free(self);
}

msxbus_device *cartridge_attach_twin(const cartridge *self, msxbus *bus, const char *stream,
                                     msxbus_sink sink, void *sink_context, msx_error *error)
{
    const msxbus_device_config config = {
        .stream = stream, .sink = sink, .sink_context = sink_context};
    return attach_to(self, bus, config, error);
}

msxbus_recorded_device cartridge_recorded(const cartridge *self)
{
    return (msxbus_recorded_device){self->plugin->name, self->recorded.items, self->recorded.count};
}

const char *cartridge_option(const cartridge *self, const char *key, const char *fallback)
{
    for (size_t i = 0; i < self->recorded.count; i++)
        if (strcmp(self->recorded.items[i].key, key) == 0)
            return self->recorded.items[i].value;
    return fallback;
}

const cartridge_rom *cartridge_find_rom(const cartridge *self, const char *key)
{
    return plugin_has_rom(self->plugin, key) ? &self->roms[plugin_rom_index(self->plugin, key)]
                                             : NULL;
}

const void *cartridge_extension(const cartridge *self, const char *name)
{
    return msxbus_device_extension(self->device, name);
}

const msx_port *cartridge_ports(const cartridge *self, size_t *count)
{
    return self->plugin->ports(self->instance, count);
}
