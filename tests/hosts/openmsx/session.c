#include "tests/hosts/openmsx/session.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/support/suite.h"

enum { SKIPPED = 77 };

static char real_openmsx[PATH_MAX], version[128];

static bool first_line_of(const char *command, char *line, int size)
{
    FILE *output = popen(command, "r");
    bool found = output && fgets(line, size, output);
    line[strcspn(line, "\n")] = '\0';
    while (output && getc(output) != EOF)
        continue;
    return output && pclose(output) == 0 && found;
}

/* It repeats openMSX's answer to -v, which costs a fifth of a start. And a sanitized module needs
 * its runtime loaded first, which only openMSX lacks. */
static void wrap_openmsx(void)
{
    Dl_info runtime = {.dli_fname = ""};
    void *symbol = dlsym(RTLD_DEFAULT, "__asan_init");
    if (symbol)
        dladdr(symbol, &runtime);
    char *script = NULL, *path = NULL;
    ck_assert_int_gt(asprintf(&script,
                              "#!/bin/sh\n[ \"$*\" != -v ] || { echo '%s'; exit; }\n"
                              "LD_PRELOAD='%s' exec '%s' \"$@\"\n",
                              version, runtime.dli_fname, real_openmsx),
                     0);
    ck_assert_int_gt(asprintf(&path, "%s/wrapper:%s", getenv("HOME"), getenv("PATH")), 0);
    ck_assert_int_eq(mkdir("wrapper", 0700), 0);
    command_write_file("wrapper/openmsx", script);
    ck_assert_int_eq(chmod("wrapper/openmsx", 0700), 0);
    setenv("PATH", path, 1);
    free(script);
    free(path);
}

static void setup(void)
{
    command_setup();
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    setenv("SDL_AUDIODRIVER", "dummy", 1);
    unsetenv("OPENMSX_HOME");
    unsetenv("OPENMSX_USER_DATA");
    setenv("QUICK_LOOP", BUILD_DIR "/tests/hosts/openmsx/.libs/quick_loop.so", 1);
    wrap_openmsx();
}

int run_sessions(const char *name, TCase *tests)
{
    if (!first_line_of("command -v openmsx", real_openmsx, sizeof real_openmsx)) {
        puts("openMSX is not installed");
        return SKIPPED;
    }
    if (!first_line_of("openmsx -v", version, sizeof version))
        return EXIT_FAILURE;
    tcase_add_checked_fixture(tests, setup, command_teardown);
    return run_case(name, tests);
}

command_result session_run(const char *start, const char *body)
{
    char script[4096];
    ck_assert_int_lt(snprintf(script, sizeof script, "scenario {%s}", body), sizeof script);
    command_write_file("scenario.tcl", script);
    return command_run("%s -machine C-BIOS_MSX2+ -script '%s' -script scenario.tcl 3>&1 >&2", start,
                       SOURCE_DIR "/tests/hosts/openmsx/prelude.tcl");
}

command_result session_expect(const char *start, const char *body, const char *out)
{
    command_result result = session_run(start, body);
    ck_assert_msg(result.status == 0, "status %d: %.2000s", result.status, result.err);
    ck_assert_str_eq(result.out, out);
    ck_assert_msg(!strstr(result.err, "Error"), "%.2000s", result.err);
    return result;
}

void session_install_own_moonsound(int sram_kib)
{
    command_result made = command_run(
        "mkdir -p .openMSX/share/extensions && cat > .openMSX/share/extensions/own.xml <<END\n"
        "<!DOCTYPE msxconfig SYSTEM 'msxconfig2.dtd'><msxconfig><devices><MoonSound id='Own'>\n"
        "<io base='0x7E' num='2'/><io base='0xC4' num='4'/><rom><size>2048</size></rom>\n"
        "<sound><volume>17000</volume></sound><sampleram>%d</sampleram>\n"
        "</MoonSound></devices></msxconfig>\nEND",
        sram_kib);
    ck_assert_int_eq(made.status, 0);
}

int count_occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}
