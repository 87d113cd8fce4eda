/* Has the compiler check a function's format and arguments. */
#ifndef UTIL_PRINTF_LIKE_H
#define UTIL_PRINTF_LIKE_H

/* To MinGW, plain `printf` means Microsoft's old formats, which lack %zu. */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__) || defined(__clang__)
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

#endif
