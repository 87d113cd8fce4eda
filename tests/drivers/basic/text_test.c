/* Tokenising, listing, and programs as files. */
#include <glob.h>
#include <stdlib.h>

#include "drivers/basic/text/program_file.h"
#include "tests/hosts/cli/probe.h"
#include "tests/support/command.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

#define VECTORS SOURCE_DIR "/tests/vectors/"
#define BYTES(text)                                                                                \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }

typedef struct bytes {
    const char *data;
    size_t size;
} bytes;

static basic_program program;
static basic_error error;
static driver_fault fault;

static void teardown(void)
{
    program_clear(&program);
    command_teardown();
}

static input *open_input(const char *path)
{
    input *source = input_open(path, &fault.cause);
    ck_assert_msg(source, "%s: %s", path, fault.cause.text);
    return source;
}

static bool load(const char *path)
{
    input *source = open_input(path);
    program_clear(&program);
    bool fine = program_read(source, &program, &error, &fault);
    input_close(source);
    return fine;
}

static bool load_bytes(bytes content)
{
    FILE *file = fopen("in", "wb");
    fwrite(content.data, 1, content.size, file);
    fclose(file);
    return load("in");
}

/* Both last until the next call. */
static bytes saved(bool as_text)
{
    static char data[2 * BASIC_MAX_PROGRAM_SIZE];
    FILE *file = fmemopen(data, sizeof data, "w");
    ck_assert(program_write(&program, as_text, file));
    bytes content = {data, (size_t)ftell(file)};
    fclose(file);
    return content;
}

static bytes file_start(const char *path)
{
    static char data[4096];
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "%s", path);
    bytes content = {data, fread(data, 1, sizeof data, file)};
    fclose(file);
    return content;
}

static void assert_same(bytes actual, bytes wanted)
{
    ck_assert_uint_eq(actual.size, wanted.size);
    ck_assert_mem_eq(actual.data, wanted.data, wanted.size);
}

static bool recognised(bytes head)
{
    return program_recognise((const uint8_t *)head.data, head.size);
}

static glob_t find(const char *pattern)
{
    glob_t found;
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    return found;
}

START_TEST(listings_give_the_files_that_an_msx_saved)
{
    glob_t found = find(VECTORS "basic/*.tok.bas");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        bytes wanted = file_start(path);
        ck_assert(load(path));
        assert_same(saved(false), wanted);
        memcpy(strstr(path, ".tok.bas"), ".bas", sizeof ".bas");
        ck_assert(load(path));
        assert_same(saved(false), wanted);
    }
    globfree(&found);
}
END_TEST

START_TEST(listing_loses_nothing)
{
    glob_t found = find(VECTORS "basic/*.bas");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        ck_assert(recognised(file_start(found.gl_pathv[i])));
        ck_assert(load(found.gl_pathv[i]));
        FILE *file = fopen("tokens", "wb");
        ck_assert(program_write(&program, false, file));
        fclose(file);
        ck_assert(load_bytes(saved(true)));
        assert_same(saved(false), file_start("tokens"));
    }
    globfree(&found);
}
END_TEST

/* clang-format off */
static const struct {
    const char *typed;
    bytes tokens;
    const char *listed; /* if not as typed */
} lines[] = {
    {"1 A12=B1+2", BYTES("A12\xEF" "B1\xF1\x13")},
    {"1 go to 5", BYTES("\x89 \x0E\5\0"), "1 GOTO 5"},
    {"1 ONXGOSUB1, 65529:A=1", BYTES("\x95X\x8D\x0E\1\0, \x0E\xF9\xFF:A\xEF\x12")},
    {"1 IFERL=7THENA=7", BYTES("\x8B\xE1\xEF\x0E\7\0\xDA" "A\xEF\x18")},
    {"1 THEN1ELSE2", BYTES("\xDA\x0E\1\0:\xA1\x0E\2\0")},
    {"1 THEN?1ELSE?2EQV3", BYTES("\xDA\x91\x12:\xA1\x91\x13\xF9\x14"), "1 THENPRINT1ELSEPRINT2EQV3"},
    {"1 RESTORE1:RESUME2:RETURN3", BYTES("\x8C\x0E\1\0:\xA7\x0E\2\0:\x8E\x0E\3\0")},
    {"1 RUN1:LIST2-3:DELETE.", BYTES("\x8A\x0E\1\0:\x93\x0E\2\0\xF2\x0E\3\0:\xA8.")},
    {"1 INTERVAL ON", BYTES("\xFF\x85" "ER\xFF\x94 \x95")},
    {"1 DATA a'1,\":\":END", BYTES("\x84 a'1,\":\":\x81")},
    {"1 DATA\xC2\xA0" "C4,\xC2\xA0\"\xC2\xA0\"", BYTES("\x84 C4, \"\xC2\xA0\""), "1 DATA C4, \"\xC2\xA0\""},
    {"1 call tone(1):_stop2", BYTES("\xCA TONE(\x12):_STOP2"), "1 CALL TONE(1):_STOP2"},
    {"1\tA\t=\xC2\xA0&o17", BYTES("A \xEF \x0B\x0F\0"), "1 A = &O17"},
    {"1 A$=\"\1A\x1B\x0C\x91\xC3\xA9", BYTES("A$\xEF\"\1A\x1B\x0C\x91\xC3\xA9")},
    {"1 '\x0E:\xA1\"", BYTES(":\x8F\xE6\x0E:\xA1\"")},
    {"1 A\x91\x0E", BYTES("A~~"), "1 A~~"},
    {"1 .001,0!", BYTES("\x1D\x3E\x10\0\0,\x1D\0\0\0\0"), "1 1E-03,0!"},
    {"1 (1D+20,255,256", BYTES("(\x1F\x55\x10\0\0\0\0\0\0,\x0F\xFF,\x1C\0\1")},
    {"1 .0123456", BYTES("\x1D\x3F\x12\x34\x56")},
};

static const struct {
    bytes file;
    basic_error error;
    unsigned line;
    const char *cause;
} faults[] = {
    {BYTES("1 END\n\nCLS"), BASIC_DIRECT_STATEMENT_IN_FILE, 3, "has no number"},
    {BYTES("65530 END"), BASIC_SYNTAX_ERROR, 1, "65529"},
    {BYTES("1 END\r2 A=1E63"), BASIC_OVERFLOW, 2, "too large"},
    {BYTES("1 A=&H10000"), BASIC_OVERFLOW, 1, "too large"},
    {BYTES("1 A=32768%"), BASIC_OVERFLOW, 1, "too large"},
    {BYTES("1 END\n2 \0"), BASIC_OK, 2, "binary data"},
    {BYTES("\xFF\x09\x80\1\0\x1C\0"), BASIC_OK, 0, "byte 7: the file ends"},
    {BYTES("\xFF\x0B\x80\1\0\x1D\x41\xA0\0\0\0\0\0"), BASIC_OK, 0, "byte 5: a number is damaged"},
    {BYTES("\xFF\x0A\x80\1\0\x89\x0D\5\x80\0\0\0"), BASIC_OK, 0, "byte 6: a jump points"},
};

static const struct {
    bytes file;
    const char *listing;
} savings[] = {
    {BYTES("\xEF\xBB\xBF" "2 CLS\r\n \r\n1 NEW\r3 RUN\n1 END\n3\n\x1A\0"), "1 END\r\n2 CLS\r\n\x1A"},
    /* From C001h, with a pointer to line 7 and padding. */
    {BYTES("\xFF\x0A\xC0\1\0\x89\x0D\x09\xC0\0\x10\xC0\7\0\x81\0\0\0\x1A\xE5"),
     "1 GOTO7\r\n7 END\r\n\x1A"},
    {BYTES("\xFF\0\0"), "\x1A"},
};

static const char *const listings[] = {
    "\xEF\xBB\xBF\r\n  10 PRINT\"\1A\"", "10", "10 OUT &HC4,1\nOUT &HC5,2", "\xFF\xFE\x80\x0A",
    "OUT &HC6,5:OUT &HC5,3", "print \"hi\"", "' a tune\nCLS", "My tune\n10 CLS",
};

static const char *const traces[] = {
    "", "# 10 PRINT\n10 CLS", "OUT &HC4 &H05", "out C4,05", "out &HC4,&H05\nin C4", "wait 10",
    "ot C4 05", "read C4", "end", "0ut C4 05\nin C4", "7E 02\nout 7F 01", "rem hello\nout C4 05",
    "option rom \"a,b:c\"", "sram=128", "\377\3761",
};
/* clang-format on */

START_TEST(lines_tokenise_and_list)
{
    typed_line line;
    ck_assert_int_eq(line_tokenise(lines[_i].typed, strlen(lines[_i].typed), &line), BASIC_OK);
    assert_same((bytes){(char *)line.tokens, line.size}, lines[_i].tokens);
    size_t size;
    char *listed = line_list(&(basic_line){line.number, line.size, line.tokens}, &size);
    ck_assert_str_eq(listed, lines[_i].listed ? lines[_i].listed : lines[_i].typed);
    free(listed);
}
END_TEST

START_TEST(faults_have_a_place_and_a_cause)
{
    ck_assert(!load_bytes(faults[_i].file));
    ck_assert_int_eq(error, faults[_i].error);
    ck_assert_uint_eq(fault.line, faults[_i].line);
    assert_contains(fault.cause.text, faults[_i].cause);
}
END_TEST

START_TEST(files_load_however_they_were_saved)
{
    ck_assert_msg(load_bytes(savings[_i].file), "%s", fault.cause.text);
    assert_same(saved(true), (bytes){savings[_i].listing, strlen(savings[_i].listing)});
}
END_TEST

START_TEST(listings_are_told_from_traces)
{
    for (size_t i = 0; i < sizeof listings / sizeof *listings; i++)
        ck_assert_msg(recognised((bytes){listings[i], strlen(listings[i])}), "%s", listings[i]);
    for (size_t i = 0; i < sizeof traces / sizeof *traces; i++)
        ck_assert_msg(!recognised((bytes){traces[i], strlen(traces[i])}), "%s", traces[i]);
}
END_TEST

START_TEST(lines_and_programs_have_limits)
{
    char text[BASIC_MAX_LINE_TEXT + 1];
    memset(text, '\'', sizeof text);
    typed_line line;
    ck_assert_int_eq(line_tokenise(text, sizeof text, &line), BASIC_LINE_BUFFER_OVERFLOW);
    text[1] = '\xC3';
    text[2] = '\xA9';
    ck_assert_int_eq(line_tokenise(text, sizeof text, &line), BASIC_OK);

    for (uint16_t i = 0; i < 127; i++)
        ck_assert_int_eq(program_set_line(&program, i, line.tokens, 251), BASIC_OK);
    ck_assert_int_eq(program_set_line(&program, 200, line.tokens, 250), BASIC_OUT_OF_MEMORY);
    ck_assert_int_eq(program_set_line(&program, 200, line.tokens, 249), BASIC_OK);
    ck_assert_int_eq(program_set_line(&program, 5, line.tokens, 251), BASIC_OK);
    ck_assert_uint_eq(program.size, BASIC_MAX_PROGRAM_SIZE);
    ck_assert_uint_eq(program_find(&program, 127), 127);
    ck_assert_uint_eq(program_find(&program, 201), 128);
}
END_TEST

START_TEST(damaged_files_are_refused_or_listed)
{
    bytes whole = file_start(VECTORS "basic/types.tok.bas");
    uint64_t seed = 1;
    for (size_t size = 1; size < whole.size; size++) {
        ck_assert(!load_bytes((bytes){whole.data, size}));
        assert_contains(fault.cause.text, "the file ends before");

        char changed[512];
        memcpy(changed, whole.data, whole.size);
        changed[size] = (char)random_bits(&seed);
        if (load_bytes((bytes){changed, whole.size}))
            ck_assert_uint_gt(saved(true).size, 0);
        else
            assert_contains(fault.cause.text, "byte ");
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("basic text");
    tcase_add_checked_fixture(tests, command_setup, teardown);
    tcase_add_test(tests, listings_give_the_files_that_an_msx_saved);
    tcase_add_test(tests, listing_loses_nothing);
    ADD_TABLE_TEST(tests, lines_tokenise_and_list, lines);
    ADD_TABLE_TEST(tests, faults_have_a_place_and_a_cause, faults);
    ADD_TABLE_TEST(tests, files_load_however_they_were_saved, savings);
    tcase_add_test(tests, listings_are_told_from_traces);
    tcase_add_test(tests, lines_and_programs_have_limits);
    tcase_add_test(tests, damaged_files_are_refused_or_listed);
    return run_case("basic text", tests);
}
