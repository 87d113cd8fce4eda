/* Writes archives for tests. An LZH's members are stored, and the others' are compressed. */
#ifndef TESTS_PACK_H
#define TESTS_PACK_H

#include "input/archive.h"

typedef struct pack pack;

pack *pack_open(const char *path, archive_kind kind);

/* The name keeps its bytes. In a UTF-8 locale, a zip marks it as UTF-8. One that ends with '/' is
 * a folder. */
void pack_add(pack *to, const char *name, const void *bytes, size_t size);

void pack_close(pack *to);

/* All of that, for files whose names are separated by spaces. */
void pack_files(const char *path, archive_kind kind, const char *names);

#endif
