#include "opl4/fm_operator.h"

#include <stdbool.h>

#include "dsp/arithmetic.h"
#include "dsp/tables.h"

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
                                         : dsp_log_sine[(angle & 256 ? ~angle : angle) % 256];
    return 2 * logarithm + negative;
}

void opl4_fm_tables_init(fm_tables *tables)
{
    for (unsigned i = 0; i < FM_WAVEFORMS * FM_WAVE_LENGTH; i++)
        tables->shape[i] = (uint16_t)shape(i / FM_WAVE_LENGTH, i % FM_WAVE_LENGTH);

    /* The chip negates by inverting the bits, so a silent operator still gives -1. */
    for (unsigned logarithm = 0; logarithm < 2 * FM_SILENT_LOG; logarithm++) {
        int magnitude = dsp_power[logarithm % 256] >> (logarithm / 256);
        tables->amplitude[2 * logarithm] = (int16_t)magnitude;
        tables->amplitude[2 * logarithm + 1] = (int16_t)(-magnitude - 1);
    }
}

void opl4_fm_set_waveform(fm_layer *layer, unsigned lane, unsigned waveform)
{
    enum { HALF_ENTRY = 64, PEAK = 0x7FC0, NEVER = 1 };
    static const struct {
        uint16_t angle_scale, angle_bias, ramp_mask, silent_bit, sign_mask, sign_value;
    } recipes[FM_WAVEFORMS] = {
        {128, HALF_ENTRY, 0, 0, 512, 512},   {128, HALF_ENTRY, 0, 512, 0, NEVER},
        {128, HALF_ENTRY, 0, 0, 0, NEVER},   {128, HALF_ENTRY, 0, 256, 0, NEVER},
        {256, HALF_ENTRY, 0, 512, 768, 256}, {256, HALF_ENTRY, 0, 512, 0, NEVER},
        {0, PEAK, 0, 0, 512, 512},           {0, PEAK, 511, 0, 512, 512},
    };
    layer->waveform[lane] = (uint16_t)waveform;
    layer->angle_scale[lane] = recipes[waveform].angle_scale;
    layer->angle_bias[lane] = recipes[waveform].angle_bias;
    layer->ramp_mask[lane] = recipes[waveform].ramp_mask;
    layer->silent_bit[lane] = recipes[waveform].silent_bit;
    layer->sign_mask[lane] = recipes[waveform].sign_mask;
    layer->sign_value[lane] = recipes[waveform].sign_value;
}
