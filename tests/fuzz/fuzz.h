/* The fuzz targets. Each takes any bytes, and aborts if the product breaks a promise. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "msxbus/msx_plugin.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define REQUIRE(promise) ((promise) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #promise))

typedef void (*seed_taker)(const uint8_t *bytes, size_t size);

typedef struct fuzz_target {
    const char *name;
    /* Whether the bytes got past the reader and were used. It may write in the current folder. */
    bool (*run)(const uint8_t *bytes, size_t size);
    void (*make_seeds)(seed_taker take);
    bool has_fixed_layout; /* a byte more or less spoils all that follows */
} fuzz_target;

extern const fuzz_target fuzz_state, fuzz_ports, fuzz_vgm, fuzz_trace, fuzz_basic, fuzz_tokenised,
    fuzz_manifest, fuzz_song, fuzz_kit;

enum { FUZZ_TARGETS = 9 };
extern const fuzz_target *const fuzz_targets[FUZZ_TARGETS];

_Noreturn void fuzz_fail(const char *file, int line, const char *promise);

/* A built plugin, or NULL if there is none of that name. */
const msx_plugin *fuzz_plugin(const char *name);

/* Starts or stops the checking of an instance's accesses. */
void fuzz_watch(const msx_plugin *plugin, msx_instance *instance, bool on);
void fuzz_take_warning(void *context, const msx_warning *warning);

/* Makes seeds of a file's bytes. */
typedef void (*seed_filter)(seed_taker take, const uint8_t *bytes, size_t size);
void fuzz_take_whole(seed_taker take, const uint8_t *bytes, size_t size);

void fuzz_take_file(const char *path, seed_filter filter, seed_taker take);
/* The same for each file that matches a pattern from the root of the source. Returns how many. */
size_t fuzz_take_files(const char *pattern, seed_filter filter, seed_taker take);

void fuzz_write_file(const char *path, const void *bytes, size_t size);

/* Requires that a refusal gives a reason. */
void fuzz_require_reason(const msx_error *error);

#endif
