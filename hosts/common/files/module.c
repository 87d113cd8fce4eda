#include "hosts/common/files/module.h"

#include <dlfcn.h>
#include <stdlib.h>

#include "hosts/common/files/paths.h"
#include "util/error.h"

void *module_symbol(const char *name, const char *symbol, msx_error *error)
{
    char *path = paths_module(name, error);
    if (!path)
        return NULL;
    void *module = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    free(path);
    void *found = module ? dlsym(module, symbol) : NULL;
    if (!found)
        error_set(error, "cannot load the module %s: %s", name, dlerror());
    return found;
}
