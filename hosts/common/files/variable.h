#ifndef HOSTS_COMMON_FILES_VARIABLE_H
#define HOSTS_COMMON_FILES_VARIABLE_H

#include <stdlib.h>

/* A variable of the environment. NULL if it is empty or not set. */
static inline const char *environment_value(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

#endif
