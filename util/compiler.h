/* Hints that not every compiler takes. */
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

#endif
