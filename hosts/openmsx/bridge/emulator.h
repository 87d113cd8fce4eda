/* The commands of openMSX that the bridge needs often, as C calls on the active machine. */
#ifndef HOSTS_OPENMSX_BRIDGE_EMULATOR_H
#define HOSTS_OPENMSX_BRIDGE_EMULATOR_H

#include <tcl.h>

#include "msxbus/msx_plugin.h"

/* openMSX's own unit of time: 960 ticks to a cycle of a 3.58 MHz Z80. */
#define EMULATOR_TICK_RATE UINT64_C(3436363200)

/* Tcl 9 counts in this type. */
#if TCL_MAJOR_VERSION < 9 && !defined(Tcl_Size)
#define Tcl_Size int
#endif

typedef struct emulator emulator;

/* The helper devices' debuggables. */
typedef enum emulator_memory {
    EMULATOR_LATCH_REGISTERS,
    EMULATOR_IRQ_REGISTERS,
    EMULATOR_IRQ_RAM,
    EMULATOR_SOUND_REGISTERS,
    EMULATOR_SOUND_RAM,
    EMULATOR_MEMORY_COUNT
} emulator_memory;

emulator *emulator_create(Tcl_Interp *interp);
void emulator_destroy(emulator *emu);

/* A failed command becomes the result of the next call of this, which returns a Tcl status. */
int emulator_take_status(emulator *emu);

/* Adds a failure of our own. */
void emulator_fail(emulator *emu, const char *reason);

/* The machine's clock. In a watchpoint's callback it is the time of the access itself. */
msx_ticks emulator_time(emulator *emu);
/* Call this for a new machine and after a reset, between instructions. */
void emulator_find_beam(emulator *emu);
/* Whether the machine was last reset this long ago, as far as the VDP's count of frames tells. */
bool emulator_was_reset_ago(emulator *emu, msx_ticks ago, msx_ticks tolerance);

/* Runs a proc of the bridge's script. */
void emulator_call(emulator *emu, const char *proc, int argument);

bool emulator_is_replaying(emulator *emu);
/* A running estimate of the memory that our writes take in openMSX's log while reverse is on. */
uint64_t emulator_logged_bytes(const emulator *emu);

/* The access that the running watchpoint's callback is for. */
uint16_t emulator_access_address(emulator *emu);
uint8_t emulator_access_value(emulator *emu);

uint8_t emulator_read(emulator *emu, emulator_memory memory, int address);
void emulator_write(emulator *emu, emulator_memory memory, int address, uint8_t value);
void emulator_write_block(emulator *emu, emulator_memory memory, int address, const uint8_t *bytes,
                          size_t size);

/* The bytes last until the next command. Returns NULL, which is no failure, if there are none. */
const uint8_t *emulator_read_block(emulator *emu, emulator_memory memory, int address, size_t size);

/* Runs a Tcl script once, in emulated time. Zero it, then set `script`. */
typedef struct emulator_alarm {
    const char *script;
    Tcl_Obj *id; /* NULL unless it is set */
} emulator_alarm;

/* Replaces any earlier setting. By the time it rings, emulator_time has grown by `delay` or more.
 */
void emulator_set_alarm(emulator *emu, emulator_alarm *alarm, msx_ticks delay);
void emulator_cancel_alarm(emulator *emu, emulator_alarm *alarm);
/* For the script to call: there is nothing left to cancel. */
void emulator_alarm_rang(emulator_alarm *alarm);

#endif
