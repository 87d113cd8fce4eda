/* log_sine and power from their pieces, for a set that has these on tables of 16 entries:
 *
 *   look_up        for an index under 16
 *   look_up_or_0   for one under 256, with 0 from 16 on
 */
#ifndef OPL4_VECTOR_PIECES_H
#define OPL4_VECTOR_PIECES_H

/* With five bits of fraction. */
VECTOR u16v parabola(const byte_planes *start, const byte_planes *slope, u16v curvature, u16v entry)
{
#ifdef DSP_WASM_SIMD
    /* The same bits from low halves, since the high half of a product is slow here. */
    u16v piece = entry >> 4, along = entry & 15, steepness = look_up(slope, piece);
    u16v square = along * along;
    return look_up(start, piece) - along * (steepness >> 4) - (along * (steepness & 15) >> 4) +
           square * (curvature >> 8) + (square * (curvature & 255) >> 8);
#else
    u16v piece = entry >> 4, along = entry << 12;
    return look_up(start, piece) - multiply_high_unsigned(along, look_up(slope, piece)) +
           multiply_high_unsigned(multiply_high_unsigned(along, along), curvature);
#endif
}

VECTOR u16v log_sine(u16v entry)
{
    u16v curvature = look_up(&opl4_pieces.sine_curvature, entry >> 4);
    return (parabola(&opl4_pieces.sine_start, &opl4_pieces.sine_slope, curvature, entry) >> 5) +
           (look_up_or_0(&opl4_pieces.steep_sine[0], entry) |
            look_up_or_0(&opl4_pieces.steep_sine[1], entry ^ 16));
}

/* Without its fraction the parabola is 16 times the entry, so even a shift by 0 is a product. */
VECTOR u16v power(u16v logarithm)
{
    static const byte_planes factors = {{[5] = 128, 64, 32, 16, 8, 4, 2, 1}, {16, 8, 4, 2, 1}};
    u16v entry = parabola(&opl4_pieces.power_start, &opl4_pieces.power_slope,
                          all16(POWER_CURVATURE), logarithm % 256);
    return multiply_high_unsigned(entry & 0xFFE0, look_up_or_0(&factors, logarithm >> 8));
}

#endif
