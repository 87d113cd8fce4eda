/* Text as people save it, and files that are not text. */
#include <stdio.h>
#include <string.h>

#include "input/lookalike.h"
#include "input/text.h"
#include "tests/hosts/cli/probe.h"
#include "tests/input/limit_checks.h"
#include "tests/support/text.h"

#define BYTES(text) text, sizeof(text) - 1
#define FAILED_IRQ(line) "t:" #line ": irq at tick 0 (0.000000 s): wanted 1, got 0\n"
#define BINARY_LINE "there is binary data in this line; save the file as plain text\n"

/* The lines of the file `t`, then any error. */
static const char *read_lines(void)
{
    static char all[1 << 19];
    msx_error error = {""};
    input *source = input_open("t", &error);
    text_reader *reader = text_open(source);
    const char *lines;
    size_t used = 0;
    for (size_t size; text_next_lines(reader, &lines, &size, &error) && size; used += size)
        memcpy(all + used, lines, size);
    snprintf(all + used, sizeof all - used, "%s", error.text);
    text_close(reader);
    input_close(source);
    return all;
}

static void write_bytes(const char *mode, const char *bytes, size_t size, int times)
{
    FILE *file = fopen("t", mode);
    while (times-- > 0)
        fwrite(bytes, 1, size, file);
    fclose(file);
}

/* clang-format off */
static const struct {
    const char *bytes;
    size_t size;
    const char *lines;
} savings[] = {
    {BYTES("x\n\ny"), "x\n\ny\n"},
    {BYTES("\xEF\xBB\xBFx\r\n\r\ny\r\n"), "x\n\ny\n"},
    {BYTES("x\r\ry\r"), "x\n\ny\n"},
    {BYTES("x\r\n\ny\x1A"), "x\n\ny\n"},
    {BYTES("x\r\n\x1A\x1A\0\0 \xE5\xFF"), "x\n"},
    {BYTES("x\x1A\0\0"), "x\n"},
    {BYTES("#\xE9\x93\xFA\x95\x5C\n"), "#\xE9\x93\xFA\x95\x5C\n"},
    {BYTES("\xFF\xFE"), ""},
    {BYTES("\xFF\xFEx\0\r\0\n\0\xE9\0\xE5\x65\x3C\xD8\xB5\xDF"), "x\né日🎵\n"},
    {BYTES("\xFE\xFF\0x\0\r\0\n\0\xE9\x65\xE5\xD8\x3C\xDF\xB5"), "x\né日🎵\n"},
    {BYTES("#\0\xE5\x65\n\0"), "#日\n"},
    {BYTES("\0#\x65\xE5\0\n"), "#日\n"},
    /* The bytes of CR, LF and 1Ah, as halves of other characters. */
    {BYTES("\xFF\xFE\x0D\x4E\x0A\x4E\x1A\x4F\x00\x4E"), "不上会一\n"},
    {BYTES("\xFF\xFEx\0\x1A\0\0\0\0"), "x\n"},
    {BYTES("\xFE\xFF\0x\0\x1A\0\x1A"), "x\n"},
    {BYTES("\xFF\xFEx\0\x1A"), "x\n"},
    {BYTES("\0x\0\n\x1A\x1A\x1A"), "x\n"},
    {BYTES("\xFF\xFE\x3C\xD8x\0"), "\xEF\xBF\xBDx\n"},
    {BYTES("\xFF\xFEx\0\n\0y"), "x\nthe file ends inside a UTF-16 character; it is cut short, or "
                                "text in another encoding was added to it"},
};
/* clang-format on */

START_TEST(every_saving_gives_the_same_lines)
{
    for (size_t i = 0; i < sizeof savings / sizeof *savings; i++) {
        write_bytes("wb", savings[i].bytes, savings[i].size, 1);
        ck_assert_msg(!strcmp(read_lines(), savings[i].lines), "row %zu: %s", i, read_lines());
    }
}
END_TEST

/* Ten bytes a line, so that the ends of reads fall all over it. */
START_TEST(utf16_survives_chunks)
{
    enum { LINES = 20000 };
    write_bytes("wb", BYTES("\xFF\xFE"), 1);
    write_bytes("ab", BYTES("x\0\x3C\xD8\xB5\xDF\r\0\n\0"), LINES);
    const char *lines = read_lines();
    int count = 0;
    for (; !strncmp(lines, "x🎵\n", 6); lines += 6)
        count++;
    ck_assert_int_eq(count, LINES);
    ck_assert_str_eq(lines, "");
}
END_TEST

START_TEST(programs_run_however_they_are_saved)
{
    command_write_file("t", "\r\n# Café 日本\r\nDEVICE\tMoonSound\r\nOption Kernels PORTABLE\r\n"
                            "OPTION BASE c4,7e\r\nIN 2a\r\n\x1A");
    command_write_file("b", "\xC2\xA0"
                            "10 rem Café\r\r20\tprint\"日本\";&hff\r\x1A");
    command_expect("for f in t b; do iconv -f UTF-8 -t UTF-16BE $f > \"$f 曲\";"
                   "(printf '\\377\\376'; iconv -f UTF-8 -t UTF-16LE $f) > $f.le; done;"
                   "iconv -f UTF-8 -t UTF-16LE t | moonsound run t 't 曲' t.le - b b.le",
                   0, "FF\nFF\nFF\nFF\n日本 255 \n日本 255 \n", "");
}
END_TEST

#define PROMPT " | SDL_AUDIODRIVER=dummy moonsound basic"

START_TEST(the_prompt_takes_saved_files_from_a_pipe)
{
    command_expect("(printf '\\357\\273\\27710 ?1\\r\\n20 ?2\\032'; head -c 2000 /dev/zero;"
                   "printf '\\345\\nRUN\\r\\n\\032')" PROMPT,
                   0, "Ok\n 1 \n 2 \nOk\n", "");
    command_expect("echo \"1 '$(printf %200s | sed 's/ /日/g')x\nLIST\"" PROMPT " | grep -c 日x", 0,
                   "1\n", "");
    command_expect("echo '?1' | iconv -t UTF-16" PROMPT, 2, "Ok\n",
                   "standard input: these lines are in UTF-16 or UTF-32; save them as UTF-8\n");
}
END_TEST

START_TEST(paths_may_be_in_any_script)
{
    command_expect("mkdir 'Ré 曲' && echo x > 'Ré 曲/波形 #1.ROM' &&"
                   "printf 'device probe\\noption ROM \"波形 #1.ROM\"\\nout 10 5A\\nin 10\\n' |"
                   "iconv -f UTF-8 -t UTF-16 > 'Ré 曲/t' &&"
                   "moonsound run 'Ré 曲/t' --record 'За пись' && moonsound run 'За пись'",
                   0, "5A\n", "");
}
END_TEST

START_TEST(lookalikes_are_named)
{
    static const char *const named[][2] = {{"a\xC2\xA0", "no-break"},
                                           {"a\xA0", "no-break"},
                                           {"日　", "full-width space"},
                                           {"\x81\x40", "full-width space"},
                                           {"’", "curly"},
                                           {"\x93x", "curly"},
                                           {"−1", "dash"},
                                           {"\xE2\x80\x8B", "invisible"},
                                           {"\xEF\xBB\xBF", "byte-order"},
                                           {"１", "digit"}};
    for (size_t i = 0; i < sizeof named / sizeof *named; i++)
        assert_contains(lookalike_in(named[i][0], strlen(named[i][0])), named[i][1]);
    ck_assert_ptr_null(lookalike_in(BYTES("àÓ日本")));

    command_write_file("t", "out C4　05\n");
    command_write_file("v", "device probe\noption rom “x”\n");
    command_write_file("b", "10 PRINT \"“\":' ’\n20 PRINT “A”\n");
    command_write_file("n", "10 CLS\n　20 END\n");
    command_expect("moonsound run t v b n", 2, "“\nSyntax error in 20\nDirect statement in file\n",
                   "t:1: the line has a full-width space; type a plain space\n"
                   "v:2: “x”: cannot read the ROM: No such file or directory; the value has a "
                   "curly quote; type a straight one\n"
                   "b:20: Syntax error: the line has a curly quote; type a straight one\n"
                   "n:2: Direct statement in file: the line starts with a full-width space; type a "
                   "plain space\n");
    assert_contains(command_run("echo '?“A”' | SDL_AUDIODRIVER=dummy moonsound basic").out,
                    "Syntax error\nThe line has a curly quote; type a straight one\n");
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

START_TEST(a_line_may_be_long)
{
    command_expect("(echo device probe; printf 'out 10'; yes ' 01' | head -n 99999 | tr -d '\\n';"
                   "echo ' 02'; echo in 10) > t; moonsound run t",
                   0, "02\n", "");
}
END_TEST

START_TEST(other_files_are_named_for_what_they_are)
{
    command_expect("echo in 10 | gzip > t; moonsound run t", 2, "",
                   "t: this is gzip data, but not a VGM log; unpack it first\n");
    command_expect("printf '\\177ELF\\002\\001\\000\\000' > t; moonsound run t", 2, "",
                   "t: this is binary data; give a trace, an MSX-BASIC program, a VGM log or a "
                   "MoonBlaster song\n");
    command_expect("printf '\\377\\376\\000\\000i\\000\\000\\000' > t; moonsound run t", 2, "",
                   "t:1: the file is in UTF-32; save it as UTF-8\n");
    command_expect("(yes '#' | head -n 200; printf 'in\\000') > t; moonsound run t", 2, "",
                   "t:201: " BINARY_LINE);
    command_expect("(yes '#' | head -n 200; printf '\\032in 10') > t; moonsound run t", 2, "",
                   "t:201: the file goes on after an end mark, 1Ah, in this line; delete the mark, "
                   "or all that follows it\n");
    assert_contains(command_run("printf 'in 10\\n\\032\\001' > t; moonsound run t").err,
                    "t:2: the file goes on after an end mark");
    assert_contains(
        command_run("printf '\\211PNG\\r\\n\\032\\n\\000\\001' > t; moonsound run t").err,
        "t: this is binary data");
    command_expect("moonsound run . none", 2, "",
                   ".: it holds no VGM file or MoonBlaster song\n"
                   "none: cannot read it: No such file or directory\n");
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    tcase_add_test(tests, every_saving_gives_the_same_lines);
    tcase_add_test(tests, utf16_survives_chunks);
    tcase_add_test(tests, programs_run_however_they_are_saved);
    tcase_add_test(tests, the_prompt_takes_saved_files_from_a_pipe);
    tcase_add_test(tests, paths_may_be_in_any_script);
    tcase_add_test(tests, lookalikes_are_named);
    tcase_add_loop_test(tests, line_ends_survive_chunks, 0, 2);
    tcase_add_test(tests, a_line_may_be_long);
    tcase_add_test(tests, other_files_are_named_for_what_they_are);
    add_limit_checks(tests);
    return run_case("text", tests);
}
