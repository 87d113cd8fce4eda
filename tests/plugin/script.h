/* Short programs for the rig's device, run with a watcher. */
#ifndef TESTS_SCRIPT_H
#define TESTS_SCRIPT_H

#include "tests/plugin/rig.h"

/* The warnings, a line each, and the last access in words. */
extern char heard[2048], explained[200];

extern const msx_watcher script_watcher;

/* Steps are fREG=VALUE and wREG=VALUE,VALUE... for the FM and the wave ports, oPORT=VALUE and
 * iPORT, all in hex; and in decimal +CYCLES to wait and pCYCLES for the pace. They count from 1, or
 * from after a '!'. The ROMs are blank, and of the sizes of rig_traffic_rom. */
void script_run(const char *script, const char *sram, bool with_roms);

typedef struct {
    const char *script, *warnings, *sram;
} script_case;

void script_expect_warnings(const script_case *cases, size_t count);

/* Each pair is a script and its last access in words. */
void script_expect_words(const char *const (*pairs)[2], size_t count);

#endif
