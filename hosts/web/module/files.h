/* The files that JavaScript holds for a job, and the plugins and ROMs. */
#ifndef HOSTS_WEB_MODULE_FILES_H
#define HOSTS_WEB_MODULE_FILES_H

#include "hosts/player/collection.h"
#include "hosts/player/device_catalog.h"

/* Only their names. Each is fetched when it is opened. */
extern collection job_files;

extern const device_catalog built_in_devices;

/* Opens the file that goes with `program`. If there is none, `error` stays as it is. */
input *open_companion(const char *program, const char *name, msx_error *error);

#endif
