/* The openMSX extension whose stock devices serve as the cartridge's pins. */
#ifndef HOSTS_OPENMSX_BRIDGE_PIN_DEVICES_H
#define HOSTS_OPENMSX_BRIDGE_PIN_DEVICES_H

#include <tcl.h>

/* Users' saved states and volume settings hold these names. */
#define PIN_LATCH "plugin-latch" /* a mapper in no slot: a read gets register port & 3 */
#define PIN_IRQ "plugin-irq"     /* an MSX-AUDIO without ports: drives /INT */
#define PIN_SOUND "plugin-sound" /* a MoonSound without ports: plays the ring */

enum { PIN_IRQ_RAM_KIB = 4096 };

/* Inserts it in the active machine, with the latch on a list of ports, and leaves no file behind.
 * Returns a Tcl status, with the extension's name or the error as the result. */
int pin_devices_insert(Tcl_Interp *interp, Tcl_Obj *ports);

#endif
