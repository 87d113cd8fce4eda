/* The cartridges, kept in step with a machine of openMSX. Stock devices are their pins.
 *
 *           openMSX                        this file                  the plugins
 *
 *  OUT      watchpoint ------------------> slot_write --------------> write
 *
 *  IN       watchpoint ------------------> slot_read ---------------> read
 *           plugin-latch <---------------- the value <--------------------'
 *           the Z80 reads the latch
 *
 *  refill   alarm, every 5 ms -----------> slot_feed_due -----------> pull
 *           plugin-sound's RAM <---------- sound_ring.c <-----------------'
 *           the mixer plays it 12 ms later
 *
 * Each of the three first moves the bus to the machine's time. After an OUT or an IN, plugin-irq is
 * set to the plugins' interrupt line, and an alarm is set for its next change. */
#ifndef HOSTS_OPENMSX_BRIDGE_SLOT_H
#define HOSTS_OPENMSX_BRIDGE_SLOT_H

#include "hosts/openmsx/bridge/reverse_history.h"
#include "hosts/openmsx/bridge/sound_ring.h"
#include "hosts/openmsx/console/controls.h"

/* A run of reads of one status port that all gave the same value. */
typedef struct status_poll {
    uint8_t port, value;
    unsigned count;
    bool unwatched; /* the latch answers alone */
} status_poll;

/* Zero it, then set the members of the first group. */
typedef struct cartridge_slot {
    emulator *emu;
    controls controls;
    sound_ring ring;           /* its `emu` */
    emulator_alarm irq_alarm;  /* a script that calls slot_irq_due */
    emulator_alarm feed_alarm; /* a script that calls slot_feed_due */
    emulator_alarm poll_alarm; /* a script that calls slot_poll_due */

    cartridge_set devices;
    bool attached; /* to the controls */
    bool connected;
    bool replaying; /* openMSX's log drives the pins, and a write of ours would end that */
    double speed;
    /* A machine's clock may restart at reset, and the bus's runs on. These two were one moment. */
    msx_ticks machine_origin, bus_origin;
    msx_ticks irq_deadline; /* on the bus */
    bool irq;               /* what the pin was last set to */
    msx_ticks irq_since;    /* when it rose */
    unsigned irq_accepts;   /* how often the CPU has taken it since */
    status_poll poll;
    reverse_history history;
    uint64_t history_limit, logged_before_history; /* bytes */
} cartridge_slot;

/* Replaces the cartridges with those of the environment, just powered on and not connected. */
bool slot_power_on(cartridge_slot *slot, msx_error *error);
void slot_empty(cartridge_slot *slot);

/* Ties the cartridge's present to that of the active machine, which has the extension. Do it again
 * whenever the machine's clock, speed or helper devices have changed. */
bool slot_connect(cartridge_slot *slot, double speed, msx_error *error);
/* Stops the cartridge's time. It does not touch the helper devices, which may be gone. */
void slot_disconnect(cartridge_slot *slot);

/* Loads the state that the active machine holds, and leaves the slot disconnected. */
bool slot_restore_state(cartridge_slot *slot, msx_error *error);

/* Call it at the moment at which openMSX's history starts. */
void slot_start_history(cartridge_slot *slot, uint64_t limit);
/* Whether that and ours together have outgrown the limit. */
bool slot_history_is_full(const cartridge_slot *slot);
/* Connects again after openMSX has moved within its history. */
bool slot_seek(cartridge_slot *slot, msx_error *error);

/* The rest are for a connected slot. */

void slot_write(cartridge_slot *slot);
void slot_read(cartridge_slot *slot);
/* For accesses to FCh-FFh, where the latch takes part like any memory mapper. */
void slot_mapper_read(cartridge_slot *slot);
void slot_mapper_written(cartridge_slot *slot);
void slot_irq_accepted(cartridge_slot *slot);
void slot_poll_due(cartridge_slot *slot);
void slot_irq_due(cartridge_slot *slot);
void slot_feed_due(cartridge_slot *slot);

/* Brings the cartridge and its sound up to the machine's time. */
void slot_catch_up(cartridge_slot *slot);
/* Makes up for time that openMSX's mixer has lost. */
void slot_align_sound(cartridge_slot *slot);

/* Makes the helper devices look like an empty slot, or undoes that. No time may pass between. */
void slot_hide(cartridge_slot *slot, bool hidden);

#endif
