/* The cartridges' state, kept in a helper's RAM so that it stays with the machine and goes into its
 * saved states. docs/openmsx.md has the format. */
#ifndef HOSTS_OPENMSX_BRIDGE_SAVESTATE_H
#define HOSTS_OPENMSX_BRIDGE_SAVESTATE_H

#include "hosts/openmsx/bridge/emulator.h"
#include "msxbus/msxbus.h"

/* Both are for the active machine's present moment. */
bool savestate_store(emulator *emu, msxbus *bus, msx_error *error);
/* A refusal may leave some devices loaded. */
bool savestate_restore(emulator *emu, msxbus *bus, msx_error *error);

#endif
