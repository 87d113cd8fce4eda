/* What differs between compilers. */
#ifndef UTIL_COMPILER_H
#define UTIL_COMPILER_H

/* clang-cl has GCC's extensions, but does not say so. */
#if defined(__GNUC__) || defined(__clang__)
#define GNU_EXTENSIONS 1
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#else
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#endif

/* On a CPU with no vector unit, GCC 12 packs two 16-bit lanes into a register, and then gets
 * `a * b >> 16` wrong: it multiplies the registers whole. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12 && !defined(__SSE2__) &&            \
    !defined(__ARM_NEON) && !defined(__ALTIVEC__)
#pragma GCC optimize("no-tree-vectorize")
#endif

#endif
