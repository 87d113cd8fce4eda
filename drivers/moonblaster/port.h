/* Register writes, spaced as the chip needs them. It never reads the chip, so without a bus it
 * still tells how long they take. */
#ifndef DRIVERS_MOONBLASTER_PORT_H
#define DRIVERS_MOONBLASTER_PORT_H

#include "msxbus/msxbus.h"

#define MB_CLOCK 33868800U
enum { MB_TIMER_STEP = 2736 };

/* Where a part's registers start, in the numbers that the functions take. */
enum { MB_FM_BANK_1 = 0x100, MB_WAVE = 0x200, MB_REGISTERS = 0x300 };
enum {
    MB_FM_MODE = 0x105,
    MB_UNLOCKED = 3,
    MB_MEMORY_MODE = MB_WAVE + 2,
    MB_HEADERS_IN_RAM = 0x10
};

typedef struct mb_port {
    msxbus *bus; /* may be NULL */
    msx_ticks now, end;
    bool has_stopped; /* at the end, or by the bus; nothing more is then written */
    unsigned pace;    /* cycles after each access */
    msx_ticks loaded_at;
    uint8_t written[MB_REGISTERS];
} mb_port;

/* `rate` is the timer steps in a tick. */
void mb_port_start(mb_port *port, msxbus *bus, unsigned rate, msx_ticks end);

void mb_port_wait_until(mb_port *port, msx_ticks time);
/* Until the chip has loaded the last tone's header. */
void mb_port_wait_for_load(mb_port *port);

/* Takes the low byte of `value`. Returns the time of the write. */
msx_ticks mb_port_write(mb_port *port, unsigned reg, unsigned value);
/* Writes the bits `kept` of the last value again, with the bits `added`. */
void mb_port_change(mb_port *port, unsigned reg, unsigned kept, unsigned added);

/* Leaves memory access on. */
void mb_port_upload(mb_port *port, uint32_t address, const uint8_t *bytes, size_t count);

#endif
