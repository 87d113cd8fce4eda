#include <sys/stat.h>

#include "hosts/common/files/output_file.h"
#include "hosts/common/message.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

static msx_error error;

static output_file *start(const char *path)
{
    output_file *file = output_file_open(path, &error);
    ck_assert_msg(file, "%s", error.text);
    fputs("new", output_file_stream(file));
    return file;
}

START_TEST(a_file_changes_only_at_the_commit)
{
    command_write_file("a", "old");
    ck_assert_int_eq(chmod("a", 0662), 0);
    output_file_discard(start("a"));
    output_file_discard(start("b"));
    output_file *file = start("a");
    fflush(output_file_stream(file));
    command_expect("cat a", 0, "old", "");
    ck_assert(output_file_commit(file, &error));
    command_expect("ls -A; stat -c %a a; cat a", 0, "a\n662\nnew", "");
}
END_TEST

START_TEST(links_are_followed_to_a_new_file)
{
    umask(027);
    command_expect("mkdir d && ln -s target d/link && ln -s d/link first", 0, "", "");
    ck_assert(output_file_commit(start("first"), &error));
    command_expect("test -L first -a -L d/link && stat -c %a d/target && cat first", 0, "640\nnew",
                   "");
}
END_TEST

START_TEST(a_pipe_is_written_in_place)
{
    command_expect("mkfifo pipe", 0, "", "");
    FILE *reader = fopen("pipe", "r+");
    ck_assert(output_file_commit(start("pipe"), &error));
    command_expect("test -p pipe", 0, "", "");
    ck_assert_int_eq(getc(reader), 'n');
    fclose(reader);
}
END_TEST

START_TEST(failures_name_the_file_and_leave_nothing)
{
    ck_assert_ptr_null(output_file_open("none/a", &error));
    ck_assert_str_eq(error.text, "none/a: cannot write: No such file or directory");
    ck_assert_ptr_null(output_file_open(".", &error));
    assert_contains(error.text, "Is a directory");
    ck_assert_ptr_null(output_file_open("", &error));
    ck_assert(!output_file_commit(start("/dev/full"), &error));
    ck_assert_str_eq(error.text, "/dev/full: cannot write: No space left on device");

    output_file *file = start("a");
    ck_assert_int_eq(mkdir("a", 0700), 0);
    ck_assert(!output_file_commit(file, &error));
    command_expect("ls -A", 0, "a\n", "");
}
END_TEST

START_TEST(a_message_cannot_drive_the_terminal)
{
    char text[256] = "";
    FILE *stream = fmemopen(text, sizeof text, "w");
    message_to(stream, "é月🎵 %s%c%s", "\x1B[2J\n\x7F \xC2\x9B \xC0\xAF \xED\xA0\x80 \xFF", 0,
               "\xE6\x9C");
    fclose(stream);
    ck_assert_str_eq(text, "é月🎵 \\x1B[2J\\x0A\\x7F \\xC2\\x9B \\xC0\\xAF \\xED\\xA0\\x80 "
                           "\\xFF\\x00\\xE6\\x9C\n");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("output");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, a_file_changes_only_at_the_commit);
    tcase_add_test(tests, links_are_followed_to_a_new_file);
    tcase_add_test(tests, a_pipe_is_written_in_place);
    tcase_add_test(tests, failures_name_the_file_and_leave_nothing);
    tcase_add_test(tests, a_message_cannot_drive_the_terminal);
    return run_case("output", tests);
}
