/* Files that the user names, on the command line or in openMSX's console. */
#ifndef HOSTS_OPENMSX_USER_FILES_H
#define HOSTS_OPENMSX_USER_FILES_H

#include "hosts/common/files/output_file.h"
#include "hosts/openmsx/rack.h"

/* A path that a later `cd` in the console does not change. The caller frees it. */
char *user_files_absolute(const char *name, msx_error *error);

/* Refuses the cartridges' ROMs, and what is not a file. The caller frees `*path`, also after a
 * failure. */
output_file *user_files_open_recording(const char *name, const rack *devices, char **path,
                                       msx_error *error);

#endif
