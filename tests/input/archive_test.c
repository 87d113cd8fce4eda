#include <fcntl.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#include "input/limits.h"
#include "tests/input/pack.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

static archive_source source;
static archive_reader *reader;
static const archive_member *member;
static byte_buffer plain;
static msx_error error;

static void tear_down(void)
{
    archive_reader_close(reader);
    free(plain.bytes);
    command_teardown();
}

/* Opens the archive `a`. */
static bool open_from(bool memory)
{
    archive_reader_close(reader);
    command_result file = command_run("cat a");
    source = (archive_source){memory ? (const uint8_t *)file.out : NULL,
                              memory ? -1 : open("a", O_RDONLY), file.out_size};
    reader = archive_reader_open(&source, &error);
    return reader != NULL;
}

static void expect_member(const char *name)
{
    ck_assert_msg(archive_reader_next(reader, &member, &error), "%s", error.text);
    ck_assert_pstr_eq(member ? member->name : NULL, name);
}

static bool unpack(size_t most)
{
    plain.size = 0;
    return archive_reader_unpack(reader, &plain, most, &error);
}

static const archive_kind kinds[] = {ZIP_ARCHIVE, LZH_ARCHIVE, SEVEN_ZIP_ARCHIVE};

START_TEST(members_come_from_a_file_or_memory)
{
    pack *to = pack_open("a", kinds[_i]);
    pack_add(to, "d/", "", 0);
    pack_add(to, "d/big", "123456", 6);
    pack_add(to, "__MACOSX/._big", "x", 1);
    pack_add(to, "song", "hello", 5);
    pack_add(to, "empty", "", 0);
    pack_close(to);
    for (int memory = 0; memory < 2; memory++) {
        ck_assert_msg(open_from(memory), "%s", error.text);
        expect_member("d/big");
        ck_assert_uint_eq(member->size, 6);
        ck_assert(!unpack(5));
        ck_assert_str_eq(error.text, "d/big: the file is larger than 5 bytes, the limit");
        expect_member("song");
        ck_assert(unpack(5) && plain.size == 5);
        ck_assert_mem_eq(plain.bytes, "hello", 5);
        expect_member("empty");
        ck_assert(unpack(5) && plain.size == 0);
        expect_member(NULL);
    }
}
END_TEST

static const char *const names[][2] = {
    {"DIR\\A.VGM", "DIR/A.VGM"},
    {"caf\x82.vgm", "café.vgm"},
    {"Pok\x82mon\\M\x81ller", "Pokémon/Müller"},
    {"Gr\x81\xE1"
     "e",
     "Grüße"},
    {"\x83\x5C\x83\x93\x83\x4F\\\x95\x5C.MWM", "ソング/表.MWM"},
    {"\x8B\xC8"
     "1.vgz",
     "曲1.vgz"},
    {"\xBF\xDD\xB8\xDE.MWM", "ｿﾝｸﾞ.MWM"},
    {"café 曲", "café 曲"},
};

START_TEST(names_become_utf8_in_any_locale)
{
    pack *to = pack_open("a", kinds[_i % 2]);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        pack_add(to, names[i][0], "x", 1);
    pack_close(to);
    ck_assert(setlocale(LC_ALL, _i < 2 ? "C" : "C.UTF-8") && open_from(false));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        expect_member(names[i][1]);
    ck_assert_uint_eq(MB_CUR_MAX == 1, _i < 2);
}
END_TEST

START_TEST(a_name_that_is_marked_as_unicode_needs_no_locale)
{
    ck_assert(setlocale(LC_ALL, "C.UTF-8"));
    pack *to = pack_open("a", kinds[_i]);
    pack_add(to, "é曲", "x", 1);
    pack_close(to);
    ck_assert(setlocale(LC_ALL, "C") && open_from(false));
    expect_member("é曲");
}
END_TEST

static void poke(int at, const char *bytes)
{
    command_run("printf '%s' | dd of=a bs=1 seek=%d conv=notrunc", bytes, at);
}

static const struct {
    archive_kind kind;
    int at;
    const char *bytes, *text;
} faults[] = {
    {ZIP_ARCHIVE, 500, "xyz", "song: the file is damaged or cut short"},
    {LZH_ARCHIVE, 500, "xyz", "song: the file is damaged or cut short"},
    {SEVEN_ZIP_ARCHIVE, 100, "xyz", "song: the file is damaged or cut short"},
    {ZIP_ARCHIVE, 6, "\\11", "song: the file needs a password"},
    {ZIP_ARCHIVE, 8, "\\6", "song: the file is packed in a way that libarchive lacks"},
};

START_TEST(a_bad_member_is_named)
{
    command_run("seq 2000 > song");
    pack_files("a", faults[_i].kind, "song");
    poke(faults[_i].at, faults[_i].bytes);
    ck_assert(open_from(false));
    expect_member("song");
    ck_assert(!unpack(SIZE_MAX));
    assert_contains(error.text, faults[_i].text);
}
END_TEST

START_TEST(a_cut_archive_is_refused)
{
    command_run("seq 2000 > song");
    pack_files("a", kinds[_i], "song");
    command_run("truncate -s 200 a");
    ck_assert(
        !(open_from(true) && archive_reader_next(reader, &member, &error) && unpack(SIZE_MAX)));
    assert_contains(error.text, "is damaged or cut short");
}
END_TEST

START_TEST(the_members_are_limited)
{
    pack *to = pack_open("a", LZH_ARCHIVE);
    for (int i = 0; i <= LIMIT_ARCHIVE_MEMBERS; i++)
        pack_add(to, "x", "", 0);
    pack_close(to);
    ck_assert(open_from(true));
    int count = 0;
    while (archive_reader_next(reader, &member, &error) && member)
        count++;
    ck_assert_int_eq(count, LIMIT_ARCHIVE_MEMBERS);
    assert_contains(error.text, "more than 50000 members");
}
END_TEST

/* The second member claims 1024 MiB, which the first one's byte takes past the limit. */
START_TEST(the_unpacked_size_is_limited)
{
    command_run("printf x > x; : > y");
    pack_files("a", LZH_ARCHIVE, "x y");
    command_result file = command_run("cat a");
    uint8_t *second = (uint8_t *)file.out + 26;
    second[1] += 0x40 + '5' - '0';
    second[5] = '5';
    second[14] = 0x40;
    source = (archive_source){(const uint8_t *)file.out, .size = file.out_size};
    reader = archive_reader_open(&source, &error);
    expect_member("x");
    ck_assert(unpack(SIZE_MAX));
    expect_member("y");
    ck_assert(!unpack(SIZE_MAX));
    assert_contains(error.text, "y: the archive unpacks to more than 1024 MiB");
}
END_TEST

START_TEST(a_zips_directory_tells_what_it_lacks)
{
    pack *to = pack_open("a", ZIP_ARCHIVE);
    for (int i = 0; i < 500; i++)
        pack_add(to, "x", i == 400 ? "123456789" : "abcdefghi", 9);
    pack_close(to);
    ck_assert(open_from(false));
    ck_assert(zip_may_hold(&source, 0xCBF43926));
    ck_assert(!zip_may_hold(&source, 0xCBF43927));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("archive");
    tcase_add_checked_fixture(tests, command_setup, tear_down);
    tcase_add_loop_test(tests, members_come_from_a_file_or_memory, 0, sizeof kinds / sizeof *kinds);
    tcase_add_loop_test(tests, names_become_utf8_in_any_locale, 0, 4);
    tcase_add_loop_test(tests, a_name_that_is_marked_as_unicode_needs_no_locale, 0,
                        sizeof kinds / sizeof *kinds);
    tcase_add_loop_test(tests, a_bad_member_is_named, 0, sizeof faults / sizeof *faults);
    tcase_add_loop_test(tests, a_cut_archive_is_refused, 0, sizeof kinds / sizeof *kinds);
    tcase_add_test(tests, the_members_are_limited);
    tcase_add_test(tests, the_unpacked_size_is_limited);
    tcase_add_test(tests, a_zips_directory_tells_what_it_lacks);
    return run_case("archive", tests);
}
