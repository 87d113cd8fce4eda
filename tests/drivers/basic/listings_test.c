/* Whole listings through the command, against what real MSX-BASIC did with them. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"

#define VECTORS SOURCE_DIR "/tests/vectors/basic"

static const char *read_file(const char *name, const char *ending)
{
    static char text[1 << 16];
    char path[4096];
    snprintf(path, sizeof path, "%s/%s%s", VECTORS, name, ending);
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    fclose(file);
    return text;
}

/* Returns the recording's length in seconds. */
static double check_writes(const char *wanted)
{
    FILE *trace = fopen("a.trace", "r");
    ck_assert_ptr_nonnull(trace);
    double ticks = 0;
    for (char line[256]; fgets(line, sizeof line, trace);) {
        if (!strncmp(line, "wait ", 5))
            ticks += strtod(line + 5, NULL);
        if (strncmp(line, "out ", 4) != 0)
            continue;
        ck_assert_msg(!strncmp(line, wanted, strlen(line)), "%s is not %.9s", line, wanted);
        wanted += strlen(line);
    }
    fclose(trace);
    ck_assert_str_eq(wanted, "");
    return ticks / 33868800;
}

static bool ends_with_error(const char *printed)
{
    const char *last = memrchr(printed, '\n', strlen(printed) - 1);
    last = last ? last + 1 : printed;
    const char *place = strstr(last, " in ");
    return place && strncmp(last, "Break", 5) != 0 &&
           place[4 + strspn(place + 4, "0123456789")] == '\n';
}

static void check_listing(const char *name, const char *ending, double seconds)
{
    command_result result =
        command_run("moonsound run '%s/%s%s' --record a.trace", VECTORS, name, ending);
    ck_assert_str_eq(result.out, read_file(name, ".out"));
    bool fails = ends_with_error(read_file(name, ".out"));
    ck_assert_msg(result.status == fails, "%s: status %d. %s", name, result.status, result.err);

    const char *writes = read_file(name, ".ports");
    double ratio = check_writes(writes ? writes : "") / seconds;
    ck_assert_msg(ratio > 0.85 && ratio < 1.15, "%s takes %.2f of its time", name, ratio);
}

START_TEST(every_vector_prints_writes_and_lasts_as_on_an_msx)
{
    FILE *list = fopen(VECTORS "/seconds.tsv", "r");
    ck_assert_ptr_nonnull(list);
    char name[64], seconds[16];
    int count = 0;
    ck_assert_int_eq(fscanf(list, "%63s %15s", name, seconds), 2);
    for (; fscanf(list, "%63s %15s", name, seconds) == 2; count++) {
        check_listing(name, ".bas", strtod(seconds, NULL));
        if (read_file(name, ".tok.bas"))
            check_listing(name, ".tok.bas", strtod(seconds, NULL));
    }
    fclose(list);
    ck_assert_int_ge(count, 39);
}
END_TEST

START_TEST(a_recording_replays_to_the_same_sound)
{
    command_expect("moonsound render '" VECTORS
                   "/fm-scale.bas' -o a.raw --record a.trace >printed &&"
                   "moonsound render a.trace -o b.raw && cmp -n $(wc -c < b.raw) a.raw b.raw &&"
                   "test $(tr -d '\\000' < b.raw | wc -c) -gt 300000",
                   0, "", "");
}
END_TEST

static const struct {
    const char *listing, *options;
    int status;
    const char *out, *err;
} endings[] = {
    {"10 PRINT 1:PRNT\n", "", 1, " 1 \nSyntax error in 10\n",
     "a.bas:10: Syntax error: 10 PRINT 1:PRNT\n"},
    {"10 ON ERROR GOTO 10:PLAY\"C\"\n", "", 1, "",
     "a.bas:10: PLAY needs a whole MSX; run this with `moonsound openmsx` on a machine that has "
     "MSX-BASIC\n"},
    {"10 OUT 196,0:GOTO 10\n", "--seconds 2", 0, "", ""},
    {"10 WAIT &HC4,&H40\n", "", 1, "",
     "a.bas:10: WAIT can never be met: port &HC4 keeps giving &H00; check the mask, and that the "
     "timer is started and not masked\n"},
    {"10 PRINT \"key\";\n20 IF INKEY$=\"\" THEN 20\n", "", 1, "key\n",
     "a.bas:20: the program waits for a key, but the input has run out; run it in a terminal, or "
     "pipe the keys in\n"},
};

START_TEST(every_listing_comes_to_an_end)
{
    char line[100];
    command_write_file("a.bas", endings[_i].listing);
    snprintf(line, sizeof line, "moonsound run a.bas %s", endings[_i].options);
    command_expect(line, endings[_i].status, endings[_i].out, endings[_i].err);
}
END_TEST

#define START_TIMER "20 OUT &HC4,2:OUT &HC5,0:OUT &HC4,4:OUT &HC5,1\n"

START_TEST(a_timer_flag_without_a_handler_is_warned_of)
{
    command_write_file("a.bas", START_TIMER "30 FOR I=1 TO 99:NEXT\n40 OUT &HC5,&H60\n");
    command_expect(
        "moonsound check a.bas", 1, "",
        "a.bas:30: a timer's flag rises with no interrupt handler hooked, which freezes a real "
        "MSX; "
        "mask the timer in FM register 04h, or first hook a handler at FD9Ah [timer-irq]\n");
    command_write_file("a.bas", START_TIMER);
    ck_assert_ptr_nonnull(strstr(command_run("moonsound check a.bas").err,
                                 "a.bas:20: the program ends with a timer running"));
    command_write_file("a.bas", "10 OUT &H14,&H27:OUT &H15,5\n");
    ck_assert_ptr_nonnull(
        strstr(command_run("moonsound check a.bas --device moonsound --device opn2c").err,
               "; clear bits 2 and 3 of register 27h, or first hook"));
}
END_TEST

START_TEST(correct_listings_draw_no_warning)
{
    command_expect("(cd '" VECTORS
                   "' && moonsound check timer-*.bas ram-size.bas sine-sample.bas fm-scale.bas "
                   "detect.bas device-id.bas ../../../examples/basic/*.bas --rom "
                   "../opl4/test.rom.gz) > printed",
                   0, "", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("listings");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, every_vector_prints_writes_and_lasts_as_on_an_msx);
    tcase_add_test(tests, a_recording_replays_to_the_same_sound);
    tcase_add_loop_test(tests, every_listing_comes_to_an_end, 0, sizeof endings / sizeof *endings);
    tcase_add_test(tests, a_timer_flag_without_a_handler_is_warned_of);
    tcase_add_test(tests, correct_listings_draw_no_warning);
    return run_case("listings", tests);
}
