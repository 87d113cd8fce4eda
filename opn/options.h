/* What the plugins' options change. Call it before the first access. A reset keeps it, and a saved
 * state does not hold it. */
#ifndef OPN_OPTIONS_H
#define OPN_OPTIONS_H

#include "opn/opn.h"

/* Turns the FM, with the ADPCM, and the SSG down in the mix. Each level is in 256ths, and at most
 * 256. */
void opn_set_balance(opn *chip, unsigned fm, unsigned ssg);

/* Makes small pulls quick, by rendering up to a block early. The memory must then stay as it is,
 * and no call may have an earlier cycle than the one before. */
void opn_render_ahead(opn *chip);

#endif
