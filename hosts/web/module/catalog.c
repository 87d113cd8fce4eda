/* The three plugins are linked in, and their ROMs come from the job's files. */
#include "hosts/web/module/files.h"
#include "hosts/web/module/host.h"
#include "input/file_name.h"
#include "input/gzip.h"
#include "moonsound.h"
#include "opn2c.h"
#include "opnb.h"
#include "util/error.h"

static struct {
    const uint8_t *bytes;
    size_t size;
    bool is_free;
} usual;

/* The MoonSound's ROM for a program that names none. */
EXPORTED void set_usual_rom(const uint8_t *bytes, size_t size, bool is_free)
{
    usual.bytes = bytes;
    usual.size = size;
    usual.is_free = is_free;
}

static const msx_plugin *open_plugin(const char *name, void **handle, msx_error *error)
{
    *handle = NULL;
    const msx_plugin *plugins[] = {moonsound_plugin_entry(), opn2c_plugin_entry(),
                                   opnb_plugin_entry(), NULL};
    for (const msx_plugin **each = plugins; *each; each++)
        if (strcmp((*each)->name, name) == 0)
            return *each;
    error_set(error, "there is no device '%.100s'; choose from moonsound, opn2c, opnb", name);
    return NULL;
}

static void close_plugin(void *handle)
{
    (void)handle;
}

static bool read_image(input *source, const msx_rom_info *info, byte_buffer *image,
                       msx_error *error)
{
    size_t size;
    const uint8_t *bytes = input_head(source, &size); /* all of it, as it is in memory */
    const char *flaw = NULL;
    if (gzip_recognise(bytes, size)
            ? !gzip_unpack(bytes, size, image, (size_t)info->max_size + 1, &flaw, error)
            : !input_read_rest(source, image, error))
        return false;
    return !flaw || error_set(error, "the gzip data is %s", flaw);
}

static bool open_rom(const rom_query *query, found_rom *rom, msx_error *error)
{
    bool has_usual = strcmp(query->device, "moonsound") == 0 && usual.bytes;
    /* A recording names the free ROM by its path on the computer that made it. */
    if (query->name && !(has_usual && query->program &&
                         strcmp(name_without_folder(query->name), "moonsound-free.rom") == 0)) {
        error_set(error, "there is no such file; give it together with the program");
        input *source = open_companion(query->program ? query->program : "", query->name, error);
        byte_buffer image = {0};
        bool good = source && read_image(source, query->info, &image, error);
        input_close(source);
        *rom = (found_rom){image.bytes, image.size, .handle = image.bytes};
        return good || error_prefix(error, query->name);
    }
    if (!has_usual) {
        short_text_add(&rom->notice, "the program plays from a ROM that %s was not given ('%s')",
                       query->device, query->info->key);
        return true;
    }
    rom->bytes = usual.bytes;
    rom->size = usual.size;
    if (usual.is_free)
        short_text_add(&rom->notice, "the Yamaha YRW801 sample ROM was not given, so its tones "
                                     "come from a free stand-in");
    return true;
}

static void close_rom(found_rom *rom)
{
    free(rom->handle);
}

const device_catalog built_in_devices = {open_plugin, close_plugin, open_rom, close_rom};
