/* The language's rules and times, by typing at an interpreter on an empty bus. */
#include <stdio.h>
#include <string.h>

#include "drivers/basic/basic.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static char printed[4096];
static const char *keys;
static msxbus *bus;
static msx_ticks time_limit;

static void print(void *context, const char *text, size_t size)
{
    size_t length = strlen(printed);
    snprintf(printed + length, sizeof printed - length, "%.*s", (int)size, text);
}

static bool proceed(void *context)
{
    return msxbus_now(bus) < time_limit;
}

static int next_key(void *context, bool waiting)
{
    return *keys ? *keys++ : DRIVER_NO_MORE_KEYS;
}

static bool load(void *context, const char *name, basic_program *program, msx_error *error)
{
    snprintf(error->text, sizeof error->text, "no %s", name);
    return false;
}

static bool save(void *context, const char *name, const basic_program *program, bool as_text,
                 msx_error *error)
{
    print(context, as_text ? "text\n" : "tokens\n", 7);
    return true;
}

/* Types the lines, each with `seconds` to run. Returns the milliseconds that they took. */
static double type(const char *lines, const char *keys_to_press, unsigned seconds)
{
    static const driver_host host = {.print = print, .proceed = proceed, .next_key = next_key};
    static const basic_files files = {NULL, load, save};
    *printed = 0;
    keys = keys_to_press ? keys_to_press : "";
    bus = msxbus_create(1000000, NULL);
    basic *machine = basic_create(&host, &files, bus);
    for (size_t size; *lines; lines += size + (lines[size] != 0)) {
        size = strcspn(lines, "\n");
        time_limit = msxbus_now(bus) + seconds * (msx_ticks)1000000;
        basic_enter(machine, lines, size);
    }
    double milliseconds = (double)msxbus_now(bus) / 1000;
    basic_destroy(machine);
    msxbus_destroy(bus);
    return milliseconds;
}

#define NO_KEYS                                                                                    \
    "the program waits for a key, but the input has run out; run it in a terminal, or pipe the "   \
    "keys in\n"
#define WHOLE_MSX                                                                                  \
    " needs a whole MSX; run this with `moonsound openmsx` on a machine that has MSX-BASIC\n"

static const struct {
    const char *typed, *printed, *keys;
} cases[] = {
    {"?2^3^2;-2^2;2^-1;1+NOT 0;1=<2;2=>1;1><1", " 64 -4  .5  0 -1 -1  0 \n"},
    {"?-7MOD2;-7\\2;7\\2*2;5EQV3;5IMP3;-32768\\-1", "-1 -3  1 -7 -5  32768 \n"},
    {"?40000AND255\n?1MOD0\n?1<<2\n?\"A\"+1\n?(1\n?1+",
     "Overflow\nDivision by zero\nSyntax error\n"
     "Type mismatch\nSyntax error\nMissing operand\n"},
    {"?\"A\";:?1+*2", "A\nSyntax error\n"},
    {"B=15:?&HC4ANDB;&B101 OR 2;&O17", " 3146  0  7  15 \n"},
    {"?HEX$(-1);\" \";OCT$(8);\" \";BIN$(0);INSTR(\"\",\"\");INSTR(2,\"AB\",\"\")",
     "FFFF 10 0 0  2 \n"},
    {"?MID$(\"A\",0)\nA$=\"AB\":MID$(A$,3)=\"X\"\nSWAP A,Z",
     "Illegal function call\n"
     "Illegal function call\nIllegal function call\n"},
    {"CLEAR 600:A$=SPACE$(200):?FRE(\"\"):A$=A$+A$", " 400 \nString too long\n"},
    {"?FRE(0):DIM A(9):?FRE(0):DIM B(4000)\nDIM C(999,999,999)",
     " 28815 \n 28727 \nOut of memory\nOut of memory\n"},
    {"10 GOSUB 10\nRUN", "Out of memory in 10\n"},
    {"10 DEF FNA(X)=FNA(X)+1\n20 ?FNA(1)\nRUN", "Out of memory in 20\n"},
    {"10 DEF FNA(X)=X+*\n20 ?1:?FNA(1)\nRUN\nDEF FNB=1",
     " 1 \nSyntax error in 20\nIllegal direct\n"},
    {"10 FOR I=1 TO 2:GOSUB 20\n20 NEXT\nRUN", "NEXT without FOR in 20\n"},
    {"FOR I%=32767 TO 32767:NEXT", "Overflow\n"},
    {"10 FOR I=1 TO 1 STEP 0:N=N+1:IF N<9 THEN NEXT\n20 ?N\nRUN", " 9 \n"},
    {"ON 256 GOTO 1\nON INT(1) GOTO 5\nRESTORE 7", "Illegal function call\nUndefined line number\n"
                                                   "Undefined line number\n"},
    {"10 ON ERROR GOTO 20:ERROR 9\n20 ?ERR\nRUN\nRESUME",
     " 9 \nNo RESUME in 20\nRESUME without error\n"},
    {"10 ON ERROR GOTO 20:ERROR 9\n20 ERROR 23\nRUN", "Unprintable error in 20\n"},
    {"10 ON ERROR GOTO 30:IF 1 THEN X=1/0:?\"A\" ELSE ?\"B\"\n20 END\n30 RESUME NEXT\nRUN", "A\n"},
    {"10 DEFINT A:READ B:CLEAR:A=.5:READ C:?A;B;C:DATA 1,2\nRUN", " .5  0  1 \n"},
    {"WIDTH 40:?1,2,3:?SPC(38);12",
     " 1             2 \n 3 \n                                      \n 12 \n"},
    {"?CHR$(27);\"Y%%A\";CHR$(7);CHR$(27);\"x5B\";CHR$(9);POS(0)", "AB       8 \n"},
    {"CLS:LOCATE 5,3:A=POS(0):B=CSRLIN:BEEP:COLOR ,4:KEY OFF:?A;B", " 5  3 \n"},
    {"VDP(10)=0:TIME=0:FOR I=1 TO 590:NEXT:?TIME\\3", " 20 \n"},

    {"INPUT \"N\";A,B$:?A;B$",
     "N? x\n?Redo from start\nN? 1\n?? \"a,b\",c\n?Extra ignored\n 1 a,b\n", "x\r1\r\"a,b\",c\r"},
    {"A=5:INPUT A:LINE INPUT \">\";B$:?A;B$", "? \n> ax\b \b,\"\n 5  a,\"\n", "\r ax\b,\"\r"},
    {"?INPUT$(2);INKEY$;STRIG(0);LEN(INKEY$):?INPUT$(1)", "abc-1  0 \n" NO_KEYS, "abc "},
    {"FOR I=1 TO 500:A$=INKEY$:NEXT:?\"done\"", "done\n"},
    {"10 IF INKEY$=\"\" AND TIME<1000 THEN 10\n20 ?\"late\"\nRUN", "late\n"},
    {"10 N=N+1:IF INKEY$=\"\" THEN 10\nRUN", "Stopped in 10\n" NO_KEYS},

    {"A=USR(0)\nBLOAD\"A\"\nSCREEN 5\nLINE(0,0)-(1,1)",
     "USR" WHOLE_MSX "BLOAD" WHOLE_MSX "SCREEN (graphics)" WHOLE_MSX "LINE (graphics)" WHOLE_MSX},
    {"20 b\n10 a\n30 c\n20\nLIST\nLIST 20-\nDELETE 30\nLIST\nNEW\nLIST\n5",
     "10 A\n30 C\n30 C\n10 A\nUndefined line number\n"},
    {"10 FOR I=1 TO 2:STOP:NEXT\nRUN\n?I\nCONT\nCONT\nCONT",
     "Break in 10\n 1 \nBreak in 10\nCan't CONTINUE\n"},
    {"10 GOTO 10\nRUN\n20 REM\nCONT", "Break in 10\nCan't CONTINUE\n"},
    {"10 STOP:RETURN\nGOSUB 10:?1\nCONT", "Break in 10\nRETURN without GOSUB in 10\n"},
    {"10 ?1\nSAVE\"A\"\nSAVE\"A\",A\nLOAD\"B\"\nTRON:RUN", "tokens\ntext\nno B\n[10] 1 \n"},
};

START_TEST(typed_lines_do_what_the_rules_say)
{
    for (size_t i = 0; i < COUNT(cases); i++) {
        type(cases[i].typed, cases[i].keys, 700);
        ck_assert_msg(!strcmp(printed, cases[i].printed), "%s\nprinted\n%s", cases[i].typed,
                      printed);
    }
}
END_TEST

/* Milliseconds on an emulated Philips NMS 8250. */
static const struct {
    const char *statement;
    double milliseconds;
} times[] = {
    {"OUT &HC4,&H20", 1.4},
    {"OUT &HC4,B%", 1.8},
    {"OUT &HC4,C", 2.1},
    {"OUT A%,B%", 2.1},
    {"OUT B,C", 3.2},
    {"A=INP(&HC4)", 1.9},
    {"WAIT &HC4,1", 2.2},
    {"POKE &HC000,1", 1.4},
    {"A=PEEK(&HC000)", 2.5},
    {"A=B", 1.4},
    {"A%=1", 1.2},
    {"A=1", 1.75},
    {"A=B%", 2.2},
    {"A=D(5)", 2.2},
    {"A=E(2,3)", 3.4},
    {"A%=B%+B%", 2.4},
    {"A%=B%*B%", 2.9},
    {"A%=B%\\B%", 3.1},
    {"A%=B% AND B%", 2.5},
    {"A=B+B", 3},
    {"A=B*B", 5.2},
    {"A=B/B", 9.6},
    {"A=B MOD C", 4.4},
    {"A=B^2", 7.1},
    {"A=INT(B)", 2.3},
    {"A=RND(1)", 10},
    {"A=SIN(C)", 89},
    {"A=SQR(B)", 118},
    {"A=2^(7/12)", 235},
    {"A$=B$+\"X\"", 3.7},
    {"A$=HEX$(B%)", 3.7},
    {"A$=STR$(B%)", 4.7},
    {"GOSUB 40", 1.1},
    {"RESTORE:READ A%", 2.25},
    {"IF B%>B% THEN 40", 2.5},
    {"REM4567890", 0.67},
};

static double time_in_loop(const char *statement, const char *loop_end)
{
    char lines[300];
    snprintf(
        lines, sizeof lines,
        "1 GOTO 10:DATA 12\n10 A=0:B=196:A%%=0:B%%=123:C=7:A$=\"\":B$=\"B\":I=0:DIM D(5),E(2,3)\n"
        "20 FOR I=1 TO 1000:%s\n30 %s:END\n40 RETURN\nRUN",
        statement, loop_end);
    double total = type(lines, NULL, 700);
    ck_assert_str_eq(printed, "");
    return total / 1000;
}

START_TEST(statements_take_their_time)
{
    double empty = time_in_loop("", "NEXT");
    for (size_t i = 0; i < COUNT(times); i++) {
        double ratio = (time_in_loop(times[i].statement, "NEXT") - empty) / times[i].milliseconds;
        ck_assert_msg(ratio > 0.85 && ratio < 1.15, "%s takes %.2f of its time", times[i].statement,
                      ratio);
    }
    static const double per_turn[] = {0.52, 0.86, 1.45, 1.80, 1.70, 2.05};
    for (size_t i = 0; i < COUNT(per_turn); i++) {
        char loop[64];
        snprintf(loop, sizeof loop, "DEF%s I:FOR I=1 TO 10000:NEXT %s",
                 (const char *[]){"INT", "SNG", "DBL"}[i / 2], i % 2 ? "I" : "");
        ck_assert_double_eq_tol(type(loop, NULL, 700) / 10000, per_turn[i], 0.02);
    }
}
END_TEST

/* The sanitizers judge most of this. */
START_TEST(nonsense_ends_in_order)
{
    static const char *const words[] = {
        "A",
        "B$",
        "C%(",
        "(",
        ")",
        ")",
        ",",
        ";",
        ":",
        ":",
        "=",
        "=",
        "1",
        "10",
        "20",
        "-",
        "+",
        "^",
        "\"X\"",
        "?",
        "IF",
        "THEN",
        "ELSE",
        "FOR I=1 TO 2",
        "NEXT",
        "GOTO",
        "GOSUB",
        "RETURN",
        "ON",
        "ERROR",
        "RESUME",
        "ON ERROR GOTO 20:",
        "DEF FNA(X)=",
        "FNA(",
        "DIM",
        "ERASE",
        "CLEAR",
        "READ",
        "DATA",
        "INPUT",
        "MID$(",
        "SWAP",
        "USING\"#!\";",
        "NEW",
        "DELETE",
        "STOP",
        "CONT",
        "RUN",
        "INTERVAL",
        "&B",
        "INKEY$",
        "LOCATE",
        "\nCONT\n",
        "\n20 ",
        "\nGOTO 10\n",
    };
    for (uint64_t round = 0; round < 3000; round++) {
        uint64_t seed = round;
        char lines[2000];
        int length = 0;
        for (int word = 0; word < 24; word++)
            length +=
                sprintf(lines + length, word % 4 ? "%.0d%s" : "\n%d0 %s",
                        word % 4 ? 0 : 1 + word / 4, words[random_below(&seed, COUNT(words))]);
        sprintf(lines + length, "\n5 ON ERROR GOTO 90\n90 RESUME NEXT\nRUN\nCONT\nNEW\nCLEAR");
        type(lines, "1,2\r", 1);
        ck_assert_msg(!*printed || strlen(printed) == sizeof printed - 1 ||
                          printed[strlen(printed) - 1] == '\n',
                      "%s", lines);
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("language");
    tcase_add_test(tests, typed_lines_do_what_the_rules_say);
    tcase_add_test(tests, statements_take_their_time);
    tcase_add_test(tests, nonsense_ends_in_order);
    return run_case("language", tests);
}
