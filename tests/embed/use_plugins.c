/* Links all three plugins, and checks that each entry gives its own. Usage: use_plugins VERSION */
#include <string.h>

#include "moonsound.h"
#include "opn2c.h"
#include "opnb.h"

static bool is(const msx_plugin *plugin, const char *name, size_t roms, const char *version)
{
    return !strcmp(plugin->name, name) && plugin->rom_count == roms &&
           !strcmp(plugin->version, version);
}

int main(int argc, char **argv)
{
    return !(argc == 2 && is(moonsound_plugin_entry(), "moonsound", 1, argv[1]) &&
             is(opn2c_plugin_entry(), "opn2c", 0, argv[1]) &&
             is(opnb_plugin_entry(), "opnb", 2, argv[1]));
}
