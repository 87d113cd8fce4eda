/* The driver for VGM logs, which docs/vgm.md describes. */
#ifndef DRIVERS_VGM_H
#define DRIVERS_VGM_H

#include "drivers/driver.h"

extern const driver vgm_driver;

#endif
