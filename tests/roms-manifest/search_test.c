#include <stdlib.h>

#include "roms-manifest/search.h"
#include "tests/input/pack.h"
#include "tests/roms-manifest/synthetic_rom.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

static manifest *list;
static const manifest_rom *rom;
static rom_image image;
static msx_error error;

static void prepare(const char *line)
{
    command_expect(line, 0, "", "");
}

static void set_up(void)
{
    command_setup();
    unsetenv("OPENMSX_HOME");
    unsetenv("OPENMSX_USER_DATA");
    prepare(MAKE_IMAGES);
    list = manifest_load(SYNTHETIC_MANIFEST, &error);
    rom = manifest_find_rom(list, "moonsound", "rom");
}

static void tear_down(void)
{
    rom_image_free(&image);
    manifest_free(list);
    command_teardown();
}

static bool open_given(const char *path)
{
    rom_image_free(&image);
    return rom_open_given(&image, path, rom, rom->size, rom->size, &error);
}

static const struct {
    const char *variable, *value, *folder;
} places[] = {
    {"MOONSOUND_ROM_PATH", ":none::a:", "a/b/c"},
    {"MOONSOUND_ROM_PATH", "other:a/Any Name.BIN", "a"},
    {"XDG_DATA_HOME", "relative", ".local/share/moonsound/roms"},
    {"OPENMSX_HOME", "", ".openMSX/share/systemroms/extensions"},
    {"OPENMSX_HOME", "a", "a/share/systemroms"},
    {"OPENMSX_USER_DATA", "a", "a/systemroms"},
    {"OPENMSX_SYSTEM_DATA", "a", "a/systemroms/b"},
    {"XDG_DATA_DIRS", "/none:/proc/self/cwd/a/", "a/moonsound/roms"},
    {"XDG_DATA_DIRS", "", "installed/roms"},
};

START_TEST(it_is_found_in_each_usual_place)
{
    setenv(places[_i].variable, places[_i].value, 1);
    ck_assert(!rom_search(&image, "installed", rom));
    command_run("mkdir -p %1$s && mv image '%1$s/Any Name.BIN'", places[_i].folder);
    ck_assert(rom_search(&image, "installed", rom));
    ck_assert_int_eq(image.path[0], '/');
    assert_contains(image.path, "/Any Name.BIN");
    ck_assert_mem_eq(image.data, "1\n2\n", 4);
}
END_TEST

START_TEST(clutter_does_not_stop_the_search)
{
    prepare("mkdir -p r/closed elsewhere && cd r && mkfifo fifo && ln -s self self && "
            "ln -s . here && ln -s .. up && ln -s / root && ln -s none dangling && "
            "ln -s /dev/zero zero && ln -s ../elsewhere z && ln -s ../r ../elsewhere/back && "
            "cp ../other yrw801.rom && cp ../other secret && chmod 0 secret && : > empty && "
            "gzip -1 < ../image > ../gz && head -c 9000 ../gz > cut && tail -c 8 ../gz >> cut && "
            "head -c 9000000 /dev/zero | gzip -1 > bomb && tail -c 8 ../gz >> bomb && "
            "chmod 0 closed");
    ck_assert(!open_given("r"));
    assert_contains(error.text, "r: the test ROM is not in this folder");
    prepare("mv gz elsewhere/packed");
    ck_assert(open_given("r") && rom_image_is(&image, rom));
    assert_contains(image.path, "/elsewhere/packed");
    prepare("rmdir r/closed");
}
END_TEST

/* The files of a zip named `kept`, and a line that makes or changes that. */
static const struct {
    const char *zipped, *line;
} keepings[] = {
    {NULL, "(gzip -1 < image; head -c 8 /dev/zero) > kept"},
    {NULL, "(gzip -1 < image; yes | head -c 100000) > kept"},
    {NULL, "(head -c 99 image | gzip; tail -c +100 image | gzip -1) > kept"},
    {NULL, "(gzip -1 < image; gzip < /dev/null; printf '\\32\\32') > kept"},
    {"image", ":"},
    {"small other a/b/image small", ":"},
    {"small image", "head -c 40000 /dev/zero >> kept"},
    {"image", "truncate -s +127 kept"},
};

START_TEST(it_is_found_and_taken_however_it_is_kept)
{
    prepare("echo hi > small && mkdir -p a/b && cp image a/b");
    if (keepings[_i].zipped)
        pack_files("kept", ZIP_ARCHIVE, keepings[_i].zipped);
    prepare(keepings[_i].line);
    ck_assert(rom_search_in(&image, "kept", rom) && rom_image_is(&image, rom));
    ck_assert_msg(open_given("kept"), "%s", error.text);
    ck_assert(rom_image_is(&image, rom));
    assert_contains(image.path, "/kept");
}
END_TEST

START_TEST(an_archive_gives_its_only_image_or_says_why_not)
{
    prepare("echo hi > small && cp other copy && tr 1 3 < image > third && mkfifo pipe");
    pack_files("a", LZH_ARCHIVE, "small other copy");
    ck_assert_msg(open_given("a"), "%s", error.text);
    ck_assert_str_eq(image.member, "other");
    ck_assert_mem_eq(image.data, "2\n2\n", 4);
    prepare("(cat a > pipe 2> log &)");
    ck_assert(!open_given("pipe"));
    ck_assert_str_eq(error.text, "pipe: the archive is too large for a pipe; name its file");

    pack_files("a", ZIP_ARCHIVE, "other third");
    ck_assert(!rom_search_in(&image, "a", rom) && !open_given("a"));
    assert_contains(error.text, "a: both 'other' and 'third' could be the ROM");
    pack_files("a", ZIP_ARCHIVE, "small");
    ck_assert(!open_given("a"));
    assert_contains(error.text, "a: no file in the archive has this ROM's size, which is 2097152");

    pack_files("a", ZIP_ARCHIVE, "other");
    pack_files("b", ZIP_ARCHIVE, "other image");
    prepare("for f in a b; do printf xyz | dd of=$f bs=1 seek=9000 conv=notrunc status=none; done");
    ck_assert(!open_given("a"));
    ck_assert_str_eq(error.text, "a: other: the file is damaged or cut short");
    prepare("(cat b > pipe &)");
    ck_assert(open_given("pipe") && rom_image_is(&image, rom));
}
END_TEST

START_TEST(the_crc_alone_is_not_enough)
{
    manifest_rom twin = *rom;
    twin.sha1 = "0000000000000000000000000000000000000000";
    ck_assert(!rom_search_in(&image, "image", &twin));
    ck_assert(rom_search_in(&image, "image", rom));
}
END_TEST

static const char *const acceptable[] = {
    "cp other given",
    "gzip -1 < other > given",
    "(head -c 99 other | gzip; tail -c +100 other | gzip -1) > given",
    "(printf '\\37\\213\\10'; tail -c +4 other) > given && cp given other",
    "(printf 'PK\\3\\4'; tail -c +5 other) > given && cp given other",
    "mkfifo given && (cat other > given &)",
};

START_TEST(any_given_image_of_the_size_is_accepted)
{
    prepare(acceptable[_i]);
    ck_assert_msg(open_given("given"), "%s", error.text);
    command_result plain = command_run("cat other");
    ck_assert_uint_eq(image.size, plain.out_size);
    ck_assert(memcmp(image.data, plain.out, image.size) == 0);
}
END_TEST

static const char *const unacceptable[][2] = {
    {":", "given: cannot read the ROM: No such file or directory"},
    {"echo hi > given", "given: the image has 3 bytes, but this ROM has 2097152"},
    {"(cat other; echo) > given", "given: too large for this ROM, which has 2097152 bytes"},
    {"cat other other | gzip -1 > given", "given: too large"},
    {"ln -s /dev/zero given", "given: too large"},
    {"gzip -1 other && head -c -1 other.gz > given", "given: the gzip file is damaged"},
};

START_TEST(a_bad_given_image_is_explained)
{
    prepare(unacceptable[_i][0]);
    ck_assert(!open_given("given"));
    assert_contains(error.text, unacceptable[_i][1]);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("search");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, it_is_found_in_each_usual_place, 0, sizeof places / sizeof *places);
    tcase_add_test(tests, clutter_does_not_stop_the_search);
    tcase_add_loop_test(tests, it_is_found_and_taken_however_it_is_kept, 0,
                        sizeof keepings / sizeof *keepings);
    tcase_add_test(tests, an_archive_gives_its_only_image_or_says_why_not);
    tcase_add_test(tests, the_crc_alone_is_not_enough);
    tcase_add_loop_test(tests, any_given_image_of_the_size_is_accepted, 0,
                        sizeof acceptable / sizeof *acceptable);
    tcase_add_loop_test(tests, a_bad_given_image_is_explained, 0,
                        sizeof unacceptable / sizeof *unacceptable);
    return run_case("ROM search", tests);
}
