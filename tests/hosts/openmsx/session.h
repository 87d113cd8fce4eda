/* Runs the real openMSX headless, in a private home folder. */
#ifndef TESTS_OPENMSX_SESSION_H
#define TESTS_OPENMSX_SESSION_H

#include <check.h>

#include "tests/support/command.h"

#define BRIDGED "moonsound openmsx"
/* The stored states were saved with this wave ROM. */
#define ZERO_ROM "truncate -s 2M zero.rom; " BRIDGED " --rom zero.rom "
#define DEMO_ROM "'" BUILD_DIR "/data/demo.rom'"
#define PROBE_ROM "'" BUILD_DIR "/tests/hosts/openmsx/probe.rom'"

/* Adds the fixture and runs the case. Returns automake's "skipped" if openMSX is not installed. */
int run_sessions(const char *name, TCase *tests);

/* Runs `body` as a scenario of prelude.tcl, in what the start of a command line, such as BRIDGED,
 * makes of a C-BIOS machine. */
command_result session_run(const char *start, const char *body);

/* Runs it and asserts that it exits with 0 after saying `out`. */
command_result session_expect(const char *start, const char *body, const char *out);

/* Installs the extension "own": openMSX's own MoonSound, with a blank ROM. */
void session_install_own_moonsound(int sram_kib);

int count_occurrences(const char *text, const char *part);

#endif
