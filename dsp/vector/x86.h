/* The intrinsics of x86-64, and which of them this CPU can run. */
#ifndef DSP_VECTOR_X86_H
#define DSP_VECTOR_X86_H

#include <immintrin.h>
#include <stdbool.h>

#ifdef _MSC_VER
/* clang-cl hides these unless the whole file is for such a CPU. Each needs those before it. */
#include <smmintrin.h>

#include <avxintrin.h>

#include <avx2intrin.h>
#include <avx512fintrin.h>

#include <avx512bwintrin.h>

/* Its programs also lack the library behind __builtin_cpu_supports. `feature` is a bit of CPUID's
 * leaf 7, and `registers` are those that the system must save. */
static inline bool x86_has(unsigned feature, unsigned registers)
{
    enum { HAS_XGETBV = 1 << 27 };
    unsigned a, b, c, d;
    __asm__("cpuid" : "=a"(a), "=b"(b), "=c"(c), "=d"(d) : "a"(0), "c"(0));
    if (a < 7)
        return false;
    __asm__("cpuid" : "=a"(a), "=b"(b), "=c"(c), "=d"(d) : "a"(1), "c"(0));
    if (!(c & HAS_XGETBV))
        return false;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & registers) != registers)
        return false;
    __asm__("cpuid" : "=a"(a), "=b"(b), "=c"(c), "=d"(d) : "a"(7), "c"(0));
    return b >> feature & 1;
}
#define X86_HAS_AVX2 x86_has(5, 0x06)
#define X86_HAS_AVX512 x86_has(30, 0xE6)
#else
#define X86_HAS_AVX2 __builtin_cpu_supports("avx2")
#define X86_HAS_AVX512 __builtin_cpu_supports("avx512bw")
#endif

#endif
