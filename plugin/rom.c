#include "plugin/rom.h"

#include <stdio.h>
#include <string.h>

#include "util/crc32.h"
#include "util/error.h"

plugin_rom rom_from(const msx_config *config, const msx_rom_info *wanted)
{
    plugin_rom rom = {.key = wanted->key, .played = config->rom_played, .context = config->context};
    for (size_t i = 0; i < config->rom_count; i++)
        if (!strcmp(config->roms[i].key, wanted->key)) {
            rom.data = config->roms[i].data;
            rom.size = config->roms[i].size;
        }
    return rom;
}

void rom_was_played(plugin_rom *rom)
{
    if (rom->played)
        rom->played(rom->context, rom->key);
    rom->played = NULL;
}

uint32_t rom_crc(plugin_rom *rom)
{
    if (rom->data && !rom->is_hashed)
        rom->crc = crc32_of(rom->data, rom->size);
    rom->is_hashed = true;
    return rom->crc;
}

typedef struct rom_name {
    char text[64];
} rom_name;

static rom_name name_rom(const char *noun, bool present, uint32_t crc)
{
    rom_name name;
    if (present)
        snprintf(name.text, sizeof name.text, "the %s with CRC-32 %08lx", noun, (unsigned long)crc);
    else
        snprintf(name.text, sizeof name.text, "no %s", noun);
    return name;
}

bool rom_is_as_saved(plugin_rom *rom, const char *noun, bool was_present, uint32_t saved_crc,
                     msx_error *error)
{
    rom_name then = name_rom(noun, was_present, saved_crc);
    rom_name present = name_rom(noun, rom->data, rom_crc(rom));
    return !strcmp(then.text, present.text) ||
           error_set(error, "the state was saved with %s, but this cartridge has %s", then.text,
                     present.text);
}
