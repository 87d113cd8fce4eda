#include "hosts/common/cartridge_roms.h"

#include <stdlib.h>
#include <string.h>

#include "hosts/common/known_roms.h"
#include "msxbus/error.h"

enum { ERASED = 0xFF };

bool rom_slot_patch(rom_slot *slot, const msx_rom_info *info, const setup_patch *patch,
                    msx_error *error)
{
    if (patch->address >= info->max_size || patch->size == 0)
        return true;
    rom_image *image = &slot->image;
    if (image->size < info->max_size) {
        uint8_t *whole = realloc(image->data, info->max_size);
        if (!whole)
            return msxbus_fail(error, "out of memory");
        memset(whole + image->size, ERASED, info->max_size - image->size);
        image->data = whole;
        image->size = info->max_size;
    }
    size_t room = image->size - patch->address;
    memcpy(image->data + patch->address, patch->bytes, patch->size < room ? patch->size : room);
    slot->patched = true;
    return true;
}

bool rom_slot_is_own(const rom_slot *slot, const char *device, const char *key)
{
    if (slot->patched || !slot->given)
        return slot->patched;
    manifest *list = known_roms_load(NULL);
    const manifest_rom *known = list ? manifest_find_rom(list, device, key) : NULL;
    bool own = !known || !rom_image_is(&slot->image, known);
    manifest_free(list);
    return own;
}
