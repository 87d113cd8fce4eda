/* Text as people save it, and files that are not text. */
#include "tests/hosts/cli/probe.h"

#define FAILED_IRQ(line) "t:" #line ": irq at tick 0 (0.000000 s): wanted 1, got 0\n"
#define BINARY_LINE "there is binary data in this line; save the file as plain text\n"

static const char *const savings[] = {
    "device probe\\n\\nirq 1",
    "\\357\\273\\277device probe\\r\\n\\r\\nirq 1\\r\\n",
    "device probe\\r\\rirq 1\\r",
    "device probe\\r\\n\\nirq 1\\032",
    "device probe\\r\\n\\r\\nirq 1\\r\\n\\032\\032\\000\\000",
};

START_TEST(every_saving_gives_the_same_lines)
{
    command_run("printf '%s' > t", savings[_i]);
    command_expect("moonsound run t", 1, "", FAILED_IRQ(3));
}
END_TEST

/* With one byte more or less in front, a CRLF is sure to straddle two reads. */
START_TEST(line_ends_survive_chunks)
{
    command_run("(printf 'device probe%*s\\n'; yes '' | head -n 70000; echo irq 1) |"
                "sed 's/$/\\r/' > t",
                _i, "");
    command_expect("moonsound run t", 1, "", FAILED_IRQ(70002));
}
END_TEST

START_TEST(long_lines_have_a_limit)
{
    command_expect("(echo device probe; printf 'out 10'; yes ' 01' | head -n 99999 | tr -d '\\n';"
                   "echo ' 02'; echo in 10) > t; moonsound run t",
                   0, "02\n", "");
    command_expect("head -c 17000000 /dev/zero | tr '\\0' '#' > t; moonsound run t", 2, "",
                   "t:1: the line is longer than 16 MiB; split it\n");
}
END_TEST

START_TEST(other_files_are_named_for_what_they_are)
{
    command_expect("echo in 10 | gzip > t; moonsound run t", 2, "",
                   "t: this is gzip data, but not a VGM log; unpack it first\n");
    command_expect("printf '\\177ELF\\002\\001\\000\\000' > t; moonsound run t", 2, "",
                   "t: this is binary data; give a trace, an MSX-BASIC program or a VGM log\n");
    command_expect("printf '\\377\\376\\000\\000i\\000\\000\\000' > t; moonsound run t", 2, "",
                   "t:1: the file is in UTF-32; save it as UTF-8\n");
    command_expect("(yes '#' | head -n 200; printf 'in\\000') > t; moonsound run t", 2, "",
                   "t:201: " BINARY_LINE);
    command_expect("(yes '#' | head -n 200; printf '\\032in 10') > t; moonsound run t", 2, "",
                   "t:201: the file goes on after an end mark, 1Ah, in this line; delete the mark, "
                   "or all that follows it\n");
    command_expect("moonsound run . none", 2, "",
                   ".: cannot read it: Is a directory\n"
                   "none: cannot read it: No such file or directory\n");
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    ADD_TABLE_TEST(tests, every_saving_gives_the_same_lines, savings);
    tcase_add_loop_test(tests, line_ends_survive_chunks, 0, 2);
    tcase_add_test(tests, long_lines_have_a_limit);
    tcase_add_test(tests, other_files_are_named_for_what_they_are);
    return run_case("text", tests);
}
