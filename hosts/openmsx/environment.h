/* The variables that carry the bridge's parameters into openMSX. Installed start-up scripts set
 * them too, so their names and meanings must stay. */
#ifndef HOSTS_OPENMSX_ENVIRONMENT_H
#define HOSTS_OPENMSX_ENVIRONMENT_H

#include "hosts/common/files/paths.h"
#include "hosts/player/device_flags.h"

#define BRIDGE_SCRIPT "MOONSOUND_BRIDGE_SCRIPT"
#define BRIDGE_MODULE "MOONSOUND_BRIDGE_MODULE"
#define BRIDGE_RECORD "MOONSOUND_BRIDGE_RECORD"
/* If set, openMSX runs on when the cartridge cannot go in. */
#define BRIDGE_OPTIONAL "MOONSOUND_BRIDGE_OPTIONAL"
/* Followed by 1, 2 and so on. Each holds "device NAME" or "option KEY=VALUE", as the flags do. */
#define BRIDGE_FLAG "MOONSOUND_BRIDGE_FLAG_"
/* Only older scripts set these. */
#define BRIDGE_DEVICE "MOONSOUND_BRIDGE_DEVICE"
#define BRIDGE_SRAM "MOONSOUND_BRIDGE_SRAM"
#define BRIDGE_ROM "MOONSOUND_BRIDGE_ROM"

typedef struct flag_variable {
    char name[sizeof BRIDGE_FLAG + 20];
} flag_variable;

flag_variable environment_flag_variable(size_t index);

/* The flags point into the environment. */
bool environment_read_flags(device_flags *flags, msx_error *error);

#endif
