/* Renders a trace with the NEON kernels.
 * Usage: render PLUGIN TRACE STREAM, in a folder with the ROMs that the trace names, unpacked;
 * or render alone to compare the kernels on random input. */
#include "msxbus/msxbus.h"
#include "tests/embed/trace_render.h"
#include "tests/opl4/kernel_checks.h"

static void render(const char *plugin, const char *path, const char *stream)
{
    msx_error error = {0};
    msxbus_module *module = msxbus_module_open(plugin, &error);
    require(module, error.text);
    trace_render(msxbus_module_plugin(module), "neon", path, stream, stdout);
}

int main(int argc, char **argv)
{
    const opl4_kernels *neon = opl4_kernels_find("neon");
    require(neon, "this build has no NEON kernels");
    if (argc == 4)
        render(argv[1], argv[2], argv[3]);
    else
        for (int check = 0; check < KERNEL_CHECKS; check++)
            require(kernel_first_difference(neon, check) < 0, "a kernel differs");
    return 0;
}
