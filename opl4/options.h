/* What the plugin's options change. Call these before the first access. A reset keeps them, and a
 * saved state does not hold them. */
#ifndef OPL4_OPTIONS_H
#define OPL4_OPTIONS_H

#include "opl4/opl4.h"

/* A wave voice then looks at its key once a frame, as an FM voice does, and not at each write. */
void opl4_sample_wave_keys(opl4 *chip);

/* Turns the two parts down in the mix. Each level is in 256ths, and at most 256. */
void opl4_set_balance(opl4 *chip, unsigned wave, unsigned fm);

/* Makes small pulls quick, by rendering up to a block early. The memory must then change only
 * through the chip's ports or with a load, and no call may have an earlier cycle than the one
 * before. */
void opl4_render_ahead(opl4 *chip);

#endif
