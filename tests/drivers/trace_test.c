/* The trace format, through `moonsound run`. */
#include "tests/hosts/cli/probe.h"

#define PROBE "device probe\n"
#define A_COMMAND "a command; use out, in, wait, pace, irq, reset, device, option or clock\n"
#define A_TIME "a time: a whole number of ticks, or a number with us, ms or s\n"
#define A_BYTE "a byte in hexadecimal, 00 to FF\n"
#define A_PORT "a port in hexadecimal, such as C4\n"
#define A_CLOCK "a whole number of ticks per second, 1 to 10000000000\n"
#define TOO_LONG "the time passes what 64 bits of ticks can count; shorten it\n"
#define TOO_LATE "device, option and clock must come before any access; move this line to the top\n"

typedef struct example {
    const char *trace, *text;
} example;

static const example printing[] = {
    {"out 10 c4\nin 10\nout 0x10 0XA\nin &H10\nout $10 &hb\nin 10h\nout 010 0CDH\nin 10",
     "C4\n0A\n0B\nCD\n"},
    {"\n  # note\n\tOUT\t10 1 2 3#x\nIn 10 # \xE9\nReset\nin 10\n", "03\n00\n"},
    {"out AB10 5\nin FF10\nin 99\n", "05\nFF\n"},
    {"out 10 A5\nin 10 A5 a0/F0 $FF/0x05 0/0\nirq 1\nreset\nirq 0\n", ""},
    {"OPTION Sram 7 # KiB\noption sram 9\nin 12\n", "09\n"},
    {"option sram 2\ndevice PROBE\noption base 20\noption sram 3\nin 12\nin 22\n", "02\n03\n"},
    {"", ""},
};

static const example failing[] = {
    {"out 10 85\nwait 1500\nin 11 02\n",
     "t:4: in 11 at tick 1500 (0.001500 s): wanted 02 (LD), got 85 (IRQ bit2 BUSY)\n"},
    {"out 10 03\nin 11 80/01\n",
     "t:3: in 11 at tick 0 (0.000000 s): wanted 80/01 (no flags), got 03 (LD BUSY)\n"},
    {"pace 7\nin 10 1 0 2\nirq 1\n",
     "t:3: in 10, read 1, at tick 0 (0.000000 s): wanted 01, got 00\n"
     "t:3: in 10, read 3, at tick 14 (0.000014 s): wanted 02, got 00\n"
     "t:4: irq at tick 21 (0.000021 s): wanted 1, got 0\n"},
    {"in 99 0\n",
     "t:2: in 99 at tick 0 (0.000000 s): wanted 00, got FF; no device has this port\n"},
    {"pace 1ms\nwait 1.5 MS\nclock 3579545\nout 10 0\nreset\nirq 0\nirq 1\n",
     "t:8: irq at tick 8948 (0.002499 s): wanted 1, got 0\n"},
};

static const example refused[] = {
    {"in 10\nouts 10 1\n", "t:3: 'outs' is not " A_COMMAND},
    {"\x1B[2J\n", "t:2: '\\x1B[2J' is not " A_COMMAND},
    {"out\n", "t:2: the line ends too soon; add " A_PORT},
    {"out 10000 1\n", "t:2: '10000' is not " A_PORT},
    {"out 10 # 1\n", "t:2: the line ends too soon; add " A_BYTE},
    {"out 10 1 100\n", "t:2: '100' is not " A_BYTE},
    {"out 10 100000001\n", "t:2: '100000001' is not " A_BYTE},
    {"out 10 $1h\n", "t:2: '$1h' is not " A_BYTE},
    {"out 10 0x\n", "t:2: '0x' is not " A_BYTE},
    {"out 10 01/02\n", "t:2: '01/02' is not " A_BYTE},
    {"in 10 01/\n", "t:2: '01/' is not a byte or BYTE/MASK in hexadecimal, such as 20/E0\n"},
    {"irq 2\n", "t:2: '2' is not a level of the interrupt line, 0 or 1\n"},
    {"reset now\n", "t:2: 'now' is not part of this command; start a comment with #\n"},
    {"wait\n", "t:2: the line ends too soon; add " A_TIME},
    {"wait -1\n", "t:2: '-1' is not " A_TIME},
    {"wait 1.5\n", "t:2: '1.5' is not " A_TIME},
    {"pace 3ns\n", "t:2: '3ns' is not " A_TIME},
    {"wait ms\n", "t:2: 'ms' is not " A_TIME},
    {"wait 18446744073709551616\n", "t:2: the time has too many digits\n"},
    {"wait 18446744073710s\n", "t:2: " TOO_LONG},
    {"wait 18446744073709551614\nwait 1\n", "t:3: " TOO_LONG},
    {"clock 0\n", "t:2: '0' is not " A_CLOCK},
    {"clock 10000000001\n", "t:2: '10000000001' is not " A_CLOCK},
    {"in 10\nclock 5\n", "t:3: " TOO_LATE},
    {"reset\noption sram 1\n", "t:3: " TOO_LATE},
    {"device ../x\n", "t:2: '../x' is not a device's name, such as moonsound\n"},
    {"option sram\n", "t:2: the line ends too soon; add the option's value\n"},
    {"option base 10\noption sram 999\n", "t:3: too much RAM\n"},
    {"option rom \"a\n", "t:2: the value has no closing quote; add one\n"},
    {"option rom \"\\x00\"\n",
     "t:2: the value has a bad escape; use \\\", \\\\ or \\x01 to \\xFF\n"},
};

static void expect_run(const char *trace, int status, const char *out, const char *err)
{
    command_write_file("body", trace);
    command_expect("(echo device probe; cat body) > t; moonsound run t", status, out, err);
}

START_TEST(prints_reads)
{
    expect_run(printing[_i].trace, 0, printing[_i].text, "");
}
END_TEST

START_TEST(describes_failed_checks)
{
    expect_run(failing[_i].trace, 1, "", failing[_i].text);
}
END_TEST

START_TEST(refuses_before_running)
{
    expect_run(refused[_i].trace, 2, "", refused[_i].text);
}
END_TEST

START_TEST(early_options_belong_to_the_first_device)
{
    command_write_file("t", "option sram 5\n" PROBE "in 12\n");
    command_expect("moonsound run t", 0, "05\n", "");
}
END_TEST

START_TEST(files_are_relative_to_the_trace)
{
    command_expect("mkdir d; printf A > 'd/a b'; printf B | gzip > 'd/#\"\\'", 0, "", "");
    command_write_file("d/1", PROBE "option rom a b  # blanks\nin 13\n");
    command_write_file("d/2", PROBE "option rom \"\\x23\\\"\\\\\" # escapes\nin 13\n");
    command_expect("moonsound run d/1 d/2", 0, "41\n42\n", "");
}
END_TEST

START_TEST(a_short_pipe_is_checked_first)
{
    command_write_file("t", PROBE "in 10\nnop\n");
    command_expect("cat t | moonsound run -", 2, "", "<stdin>:3: 'nop' is not " A_COMMAND);
}
END_TEST

START_TEST(a_long_pipe_runs_as_it_comes)
{
    command_write_file("t", PROBE "pace 1ms\nclock 2000\nin 10\n");
    command_expect(
        "(cat t; yes 'out 10 01' | head -n 200000; echo irq 1; echo nop) | moonsound run -", 2,
        "00\n",
        "<stdin>:200005: irq at tick 400002 (200.001000 s): wanted 1, got 0\n"
        "<stdin>:200006: 'nop' is not " A_COMMAND);
    command_expect("(echo device probe; yes wait 1s 2>&-) | moonsound run - --seconds 9", 0, "",
                   "");
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    ADD_TABLE_TEST(tests, prints_reads, printing);
    ADD_TABLE_TEST(tests, describes_failed_checks, failing);
    ADD_TABLE_TEST(tests, refuses_before_running, refused);
    tcase_add_test(tests, early_options_belong_to_the_first_device);
    tcase_add_test(tests, files_are_relative_to_the_trace);
    tcase_add_test(tests, a_short_pipe_is_checked_first);
    tcase_add_test(tests, a_long_pipe_runs_as_it_comes);
    return run_case("trace", tests);
}
