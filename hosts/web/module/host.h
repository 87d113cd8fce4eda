/* What moonsound.js does for the WebAssembly module. One instance of the module does one job, so
 * its state is static, and its memory goes away with it. */
#ifndef HOSTS_WEB_MODULE_HOST_H
#define HOSTS_WEB_MODULE_HOST_H

#include "msxbus/msx_plugin.h"

#define EXPORTED __attribute__((visibility("default")))
#define IMPORTED(name) __attribute__((import_module("host"), import_name(#name))) name

/* Why the last exported function gave false. */
extern msx_error module_error;

/* The size of a file that was named with add_file. */
size_t IMPORTED(host_file_size)(const char *name);
void IMPORTED(host_file_copy)(const char *name, uint8_t *to);
/* A file from a zip or a disk. `flaw` is NULL, or why it has no bytes. */
void IMPORTED(host_unpacked)(const char *name, const uint8_t *bytes, size_t size, const char *flaw);

/* The program is ready to run. Times are in seconds, and negative if they are not known. */
void IMPORTED(host_opened)(uint32_t rate, double length, double one_pass, double loop,
                           const char *title, bool is_basic);
void IMPORTED(host_frames)(const int16_t *frames, size_t count);
void IMPORTED(host_print)(const char *text, size_t size);
/* `kind` is "error", "failure", "warning", "remark" or "notice". A line of 0 is none. If `text`
 * is `placed`, it starts with its place. */
void IMPORTED(host_message)(const char *kind, double line, const char *text, bool placed);
void IMPORTED(host_voice)(const char *name, double level, unsigned key, const char *note,
                          const char *instrument);
int IMPORTED(host_next_key)(void);

/* A driver never returns in mid-song, so Asyncify suspends the module here. False stops the run. */
bool IMPORTED(host_pause)(void);

#endif
