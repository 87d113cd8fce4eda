/* Plays MoonBlaster songs: .MWM with their .MWK kits, and .MFM. See docs/moonblaster.md. */
#ifndef DRIVERS_MOONBLASTER_MOONBLASTER_H
#define DRIVERS_MOONBLASTER_MOONBLASTER_H

#include "drivers/driver.h"

extern const driver moonblaster_driver;

#endif
