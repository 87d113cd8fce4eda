/* Loading a plugin, and refusing one that a host could not call safely. */
#include <stdlib.h>

#include "msxbus/library.h"
#include "msxbus/msxbus.h"
#include "util/error.h"

struct msxbus_module {
    void *library;
    const msx_plugin *plugin;
};

static bool is_complete(const msx_plugin *plugin)
{
    return plugin->name && plugin->master_clock && plugin->create && plugin->destroy &&
           plugin->ports && plugin->reset && plugin->write && plugin->read && plugin->peek &&
           plugin->irq && plugin->next_irq_change && (plugin->pull || !plugin->stream_count);
}

static bool check_abi(const msx_plugin *plugin, const char *path, msx_error *error)
{
    if (!plugin)
        return error_set(error, "%s: the plugin gives no description of itself", path);
    if (MSX_HAS_MEMBER(msx_plugin, plugin, abi_minor) && plugin->abi_major != MSX_ABI_MAJOR)
        return error_set(error,
                         "%s: the plugin has ABI version %u.%u, but this host needs %d.x; "
                         "use a plugin and a host that match",
                         path, plugin->abi_major, plugin->abi_minor, MSX_ABI_MAJOR);
    if (!MSX_HAS_MEMBER(msx_plugin, plugin, extension))
        return error_set(error,
                         "%s: the plugin's description has %u bytes, too few for ABI version "
                         "%d; rebuild it with this msx_plugin.h",
                         path, plugin->size, MSX_ABI_MAJOR);
    if (!is_complete(plugin))
        return error_set(error, "%s: the plugin lacks a name, a clock or a required function",
                         path);
    return true;
}

static bool load(msxbus_module *module, const char *path, msx_error *error)
{
    module->library = msxbus_library_open(path, error);
    if (!module->library)
        return false;
    msx_plugin_entry_function entry = msxbus_library_entry(module->library);
    if (!entry)
        return error_set(error, "%s: not an MSX device plugin: it does not export %s", path,
                         MSX_PLUGIN_ENTRY_NAME);
    module->plugin = entry();
    return check_abi(module->plugin, path, error);
}

msxbus_module *msxbus_module_open(const char *path, msx_error *error)
{
    msxbus_module *module = allocate_zeroed(sizeof *module, error);
    if (module && !load(module, path, error)) {
        msxbus_module_close(module);
        return NULL;
    }
    return module;
}

const msx_plugin *msxbus_module_plugin(const msxbus_module *module)
{
    return module->plugin;
}

void msxbus_module_close(msxbus_module *module)
{
    if (module && module->library)
        msxbus_library_close(module->library);
    free(module);
}
