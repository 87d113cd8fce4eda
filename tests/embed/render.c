/* Renders traces with the three one-file plugins. Usage: render PLUGIN KERNELS NAME.STREAM...
 * Each of those files is made from NAME.trace. */
#include <string.h>

#include "moonsound.h"
#include "opn2c.h"
#include "opnb.h"
#include "tests/embed/trace_render.h"

int main(int argc, char **argv)
{
    require(argc > 3, "too few arguments");
    const msx_plugin *plugin = !strcmp(argv[1], "opn2c")  ? opn2c_plugin_entry()
                               : !strcmp(argv[1], "opnb") ? opnb_plugin_entry()
                                                          : moonsound_plugin_entry();
    for (int i = 3; i < argc; i++) {
        const char *dot = strchr(argv[i], '.');
        FILE *output = fopen(argv[i], "wb");
        require(dot && output, argv[i]);
        char trace[100];
        snprintf(trace, sizeof trace, "%.*s.trace", (int)(dot - argv[i]), argv[i]);
        trace_render(plugin, argv[2], trace, dot + 1, output);
        require(fclose(output) == 0, argv[i]);
    }
    return 0;
}
