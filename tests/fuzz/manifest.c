/* The XML list of cartridges. */
#include "roms-manifest/manifest.h"

#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tests/roms-manifest/find_cartridge.h"

/* The name is joined to a folder, and must stay in it. */
static bool is_plain_name(const char *file)
{
    return *file && !strchr(file, '/') && strcmp(file, ".") != 0 && strcmp(file, "..") != 0;
}

static bool is_hash(const char *text, size_t digits)
{
    return strlen(text) == digits && strspn(text, "0123456789abcdefABCDEF") == digits;
}

static void check_cartridge(const manifest *list, const manifest_cartridge *cartridge)
{
    REQUIRE(find_cartridge(list, cartridge->name) && cartridge->title);
    bool has_default = cartridge->sram_count == 0;
    for (size_t i = 0; i < cartridge->sram_count; i++)
        has_default |= cartridge->sram_kib[i] == cartridge->default_sram_kib;
    REQUIRE(has_default);
    for (size_t i = 0; i < cartridge->rom_count; i++) {
        const manifest_rom *rom = &cartridge->roms[i];
        REQUIRE(manifest_find_rom(list, cartridge->name, rom->key) && rom->title);
        REQUIRE(is_plain_name(rom->file) && (!rom->stand_in || is_plain_name(rom->stand_in)));
        REQUIRE(rom->size && is_hash(rom->sha1, 40) && is_hash(rom->sha256, 64));
    }
    for (size_t i = 0; i < cartridge->memory_count; i++)
        REQUIRE(strlen(cartridge->memories[i].key) && cartridge->memories[i].max_size);
}

static bool run(const uint8_t *bytes, size_t size)
{
    msx_error error = {""};
    fuzz_write_file(MANIFEST_FILE, bytes, size);
    manifest *list = manifest_load(MANIFEST_FILE, &error);
    if (!list) {
        fuzz_require_reason(&error);
        return false;
    }
    for (size_t i = 0; manifest_cartridge_at(list, i); i++)
        check_cartridge(list, manifest_cartridge_at(list, i));
    manifest_free(list);
    return true;
}

static void make_seeds(seed_taker take)
{
    REQUIRE(fuzz_take_files("roms-manifest/*.xml", fuzz_take_whole, take));
    REQUIRE(fuzz_take_files("tests/roms-manifest/*.xml", fuzz_take_whole, take));
}

const fuzz_target fuzz_manifest = {"manifest", run, make_seeds};
