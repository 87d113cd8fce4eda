/* Finds the accesses that would go wrong on a real chip. */
#ifndef PLUGIN_OPN_CHECKER_H
#define PLUGIN_OPN_CHECKER_H

#include "opn/view.h"
#include "plugin/warning.h"

typedef struct checker {
    msx_watcher watcher; /* `warn` is NULL while nobody watches */
    /* The cycles until which something is too early. */
    uint64_t address_until, data_until;
    uint64_t released_until[OPN_CHANNELS][OPN_OPERATORS], dumped_until[OPN_A_CHANNELS];
    bool adpcm_b_hangs;
} checker;

void checker_before_write(msx_instance *self, uint64_t cycle, opn_address address, uint8_t value);
void checker_after_status(msx_instance *self, uint8_t status);

/* After a reset or a loaded state: forgets the past. */
void checker_restart(msx_instance *self);

#endif
