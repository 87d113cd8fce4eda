/* The smallest host that renders a trace: libc only, so it cross-compiles. */
#ifndef TESTS_EMBED_TRACE_RENDER_H
#define TESTS_EMBED_TRACE_RENDER_H

#include <stdio.h>

#include "msxbus/msx_plugin.h"

/* Ends the program unless the condition holds. */
void require(bool condition, const char *otherwise);

/* Writes little-endian frames, and requires the trace's checks to pass. The ROMs that it names must
 * be in the current folder, unpacked. */
void trace_render(const msx_plugin *plugin, const char *kernels, const char *path,
                  const char *stream, FILE *output);

#endif
