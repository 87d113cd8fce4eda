/* The modules that a build leaves out when their libraries are missing. */
#ifndef HOSTS_COMMON_FILES_OPTIONAL_PARTS_H
#define HOSTS_COMMON_FILES_OPTIONAL_PARTS_H

#include "msxbus/msx_plugin.h"

/* Says what a missing module does and needs. For any other name, the error stays as it is. */
void optional_part_explain(const char *module, msx_error *error);

#endif
