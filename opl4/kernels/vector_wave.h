/* The wave kernels, with a lane for each frame. See vector_kernels.h. */
#ifndef OPL4_VECTOR_WAVE_H
#define OPL4_VECTOR_WAVE_H

KERNEL void wave_decode(unsigned format, const uint8_t *bytes, int16_t *samples, unsigned count)
{
    if (format == WAVE_8_BITS) {
        for (size_t i = 0; i < count; i += LANES)
            store16(samples + i, load_bytes(bytes + i) << 8);
    } else if (format == WAVE_12_BITS) {
        u16v first = (u16v)((lane_numbers() & 1) == 0);
        for (size_t i = 0; i < count; i += LANES, bytes += LANES / 2 * 3) {
            u16v both = load_triples(bytes);
            u16v nibble = (both << 4 & first) | (both & ~first);
            store16(samples + i, (both & 0xFF00) | (nibble & 0xF0));
        }
    } else {
        for (size_t i = 0; i < count; i += LANES) {
            u16v swapped = load16(bytes + 2 * i);
            store16(samples + i, swapped << 8 | swapped >> 8);
        }
    }
}

/* The difference needs 17 bits. Where its low 16 hide a borrow, the product is a fraction too big.
 */
VECTOR u16v between(u16v from, u16v to, u16v fraction)
{
    u16v borrow = (u16v)((s16v)to < (s16v)from);
    return from + multiply_high_unsigned(to - from, fraction) - (fraction & borrow);
}

KERNEL void wave_interpolate(const int16_t *source, uint32_t offset, uint32_t step,
                             int16_t *samples, unsigned count)
{
    if (step > 0x20000) { /* too fast for the windows */
        opl4_kernels_portable()->wave_interpolate(source, offset, step, samples, count);
        return;
    }
    u16v in_window = lane_numbers() % WINDOW_LANES;
    u16v own_fraction = in_window * all16(step);
    u16v own_whole = in_window * all16(step >> 16) + multiply_high_unsigned(in_window, all16(step));
    u16v fraction = all16(offset) + lane_numbers() * all16(step);

    for (size_t i = 0; i < count; i += LANES, offset += LANES * step) {
        u16v index = own_whole - (u16v)(fraction < own_fraction); /* true is -1: adds the carry */
        u16v from = pick(source, offset, WINDOW_LANES * step, index);
        u16v to = pick(source + 1, offset, WINDOW_LANES * step, index);
        store16(samples + i, between(from, to, fraction));
        fraction += all16(LANES * step);
    }
}

/* sample * gain >> 15. Twice the gain, taken as signed, is 65536 too small from a half up. */
VECTOR u16v scaled(u16v sample, u16v gain)
{
    return multiply_high(sample, gain + gain) + (sample & (u16v)(gain >= 0x4000));
}

VECTOR u16v gains_of(u16v attenuation)
{
    u16v audible = (u16v)((s16v)attenuation < WAVE_SILENT_LEVEL);
    return shift_right((128 - attenuation % 64) << 8, attenuation / 64) & audible;
}

VECTOR void add_panned(int32_t *sums, const u16v wide[2], u16v pan)
{
    store32(sums, load32(sums) + (multiply_pairs(wide[0], pan) >> 5));
    store32(sums + WIDE_LANES, load32(sums + WIDE_LANES) + (multiply_pairs(wide[1], pan) >> 5));
}

KERNEL void wave_amplify(const wave_amplifier *amplifier, uint32_t lfo, const int16_t *samples,
                         const uint16_t *levels, const uint16_t *gains, int32_t *left,
                         int32_t *right, unsigned count)
{
    /* The top 16 of the LFO's 18 bits. The other two come round again after each vector. */
    u16v lfos = all16(lfo / 4) + (all16(lfo % 4) + lane_numbers() * amplifier->lfo_step) / 4;
    u16v lfo_step = all16(LANES / 4U * amplifier->lfo_step);
    u16v depth = all16(amplifier->tremolo_depth);
    u16v left_pan = all16(amplifier->pan[0]), right_pan = all16(amplifier->pan[1]);

    for (size_t i = 0; i < count; i += LANES, lfos += lfo_step) {
        u16v tremolo = ((lfos ^ (u16v)((s16v)lfos >> 15)) >> 8) * depth >> 7;
        u16v sample = scaled(load16(samples + i), gains_of(load16(levels + i) + tremolo));
        sample = scaled(sample, load16(gains + i));
        u16v wide[2] = {widen(sample, 0), widen(sample, 1)};
        add_panned(left + i, wide, left_pan);
        add_panned(right + i, wide, right_pan);
    }
}

#endif
