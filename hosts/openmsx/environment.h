/* The variables that carry the bridge's parameters into openMSX. Installed start-up scripts set
 * them too, so their names and meanings must stay. */
#ifndef HOSTS_OPENMSX_ENVIRONMENT_H
#define HOSTS_OPENMSX_ENVIRONMENT_H

#define BRIDGE_SCRIPT "MOONSOUND_BRIDGE_SCRIPT"
#define BRIDGE_MODULE "MOONSOUND_BRIDGE_MODULE"
#define BRIDGE_DEVICE "MOONSOUND_BRIDGE_DEVICE"
#define BRIDGE_SRAM "MOONSOUND_BRIDGE_SRAM"
#define BRIDGE_ROM "MOONSOUND_BRIDGE_ROM"
#define BRIDGE_RECORD "MOONSOUND_BRIDGE_RECORD"
/* If set, openMSX runs on when the cartridge cannot go in. */
#define BRIDGE_OPTIONAL "MOONSOUND_BRIDGE_OPTIONAL"

#endif
