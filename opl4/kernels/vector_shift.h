/* shift_right, for a set that cannot shift each lane by its own count. */
#ifndef OPL4_VECTOR_SHIFT_H
#define OPL4_VECTOR_SHIFT_H

VECTOR u16v shift_right(u16v values, u16v counts)
{
    /* 65536 >> count. For a count of 0 that does not fit. */
    static const byte_planes factors = {{[9] = 128, 64, 32, 16, 8, 4, 2},
                                        {0, 128, 64, 32, 16, 8, 4, 2, 1}};
    return multiply_high_unsigned(values, look_up_or_0(&factors, counts)) |
           (values & (u16v)(counts == 0));
}

#endif
