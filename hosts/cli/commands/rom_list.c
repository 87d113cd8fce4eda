#include "hosts/cli/commands/rom_list.h"

#include <string.h>

#include "hosts/common/devices/known_roms.h"
#include "hosts/common/message.h"
#include "roms-manifest/places.h"
#include "roms-manifest/search.h"
#include "roms-manifest/stand_in.h"

static bool print_place(void *context, const char *place)
{
    (void)context;
    message_to(stdout, "    searched %s", place);
    return false;
}

static void print_stand_in(const manifest_rom *rom)
{
    rom_image image;
    char users[PATH_MAX];
    if (known_roms_stand_in(&image, rom))
        message_to(stdout, "    using    %s, a free stand-in", image.path);
    else if (rom->stand_in && rom_user_file(users, rom->stand_in))
        message_to(stdout,
                   "    no free stand-in either; 'moonsound rom build' makes one, to keep as %s",
                   users);
    rom_image_free(&image);
}

static void print_rom(const manifest_rom *rom, const rom_image *image, bool is_known)
{
    message_to(stdout, "  %s (%s), %u bytes", rom->title, rom->file, rom->size);
    message_to(stdout, "    SHA-1    %s", rom->sha1);
    message_to(stdout, "    SHA-256  %s", rom->sha256);
    if (is_known) {
        message_to(stdout, "    found    %s", image->path);
    } else if (image->data) {
        message_to(stdout, "    using    %s, %s", image->path,
                   rom_image_is_stand_in(image) ? "a free stand-in"
                                                : "another image of the right size");
    } else {
        puts("    missing  install it with 'moonsound rom add FILE'");
        rom_places_visit(print_place, NULL);
        print_stand_in(rom);
    }
}

static bool list_rom(const manifest_rom *rom, const char *given, msx_error *error)
{
    rom_image image;
    bool is_known;
    if (given && strcmp(rom->key, "rom") == 0) {
        if (!rom_open_given(&image, given, rom, rom->size, rom->size, error))
            return false;
        is_known = rom_image_is(&image, rom);
    } else {
        is_known = rom_search(&image, rom);
    }
    print_rom(rom, &image, is_known);
    rom_image_free(&image);
    return true;
}

static void print_cartridge(const manifest_cartridge *entry)
{
    message_to(stdout, "%s: %s", entry->name, entry->title);
    fputs("  ports", stdout);
    for (size_t i = 0; i < entry->port_count; i++)
        printf(" %02Xh", entry->ports[i]);
    for (size_t i = 0; i < entry->sram_count; i++)
        printf("%s%u", i ? ", " : "\n  SRAM ", entry->sram_kib[i]);
    if (entry->sram_count)
        printf(" KiB (default %u)", entry->default_sram_kib);
    putchar('\n');
    for (size_t i = 0; i < entry->memory_count; i++)
        message_to(stdout, "  %s, up to %u bytes: the program's own, named with the option '%s'",
                   entry->memories[i].title, entry->memories[i].max_size, entry->memories[i].key);
}

bool rom_list(const manifest *list, const char *given, msx_error *error)
{
    const manifest_cartridge *entry;
    for (size_t i = 0; (entry = manifest_cartridge_at(list, i)) != NULL; i++) {
        print_cartridge(entry);
        for (size_t n = 0; n < entry->rom_count; n++)
            if (!list_rom(&entry->roms[n], given, error))
                return false;
    }
    return true;
}
