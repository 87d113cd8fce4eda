#include <stdlib.h>

#include "tests/roms-manifest/synthetic_rom.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

#define MOONSOUND "'." BINDIR "/moonsound' "
#define STORED ".local/share/moonsound/roms/test.rom"

/* Installs the command in the scratch folder, with a manifest that knows the synthetic ROM. */
static void set_up(void)
{
    command_setup();
    setenv("MOONSOUND_PLUGIN_PATH", BUILD_DIR "/plugin/.libs", 1);
    command_expect(MAKE_IMAGES " && mkdir -p '." BINDIR "' '." PKGDATADIR "' && cp '" BUILD_DIR
                               "/moonsound' '." BINDIR "' && cp '" SYNTHETIC_MANIFEST
                               "' '." PKGDATADIR "/manifest.xml'",
                   0, "", "");
    command_write_file("tone.trace", "pace 20000\nout C6 05\nout C5 03\n"
                                     "out 7E 08\nout 7F 01\nout 7E 68\nout 7F 80 00 80\n"
                                     "out 7E 02\nout 7F 01\nout 7E 05\nout 7F 00\n"
                                     "out 7E 06\nin 7F\n");
}

static void expect(const char *line, int status, const char *part)
{
    command_result result = command_run("%s", line);
    assert_contains(status ? result.err : result.out, part);
    ck_assert_int_eq(result.status, status);
}

START_TEST(an_added_rom_is_found_and_played)
{
    expect(MOONSOUND "rom list", 0, "    missing ");
    command_result run = command_run(MOONSOUND "run tone.trace");
    ck_assert_int_eq(run.status, 0);
    assert_contains(run.err, "test ROM (test.rom), which was not found; install it with");
    ck_assert_str_eq(strchr(run.err, '\n'), "\n");

    expect("gzip -1 < image > A.GZ && " MOONSOUND "rom add A.GZ && cmp image " STORED, 0, STORED);
    expect(MOONSOUND "rom add " STORED " && cmp image " STORED, 0, STORED);
    expect(MOONSOUND "rom list | grep found", 0, STORED);
    run = command_run(MOONSOUND "run tone.trace");
    ck_assert_str_eq(run.err, "");
    assert_contains(run.out, "31");
    expect(MOONSOUND "run --rom other tone.trace", 0, "32");
}
END_TEST

START_TEST(add_refuses_other_images_and_loses_no_file)
{
    expect(MOONSOUND "rom add other", 2, "other: not a known ROM");
    expect(MOONSOUND "rom add none", 2, "none: cannot read");
    expect("export XDG_DATA_HOME=$PWD/x && " MOONSOUND "rom add image", 0, "/x/moonsound/roms/");
    expect("export XDG_DATA_HOME=$PWD/x && cp other x/moonsound/roms/test.rom && " MOONSOUND
           "rom add image",
           2, "move it away first");
    command_expect("cmp other x/moonsound/roms/test.rom && test ! -e .local", 0, "", "");
}
END_TEST

START_TEST(list_says_what_a_given_path_holds)
{
    expect(MOONSOUND "rom list", 0, "  ports 7Eh C4h\n  SRAM 64, 256 KiB (default 256)\n");
    expect(MOONSOUND "rom list --rom . | grep found", 0, "/image\n");
    expect(MOONSOUND "rom list --rom=other", 0, "/other, another image");
    expect(MOONSOUND "rom list --rom tone.trace", 2, "tone.trace: the image has");
    expect(MOONSOUND "rom list --rom", 2, "usage:");
    expect(MOONSOUND "rom", 2, "usage:");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("rom");
    tcase_add_checked_fixture(tests, set_up, command_teardown);
    tcase_add_test(tests, an_added_rom_is_found_and_played);
    tcase_add_test(tests, add_refuses_other_images_and_loses_no_file);
    tcase_add_test(tests, list_says_what_a_given_path_holds);
    return run_case("rom command", tests);
}
