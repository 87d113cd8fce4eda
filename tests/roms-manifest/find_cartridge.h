#ifndef TESTS_FIND_CARTRIDGE_H
#define TESTS_FIND_CARTRIDGE_H

#include <strings.h>

#include "roms-manifest/manifest.h"

/* The first cartridge with this name, in any case, or NULL. */
static inline const manifest_cartridge *find_cartridge(const manifest *list, const char *name)
{
    for (size_t i = 0;; i++) {
        const manifest_cartridge *cartridge = manifest_cartridge_at(list, i);
        if (!cartridge || !strcasecmp(cartridge->name, name))
            return cartridge;
    }
}

#endif
