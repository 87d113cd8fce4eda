#include "opl4/fm_operator.h"

#include <stdbool.h>

#include "opl4/arithmetic.h"
#include "opl4/tables.h"

static unsigned shape(unsigned waveform, unsigned phase)
{
    bool doubled = waveform == 4 || waveform == 5;
    bool second_half_silent = waveform == 1 || doubled;
    if ((second_half_silent && phase >= 512) || (waveform == 3 && phase & 256))
        return 2 * FM_SILENT_LOG;

    unsigned angle = doubled ? 2 * phase : phase;
    bool negative = angle >= 512 && (waveform == 0 || waveform == 4 || waveform >= 6);
    unsigned logarithm = waveform == 6   ? 0
                         : waveform == 7 ? 8 * smaller(phase, 1023 - phase)
                                         : opl4_log_sine[(angle & 256 ? ~angle : angle) % 256];
    return 2 * logarithm + negative;
}

void opl4_fm_tables_init(fm_tables *tables)
{
    for (unsigned i = 0; i < FM_WAVEFORMS * FM_WAVE_LENGTH; i++)
        tables->shape[i] = (uint16_t)shape(i / FM_WAVE_LENGTH, i % FM_WAVE_LENGTH);

    /* The chip negates by inverting the bits, so a silent operator still gives -1. */
    for (unsigned logarithm = 0; logarithm < 2 * FM_SILENT_LOG; logarithm++) {
        int magnitude = opl4_power[logarithm % 256] >> (logarithm / 256);
        tables->amplitude[2 * logarithm] = (int16_t)magnitude;
        tables->amplitude[2 * logarithm + 1] = (int16_t)(-magnitude - 1);
    }
}
