/* The manifest that comes with the product. */
#ifndef HOSTS_KNOWN_ROMS_H
#define HOSTS_KNOWN_ROMS_H

#include "roms-manifest/manifest.h"

/* Free it with manifest_free. */
manifest *known_roms_load(msx_error *error);

#endif
