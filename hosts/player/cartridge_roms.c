#include "hosts/player/cartridge_roms.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hosts/common/devices/installed_devices.h"
#include "roms-manifest/search.h"
#include "roms-manifest/stand_in.h"
#include "util/error.h"

bool rom_slot_take_named_stand_in(rom_slot *slot, const char *path)
{
    const char *slash = strrchr(path, '/');
    const manifest_rom *known = slot->known;
    return known && known->stand_in && strcmp(slash ? slash + 1 : path, known->stand_in) == 0 &&
           (rom_stand_in_map(&slot->image, path, known) || access(path, F_OK) != 0);
}

void rom_slot_search(rom_slot *slot)
{
    if (!slot->known)
        return;
    rom_image real;
    if (rom_search(&real, slot->known)) {
        rom_image_free(&slot->image);
        slot->image = real;
    } else {
        slot->standing_in = slot->image.data || known_roms_stand_in(&slot->image, slot->known);
    }
}

/* Whether the image, before any patch, is one that another machine would not find for itself. */
static bool is_own(const rom_slot *slot)
{
    if (!slot->given || rom_image_is_stand_in(&slot->image))
        return false;
    manifest *list = known_roms_load(NULL);
    const manifest_rom *known =
        list ? manifest_find_rom(list, slot->device, slot->info->key) : NULL;
    bool own = !known || !rom_image_is(&slot->image, known);
    manifest_free(list);
    return own;
}

static bool is_for(const msx_rom_info *info, const setup_patch *patch)
{
    return strcmp(patch->rom, info->key) == 0 && patch->address < info->max_size && patch->size;
}

static bool pad_with_zeros(rom_slot *slot, const setup_patch *patches, size_t count,
                           msx_error *error)
{
    size_t before = slot->image.size, size = slot->info->min_size, most = slot->info->max_size;
    for (size_t i = 0; i < count; i++)
        if (is_for(slot->info, &patches[i]) && patches[i].zeroed_size > size)
            size = patches[i].zeroed_size;
    if (!rom_image_pad(&slot->image, size < most ? size : most, error))
        return false;
    memset(slot->image.data + before, 0, slot->image.size - before);
    return true;
}

/* The first of the patches is for this ROM. */
static bool prepare_patching(rom_slot *slot, const setup_patch *patches, size_t count,
                             msx_error *error)
{
    slot->own_base = is_own(slot);
    slot->patches = allocate_zeroed(count * sizeof *slot->patches, error);
    return slot->patches &&
           (patches->zeroed_size ? pad_with_zeros(slot, patches, count, error)
                                 : rom_image_pad(&slot->image, slot->info->max_size, error));
}

bool rom_slot_patch(rom_slot *slot, const setup_patch *patches, size_t count, msx_error *error)
{
    const msx_rom_info *info = slot->info;
    for (size_t i = 0; i < count; i++) {
        const setup_patch *patch = &patches[i];
        if (!is_for(info, patch))
            continue;
        if (!slot->patches && !prepare_patching(slot, patch, count - i, error))
            return false;
        size_t room = slot->image.size - patch->address;
        size_t size = patch->size < room ? patch->size : room;
        uint8_t *place = slot->image.data + patch->address;
        memcpy(place, patch->bytes, size);
        slot->patches[slot->patch_count++] =
            (setup_patch){info->key, patch->address, place, size, patch->zeroed_size};
    }
    return true;
}

void rom_slot_visit_own(const rom_slot *slot, rom_part_visitor visit, void *context)
{
    const rom_image *image = &slot->image;
    if (slot->patch_count ? slot->own_base : is_own(slot)) {
        visit(context, &(setup_patch){slot->info->key, .bytes = image->data, .size = image->size},
              image->size);
        return;
    }
    for (size_t i = 0; i < slot->patch_count; i++)
        visit(context, &slot->patches[i], image->size);
}

bool rom_slot_notice(const rom_slot *slot, msx_error *line)
{
    /* A program that brings ROM data is taken to play from that. */
    if (slot->patch_count || (slot->image.data && !slot->standing_in))
        return false;
    if (slot->standing_in)
        error_set(line,
                  "the %s was not found, so its tones come from a free stand-in; "
                  "'moonsound rom add FILE' installs the real one",
                  slot->known->title);
    else if (slot->known)
        error_set(line,
                  "the program plays from the %s (%s), which was not found; install it with "
                  "'moonsound rom add FILE', or name an image with --rom",
                  slot->known->title, slot->known->file);
    else
        error_set(line,
                  "the program plays from a ROM that %s was not given; name its file with the "
                  "option '%s'",
                  slot->device, slot->info->key);
    return true;
}

void rom_slot_free(rom_slot *slot)
{
    rom_image_free(&slot->image);
    free(slot->patches);
}
