/* The extensions for warnings and explanations. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/plugin/opn_warnings.h"
#include "tests/plugin/script.h"
#include "tests/support/suite.h"

#define OPEN "f105=3 ! "
#define ACCESS "f105=3 w2=11 ! "
#define HEADER(bytes) "f105=3 w2=11 w3=20 w5=0 w6=" bytes " w2=10 w20=1 ! "
#define EARLY_KEY " cycles after key-off, which a real chip often misses\n"
#define UNWIRED_FM ": the note goes only to output C or D, which the cartridge does not connect\n"

static const script_case cases[] = {
    {"f105=1 o7E=2", "2 locked: a write to the wave part is ignored while NEW2 = 0\n"},
    {"f120=1 f20=1 f105=1 f120=1",
     "1 locked: FM register 120h is written while NEW = 0, so it lands in bank 0\n"},

    {"p55 f20=1", "2 busy: this write comes 1 cycle early, while the chip is busy\n"},
    {"p56 f20=1 f105=3 p88 w2=1 o7E=6 p28 i7E +10 p38 i7F i7F p0 iC4 iC4", ""},
    {OPEN "p8 o7E=2 iC4 i7F", "4 busy: this read comes 72 cycles early, while the chip is busy\n"},

    {OPEN "w8=1 w9=1 w50=1 w68=80 w82=0 w80=0 +9000 w98=0",
     "6 loading: wave 1: register 80h is written 9000 cycles before its header is loaded\n"},
    {OPEN "w1F=1,2",
     "1 loading: wave 24: register 1Fh is written 9900 cycles before its header is loaded\n"},

    {OPEN "w6=1 i7F",
     "1 memory-mode-off: register 06h is written while MA = 0, so the memory is not reached\n"
     "2 memory-mode-off: register 06h is read while MA = 0, so the memory is not reached\n"},
    {ACCESS "w6A=80,81 fB0=20",
     "1 memory-mode-on: wave 3: key-on while MA = 1, when the wave part is silent\n"},

    {ACCESS "w5=7 w6=1 i7F", "2 no-memory: a write to 000007h is lost, since that is ROM\n"},
    {ACCESS "w3=21 w4=FF w5=FF w6=1,2,3 w2=0",
     "4 no-memory: a write to 220000h is beyond the 128 KiB of SRAM\n"},
    {ACCESS "w3=30 w5=0 o7E=6 i7F",
     "4 no-memory: a read of 300000h is beyond the 128 KiB of SRAM\n"},
    {ACCESS "w3=2A w5=0 w6=1", "3 no-memory: a write to 2A0000h is beyond the 640 KiB of SRAM\n",
     "640"},
    {ACCESS "w2=3 w3=38 w5=0 w6=1 w3=20 w5=0 w6=1",
     "7 no-memory: a write to 200000h is beyond the 128 KiB of SRAM\n"},
    /* Probes: one that stops at the first lost mark, and one that restores what it found. */
    {ACCESS "w3=24 w5=0 w6=1,2 w3=22 w5=0 w6=1,2 w5=0 o7E=6 i7F i7F", ""},
    {ACCESS "w3=22 w5=0 o7E=6 i7F w5=0 w6=55 w5=0 o7E=6 i7F w5=0 w6=FF", ""},
    {ACCESS "w3=22 w5=0 w6=1 w5=0 o7E=6 i7F w3=23 w5=0 w6=1",
     "9 no-memory: a write to 230000h is beyond the 128 KiB of SRAM\n"},
    {ACCESS "w3=22 w5=0 w6=1 w5=0 o7E=6 i7F w3=21 w4=FF w5=FF w6=1,2,3",
     "10 no-memory: a write to 220001h is beyond the 128 KiB of SRAM\n"},
    {OPEN "w2=10 w20=1 w8=80",
     "3 no-memory: wave 1: tone 384 has its header at 200000h, beyond the 0 KiB of SRAM\n", "0"},
    {HEADER("A1,FF,0,0,0,FF,80") "w8=80", ""},
    {HEADER("A1,FF,0,0,0,FF,7F") "w8=80",
     "1 no-memory: wave 1: tone 384 has samples up to 220001h, beyond the 128 KiB of SRAM\n"},

    {OPEN "w69=10,90,91", "1 not-wired: wave 2: CH = 1 sends the note to an output that the "
                          "cartridge does not connect\n"},
    {OPEN "f1C0=C0 f1B0=20,21 fC1=D0 fB1=20 fC2=0 fB2=20", "2 not-wired: fm 10" UNWIRED_FM},
    {OPEN "f104=1 fC0=40 fB0=20 fC3=80", "4 not-wired: fm 1" UNWIRED_FM},
    {OPEN "fC7=40 fBD=30,38", "2 not-wired: snare" UNWIRED_FM},

    {"fB0=0,20,0 +483 fB0=20", "3 retrigger: fm 1: key-on comes 683" EARLY_KEY},
    {"fB0=20,0 +484 fB0=20", ""},
    {"fBD=30,20,30", "1 retrigger: bass drum: key-on comes 100" EARLY_KEY},
    {OPEN "w68=0,80,0 +567 w68=80,0 +568 w68=80",
     "3 retrigger: wave 1: key-on comes 767" EARLY_KEY},

    {HEADER("E0,1,0,0,0,FF,0") "w8=80",
     "1 bad-header: wave 1: tone 384 has format 3, which does not exist\n"},
    {HEADER("20,1,0,1,0,FF,0") "w8=80",
     "1 bad-header: wave 1: tone 384 loops from sample 256, but has only 256\n"},
    {HEADER("20,1,0,0,FE,FF,0") "w8=80 w38=20 w68=80 w38=24",
     "4 bad-header: wave 1: a step of 3.00 samples leaves tone 384's loop of 2\n"},
};

START_TEST(each_fault_is_named_at_its_place_and_nothing_else)
{
    rig_use(RIG_MOONSOUND);
    script_expect_warnings(cases, COUNT(cases));
    script_run(OPEN "w8=1 w68=80", NULL, false);
    ck_assert_str_eq(heard, ""); /* a missing ROM is not the program's fault */
}
END_TEST

START_TEST(an_upload_is_no_probe_even_if_it_is_verified)
{
    rig_use(RIG_MOONSOUND);
    char script[9000] = ACCESS "w3=22 w5=0 w6=0";
    int length = (int)strlen(script);
    for (int i = 0; i < 2000; i++)
        length += sprintf(script + length, ",1");
    sprintf(script + length, " w4=0 w5=0 o7E=6 i7F");
    script_run(script, NULL, true);
    ck_assert_str_eq(heard, "3 no-memory: a write to 220000h is beyond the 128 KiB of SRAM\n");

    length = sprintf(script, ACCESS "w3=22 ");
    for (int i = 0; i < 129; i++)
        length += sprintf(script + length, "w5=%X w6=1 w5=%X o7E=6 i7F ", i, i);
    script_run(script, NULL, true);
    ck_assert_str_eq(heard, "638 no-memory: a write to 22007Fh is beyond the 128 KiB of SRAM\n");
}
END_TEST

static void watch(msx_instance *watched, msx_ticks time)
{
    const msx_warnings_extension *warnings = rig_plugin()->extension(MSX_EXTENSION_WARNINGS);
    const msx_explain_extension *words = rig_plugin()->extension(MSX_EXTENSION_EXPLAIN);
    if (time == 0)
        warnings->watch(watched, &script_watcher);
    words->explain(watched, time % 7, rig_plugin()->default_ports[time % 4].number, (uint8_t)time,
                   explained, time % sizeof explained);
}

START_TEST(watching_changes_nothing)
{
    traffic *program = rig_use(_i) || _i == RIG_OPNB ? rig_noise(1) : rig_music(1);
    rig_result wanted = rig_play(program, &(rig_setup){0});
    *heard = 0;
    rig_expect(&wanted, rig_play(program, &(rig_setup){.meddle = watch}));
    ck_assert_ptr_nonnull(strstr(heard, "busy"));
    rig_free(wanted);
    free(program);
}
END_TEST

static void count_at_place_0(void *count, const msx_warning *warning)
{
    *(int *)count += warning->place == 0;
}

START_TEST(a_watcher_needs_no_place)
{
    rig_use(_i);
    msx_instance *device = rig_create(&(rig_setup){0});
    const msx_warnings_extension *warnings = rig_plugin()->extension(MSX_EXTENSION_WARNINGS);
    int count = 0;
    warnings->watch(device, &(msx_watcher){&count, .warn = count_at_place_0});
    for (msx_ticks now = 1; now <= 2; now++)
        rig_plugin()->write(device, now, rig_plugin()->default_ports[2].number, 0x30);
    ck_assert_int_eq(count, 1);
    rig_plugin()->destroy(device);
}
END_TEST

static const char *const explanations[][2] = {
    {OPEN "w6A=89", "wave 3: key on, pan left"},
    {OPEN "o7E=6A", "select wave register 6Ah (wave 3: key and pan)"},
    {OPEN "w21=1 w9=2", "wave 2: tone 258"},
    {OPEN "w38=F4", "wave 1: octave -1, F-number 512 (16538 samples a second)"},
    {OPEN "w50=21", "wave 1: level -6.000 dB, at once"},
    {OPEN "wF8=3A", "FM mix: left -6 dB, right off"},
    {ACCESS "w3=20 w5=10 w6=7,8", "memory data: 08h at 200011h"},
    {"w2=1", "ignored: the wave part is locked"},
    {"f105=3", "mode: OPL3, wave part unlocked"},
    {OPEN "f1A2=46 f1B2=32", "fm 12: key on, F-number 582, block 4 (440 Hz)"},
    {"oC4=4B", "select FM register 4Bh (fm 4, operator 2: level)"},
    {"f4B=49", "fm 4, operator 2: level -6.75 dB, key scaling 1"},
    {OPEN "fC8=17", "fm 9: left, feedback 3, additive"},
    {OPEN "f104=21", "four-operator pairs: fm 1+4 12+15"},
    {"fBD=B1", "rhythm: drums on, hi-hat, bass drum, deep tremolo"},
    {"f3=FF", "timer 2: every 323 microseconds"},
    {"f2=FF f4=21", "timers: 1 runs, 2 stopped and masked"},
    {"f2=FF f4=21 +3000 iC4", "status: timer 1"},
    {"f26=1", "unused"},
};

START_TEST(accesses_are_put_into_words)
{
    rig_use(RIG_MOONSOUND);
    script_expect_words(explanations, COUNT(explanations));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("warnings");
    tcase_add_test(tests, each_fault_is_named_at_its_place_and_nothing_else);
    tcase_add_test(tests, an_upload_is_no_probe_even_if_it_is_verified);
    tcase_add_loop_test(tests, watching_changes_nothing, 0, RIG_DEVICES + 1);
    tcase_add_test(tests, accesses_are_put_into_words);
    tcase_add_loop_test(tests, a_watcher_needs_no_place, 0, RIG_DEVICES);
    add_opn_tests(tests);
    return run_case("warnings", tests);
}
