/* Stands in for the headers of Microsoft's C library: what the plugins take from them. */
#ifndef TESTS_EMBED_LIBRARY_H
#define TESTS_EMBED_LIBRARY_H

#include <stdarg.h>
#include <stddef.h>

void *calloc(size_t count, size_t size);
void *malloc(size_t size);
void free(void *block);
int abs(int value);
unsigned long strtoul(const char *text, char **end, int base);
int memcmp(const void *a, const void *b, size_t size);
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int strcmp(const char *a, const char *b);
int strncmp(const char *a, const char *b, size_t size);
char *strchr(const char *text, int character);
size_t strspn(const char *text, const char *set);
size_t strcspn(const char *text, const char *set);
size_t strlen(const char *text);
int snprintf(char *text, size_t size, const char *format, ...);
int vsnprintf(char *text, size_t size, const char *format, va_list values);

#endif
