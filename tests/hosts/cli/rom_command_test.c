#include <stdlib.h>
#include <unistd.h>

#include "roms-manifest/free/builder.h"
#include "tests/input/pack.h"
#include "tests/roms-manifest/synthetic_rom.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"
#include "tests/support/vgm_log.h"

#define MOONSOUND "'." BINDIR "/moonsound' "
#define STORED ".local/share/moonsound/roms/test.rom"
#define INSTALLED_FREE "'." PKGDATADIR "/free.rom'"
#define USERS_FREE ".local/share/moonsound/roms/free.rom"

/* Installs the command in the scratch folder, with a manifest that knows the synthetic ROM. */
static void set_up(void)
{
    command_setup();
    setenv("MOONSOUND_PLUGIN_PATH", BUILD_DIR "/plugin/.libs", 1);
    command_expect(MAKE_IMAGES " && mkdir -p '." BINDIR "' '." PKGDATADIR "' && cp '" BUILD_DIR
                               "/moonsound' '." BINDIR "' && cp '" SYNTHETIC_MANIFEST
                               "' '." PKGDATADIR "/manifest.xml'",
                   0, "", "");
    /* The synthetic ROM's headers point into the sample RAM. */
    command_write_file("tone.trace", "option sram 2048\npace 20000\nout C6 05\nout C5 03\n"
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
    expect("ulimit -f 8; XDG_DATA_HOME=$PWD/x " MOONSOUND "rom add image", 2,
           "/test.rom: cannot write: File too large\n");
    command_expect("test ! -e x", 0, "", "");
    expect("export XDG_DATA_HOME=$PWD/x && " MOONSOUND "rom add image", 0, "/x/moonsound/roms/");
    expect("export XDG_DATA_HOME=$PWD/x && cp other x/moonsound/roms/test.rom && " MOONSOUND
           "rom add image",
           2, "move it away first");
    command_expect("cmp other x/moonsound/roms/test.rom && test ! -e .local", 0, "", "");
}
END_TEST

START_TEST(a_zipped_rom_is_played_listed_and_added)
{
    pack_files("a.zip", ZIP_ARCHIVE, "other tone.trace image");
    expect(MOONSOUND "run --rom a.zip tone.trace", 0, "31");
    expect(MOONSOUND "rom list --rom a.zip", 0, "/a.zip\n    member   image\n");
    expect("MOONSOUND_ROM_PATH=a.zip " MOONSOUND "run tone.trace --record r && " MOONSOUND "run r",
           0, "31");
    expect(MOONSOUND "rom add a.zip && cmp image " STORED, 0, STORED);
    expect("cp a.zip " STORED " && " MOONSOUND "rom add image", 2, "is an archive with the test");
    expect(MOONSOUND "rom build -o a.zip", 2, "test ROM; name another file");
}
END_TEST

START_TEST(the_systems_data_folders_are_searched)
{
    expect("XDG_DATA_DIRS= " MOONSOUND "rom list", 0, "searched /usr/share/moonsound\n");
    expect("mkdir -p x/moonsound && cp image x/moonsound && XDG_DATA_DIRS=x " MOONSOUND "rom list",
           0, "    missing ");
    expect("XDG_DATA_DIRS=/none:$PWD/x " MOONSOUND "run tone.trace", 0, "31");
    expect("mv image '." PKGDATADIR "' && " MOONSOUND "run tone.trace", 0, "31");
}
END_TEST

START_TEST(libarchive_is_loaded_only_for_a_zip_that_has_the_rom)
{
    const char *line = "MOONSOUND_ROM_PATH=a.zip LD_DEBUG=files " MOONSOUND
                       "run tone.trace 2>&1 | grep -q libarchive";
    pack_files("a.zip", ZIP_ARCHIVE, "other");
    command_expect(line, 1, "", "");
    pack_files("a.zip", ZIP_ARCHIVE, "image");
    command_expect(line, 0, "", "");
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

/* Two stand-ins, which start with 41h and 42h; the first is installed. */
static void install_stand_in(void)
{
    command_expect("for n in A B; do printf \"$n%4607sCopyright. %s\" '' \"" FREE_ROM_MARK
                   "\" > $n; done && "
                   "truncate -s 2M A B && cp A " INSTALLED_FREE " && "
                   "sed -i 's/<rom /&stand-in=\"free.rom\" /' '." PKGDATADIR "/manifest.xml'",
                   0, "", "");
}

static void expect_played(const char *line, const char *first_byte, bool announced)
{
    command_result run = command_run("%s", line);
    assert_contains(run.out, first_byte);
    if (announced) {
        assert_contains(run.err, "its tones come from a free stand-in");
        ck_assert_str_eq(strchr(run.err, '\n'), "\n");
    } else {
        ck_assert_str_eq(run.err, "");
    }
}

START_TEST(the_real_rom_wins_then_the_users_stand_in)
{
    install_stand_in();
    expect_played(MOONSOUND "run tone.trace", "41", true);
    expect_played("mkdir -p .local/share/moonsound/roms && cp other " USERS_FREE " && " MOONSOUND
                  "run tone.trace",
                  "41", true);
    expect_played("cp B " USERS_FREE " && " MOONSOUND "run tone.trace", "42", true);
    expect(MOONSOUND "rom list", 0, USERS_FREE ", a free stand-in\n");
    expect_played(MOONSOUND "rom add image > log && " MOONSOUND "run tone.trace", "31", false);
    expect_played(MOONSOUND "run --rom " USERS_FREE " tone.trace", "42", false);
}
END_TEST

START_TEST(a_recording_replays_with_the_real_rom_where_there_is_one)
{
    install_stand_in();
    expect(MOONSOUND "run tone.trace --record a.trace && grep ^option a.trace", 0, "/free.rom");
    expect_played("sed -i 's/^in .*/in 7F/' a.trace && " MOONSOUND "run a.trace", "41", true);
    expect_played("sed 's|^option rom .*|option rom /elsewhere/free.rom|' a.trace | " MOONSOUND
                  "run -",
                  "41", true);
    expect_played("MOONSOUND_ROM_PATH=image " MOONSOUND "run a.trace", "31", false);
}
END_TEST

static const struct {
    const char *start;
    bool embedded;
} bases[] = {{MOONSOUND "render", false},
             {MOONSOUND "render --rom B", false},
             {MOONSOUND "render --rom image", false},
             {"MOONSOUND_ROM_PATH=image " MOONSOUND "render", false},
             {MOONSOUND "render --rom other", true}};

START_TEST(a_log_holds_patches_but_neither_the_real_rom_nor_a_stand_in)
{
    install_stand_in();
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    log_block(LOG_ROM, 0x10000, (const uint8_t *)"patched", 7);
    log_wait(10);
    LOG(0x66);
    log_save("patch.vgm");
    for (size_t i = 0; i < sizeof bases / sizeof *bases; i++) {
        command_result sizes = command_run("%s tone.trace -o a.vgm >&2 && %s patch.vgm -o b.vgm && "
                                           "grep -q patched b.vgm && find a.vgm b.vgm -size +2",
                                           bases[i].start, bases[i].start);
        ck_assert_int_eq(sizes.status, 0);
        ck_assert_str_eq(sizes.out, bases[i].embedded ? "a.vgm\nb.vgm\n" : "");
    }
}
END_TEST

START_TEST(build_loses_no_file)
{
    expect(MOONSOUND "rom build", 2, "usage:");
    expect(MOONSOUND "rom build -o a --soundfont", 2, "usage:");
    expect(MOONSOUND "rom build -o ./other --soundfont=other", 2, "./other: this is the SoundFont");
    expect(MOONSOUND "rom build -o image", 2, "test ROM; name another file");
}
END_TEST

START_TEST(build_says_when_it_lacks_fluidsynth)
{
    command_drop_free_rom();
    expect("rm -f bare/modules/.libs/rom-builder.so && moonsound rom build -o a", 2,
           "needs FluidSynth");
}
END_TEST

START_TEST(a_failed_or_interrupted_build_leaves_the_earlier_file)
{
    expect("mkdir out && echo old > out/a && moonsound rom build --soundfont tone.trace -o out/a",
           2, "tone.trace: ");
    command_expect("moonsound rom build -o out/a & "
                   "while [ $(ls -A out | wc -l) = 1 ] && kill -0 $!; do sleep 0.01; done; "
                   "kill -INT $!; wait $!; echo $?; ls -A out; cat out/a",
                   0, "130\na\nold\n", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("rom");
    tcase_add_checked_fixture(tests, set_up, command_teardown);
    tcase_add_test(tests, an_added_rom_is_found_and_played);
    tcase_add_test(tests, add_refuses_other_images_and_loses_no_file);
    tcase_add_test(tests, a_zipped_rom_is_played_listed_and_added);
    tcase_add_test(tests, the_systems_data_folders_are_searched);
    tcase_add_test(tests, libarchive_is_loaded_only_for_a_zip_that_has_the_rom);
    tcase_add_test(tests, list_says_what_a_given_path_holds);
    tcase_add_test(tests, the_real_rom_wins_then_the_users_stand_in);
    tcase_add_test(tests, a_recording_replays_with_the_real_rom_where_there_is_one);
    tcase_add_test(tests, a_log_holds_patches_but_neither_the_real_rom_nor_a_stand_in);
    tcase_add_test(tests, build_loses_no_file);
    tcase_add_test(tests, build_says_when_it_lacks_fluidsynth);
    if (access(BUILD_DIR "/data/moonsound-free.rom", F_OK) == 0)
        tcase_add_test(tests, a_failed_or_interrupted_build_leaves_the_earlier_file);
    return run_case("rom command", tests);
}
