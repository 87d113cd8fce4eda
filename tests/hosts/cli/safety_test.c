/* A render that fails leaves every file as it was, and no other. */
#include <signal.h>

#include "tests/hosts/cli/probe.h"

#define TRACE "device probe\noption rom rom\nwait 86400s\n"
#define IS_INPUT ": this is also an input, and would be lost; choose another name\n"
#define SMALL_DISK "ulimit -f 8; "
#define PROMPT "SDL_AUDIODRIVER=dummy moonsound basic "
#define ENDLESS "echo '10 OUT &HC4,1:OUT &HC5,0:GOTO 10' | "
#define AFTER_FIRST_BYTES                                                                          \
    " & until [ -n \"$(find . -name '.moonsound*' -size +0)\" ]; do sleep 0.01; done; "

static const struct {
    const char *line;
    int status;
    const char *err;
} failures[] = {
    {"moonsound render t -o link.raw", 2, "link.raw" IS_INPUT},
    {"moonsound run - --record ./t < t", 2, "./t" IS_INPUT},
    {"moonsound run t --record rom", 2, "rom" IS_INPUT},
    {"moonsound render t -o - >> t", 2, "standard output" IS_INPUT},
    {"moonsound render t -o b.raw --record ./b.raw", 2,
     "./b.raw: -o and --record both write to this; give each its own\n"},
    {"moonsound run t --record old < old", 2, "old" IS_INPUT},
    {"ln rom hard; moonsound run t --record hard; s=$?; rm hard; exit $s", 2, "hard" IS_INPUT},
    {"ln -s b.raw r; moonsound render t -o b.raw --record r; s=$?; rm r; exit $s", 2,
     "r: -o and --record both write to this; give each its own\n"},
    {"moonsound render t -o a.mp3", 2,
     "a.mp3: cannot tell the format; end the name with .wav, .flac, .raw, .vgm, .vgz or .svg\n"},
    {"moonsound render t -o none/a.wav", 2,
     "none/a.wav: cannot write: No such file or directory\n"},
    {"(echo device probe; yes wait 1 | head -n 200000; echo wait) | moonsound render - -o a.wav "
     "--record r",
     2,
     "<stdin>:200002: the line ends too soon; add a time: a whole number of ticks, or a number "
     "with us, ms or s\n"},
    {SMALL_DISK "moonsound render t -o a.wav --record r", 2,
     "a.wav: cannot write: File too large\n"},
    {SMALL_DISK "moonsound render t -o a.flac", 2, "a.flac: cannot write: File too large\n"},
    {SMALL_DISK "moonsound render t -o a.raw --rate 8000", 2,
     "a.raw: cannot write: File too large\n"},
    {"ulimit -f 1; moonsound render t --tap tone --seconds 0.25 -o a.flac", 2,
     "a.flac: cannot write: File too large\n"},
    {SMALL_DISK ENDLESS "moonsound run - --record old", 2,
     "old: cannot write the recording: File too large\n"},
    {SMALL_DISK ENDLESS "moonsound render - -o a.vgm", 2, "a.vgm: cannot write: File too large\n"},
    {SMALL_DISK ENDLESS "moonsound run - --record a.vgz", 2,
     "a.vgz: cannot write: File too large\n"},
    {"ln -s /dev/full f.vgz; echo wait 1s | moonsound render - -o f.vgz; s=$?; rm f.vgz; exit $s",
     2, "f.vgz: cannot write: No space left on device\n"},
    {"ulimit -f 1; moonsound render t --seconds 0.1 -o a.svg", 2,
     "a.svg: cannot write: File too large\n"},
    {"trap '' PIPE; " ENDLESS "moonsound run - --record - | true", 0,
     "standard output: cannot write the recording: Broken pipe\n"},
    {"trap '' PIPE; moonsound render t -o - --record r | true", 0,
     "standard output: cannot write: Broken pipe\n"},
    {"printf '10 END\\nCLS' | moonsound render - -o a.wav --record r --stems d > /dev/null", 1,
     "<stdin>:2: Direct statement in file: this line has no number; give it one, or join it to the "
     "line before\n"},
    {"echo 'LOAD\"./old\"' | " PROMPT "--record old > /dev/null", 2, "old" IS_INPUT},
    {"echo | " PROMPT "--record old > /dev/full", 2,
     "standard output: cannot write: No space left on device\n"},
    {"echo '1 ?:GOTO 1\nRUN' | " PROMPT "--record old | true", 0, ""},
    {SMALL_DISK "echo wait 1s | moonsound render - --stems d/e//f/ -o d/e/a.wav", 2,
     "d/e/a.wav: cannot write: File too large\n"},
    {"(ulimit -f 1; OPENMSX_HOME=o/p moonsound openmsx --install 2>&1) | grep -q 'too large'", 0,
     ""},
    {"moonsound render t -o - --record r 2> /dev/null | true", 0, ""},
    {"moonsound render t -o a.flac --record r" AFTER_FIRST_BYTES "kill -INT $!; wait $!", 130, ""},
    {"moonsound render t -o a.flac" AFTER_FIRST_BYTES "kill -TERM $!; wait $! 2>&-", 143, ""},
    {"moonsound render t -o a.wav" AFTER_FIRST_BYTES "kill -HUP $!; wait $! 2>&-", 129, ""},
};

START_TEST(nothing_is_lost_or_left)
{
    command_write_file("t", TRACE);
    command_write_file("rom", "rom\n");
    command_write_file("a.wav", "earlier\n");
    command_write_file("old", "older\n");
    signal(SIGHUP, SIG_DFL); /* in case the tests run under nohup */
    command_expect("ln -s t link.raw", 0, "", "");
    command_expect(failures[_i].line, failures[_i].status, "", failures[_i].err);
    command_expect("ls -A; cat t rom a.wav old", 0,
                   "a.wav\nlink.raw\nold\nrom\nt\n" TRACE "rom\nearlier\nolder\n", "");
}
END_TEST

START_TEST(a_wav_over_4_gb_is_rf64)
{
    command_write_file("t", "device probe\nwait 110000s\n");
    command_expect("moonsound render t -o a.wav --seconds 110000" AFTER_FIRST_BYTES
                   "head -c 4 .moonsound*; kill -INT $!; wait $!",
                   130, "RF64", "");
}
END_TEST

int main(void)
{
    TCase *tests = probe_case();
    ADD_TABLE_TEST(tests, nothing_is_lost_or_left, failures);
    tcase_add_test(tests, a_wav_over_4_gb_is_rf64);
    return run_case("safety", tests);
}
