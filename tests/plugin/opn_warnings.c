#include "tests/plugin/opn_warnings.h"

#include "tests/plugin/script.h"
#include "tests/support/random.h"

#define EARLY(cycles) " busy: this write comes " cycles " early, while the chip is busy\n"
#define EARLY_KEY " cycles after key-off, which a real chip often misses\n"
#define PLAYING_B "f1A=10 f10=80 +1000 ! "

static const script_case shared_cases[] = {
    {"p16 f30=1", "2" EARLY("1 cycle")},
    {"p17 f30=1 +66 f130=1 p0 i14", ""},
    {"p17 f30=1 +65 o16=30", "4" EARLY("1 cycle")},
    {"p24 f30=1,2", "2" EARLY("59 cycles")},
    {"p24 f30=1 i14 o14=31", "4" EARLY("35 cycles")},
    /* The second write does not extend BUSY, which clears 42 cycles after it. */
    {"p150 o14=30 o15=1 p0 o15=2 +42 i14 o14=31", ""},
    {"p150 o14=30 o15=1 p0 o15=2 +41 i14 o14=31", "8" EARLY("42 cycles")},

    {"f28=F1,1,F1", "1 retrigger: fm 2: key-on comes 100" EARLY_KEY},
    {"f28=F6,76 +43 o15=F6", "3 retrigger: fm 6: key-on comes 143" EARLY_KEY},
    {"f28=F6,76 +44 o15=F6 f28=11,21,F2,3,F3", ""},
};

static const script_case ym3438_cases[] = {
    {"p17 f1A0=1 +30 f9E=1 +65 fB6=1", "6" EARLY("1 cycle")},
    {"p17 fB6=1 +29 f30=1", "4" EARLY("1 cycle")},
    {"f28=F0 f28=F4 f100=81,1 f10=80,0,80", ""},
};

static const script_case ym2610_cases[] = {
    {"p17 fB6=1 +65 f30=1", "4" EARLY("1 cycle")},
    {"f28=0 f28=F4", "2 not-wired: fm 4: key-on of a channel that the YM2610 does not have\n"},
    {"f100=84 +231 f100=5", "3 retrigger: adpcma 3: key-on comes 431 cycles after a dump, which "
                            "often stops the new sample too\n"},
    {"f100=84 +232 f100=5,5", ""},
    {"f119=10 f121=2 f129=70 f100=2 f121=3 f100=2",
     "6 no-memory: adpcma 2: the sample reaches page 1003h, beyond the 1049216 bytes of its "
     "memory\n"},
    {"f14=6 f10=80,1 f14=7 f10=80",
     "4 no-memory: adpcmb 1: the sample reaches page 0007h, beyond the 1669 bytes of its memory\n"},
    {"f12=1 f10=80",
     "2 no-memory: adpcmb 1: the sample reaches page FFFFh, beyond the 1669 bytes of its memory\n"},
    {PLAYING_B "f10=0 f10=80", "2 no-reset: adpcmb 1: a real chip hangs, since START was cleared "
                               "in mid-sample without RESET\n"},
    {PLAYING_B "f10=0,1,80 +2000000 f10=0,80", ""},
};

START_TEST(each_fault_of_an_opn_is_named_at_its_place_and_nothing_else)
{
    rig_use(RIG_OPN2C);
    script_expect_warnings(shared_cases, COUNT(shared_cases));
    script_expect_warnings(ym3438_cases, COUNT(ym3438_cases));
    rig_use(RIG_OPNB);
    script_expect_warnings(shared_cases, COUNT(shared_cases));
    script_expect_warnings(ym2610_cases, COUNT(ym2610_cases));
    rig_use(RIG_OPNB_B);
    script_run("f28=F0 f28=F4 f100=1 f10=80", NULL, false);
    ck_assert_str_eq(heard, "");
}
END_TEST

START_TEST(polling_busy_is_always_enough)
{
    rig_use(_i);
    const msx_warnings_extension *warnings = rig_plugin()->extension(MSX_EXTENSION_WARNINGS);
    msx_instance *instance = rig_create(&(rig_setup){.no_streams = true});
    warnings->watch(instance, &script_watcher);
    *heard = 0;
    uint64_t seed = 1, now = 0;
    for (int i = 0; i < 2000; i++) {
        while (rig_plugin()->read(instance, now, 0x14) & 0x80)
            now += 1 + random_below(&seed, 30);
        rig_plugin()->write(instance, now, 0x14 + random_below(&seed, 4),
                            0x30 + random_below(&seed, 0x87));
    }
    ck_assert_str_eq(heard, "");
    rig_plugin()->destroy(instance);
}
END_TEST

static const char *const shared_words[][2] = {
    {"o16=49", "select register 149h (fm 5, operator 2: level)"},
    {"f45=9", "fm 2, operator 3: level -6.75 dB"},
    {"f3E=60", "fm 3, operator 4: pitch times 0.5, detune -2"},
    {"f51=9F", "fm 2, operator 1: attack 31, key scaling 2"},
    {"f61=85", "fm 2, operator 1: decay 5, tremolo"},
    {"f71=3", "fm 2, operator 1: sustain rate 3"},
    {"f81=4A", "fm 2, operator 1: sustain level 4, release 10"},
    {"f91=B", "fm 2, operator 1: SSG-type envelope 11"},
    {"fA5=24", "fm 2: block 4, latched until the low byte"},
    {"f1A6=24 f1A2=E", "fm 6: F-number 1038, block 4 (440 Hz)"},
    {"fAD=1C fA9=E", "fm 3, operator 1: F-number 1038, block 3 (220 Hz)"},
    {"fB1=2C", "fm 2: algorithm 4, feedback 5"},
    {"f1B5=A3", "fm 5: left, tremolo depth 2, vibrato depth 3"},
    {"f28=F5", "fm 5: key on"},
    {"f28=92", "fm 3: key on for operators 1 4"},
    {"f28=1", "fm 2: key off"},
    {"f28=F3", "ignored: the key of a channel that this chip does not have"},
    {"f22=B", "LFO: on, rate 3"},
    {"f24=FF f25=2", "timer A: every 36 microseconds"},
    {"f26=FF", "timer B: every 288 microseconds"},
    {"f27=A5", "timers: A runs, flag enabled; B stopped, flag cleared; fm 3 in CSM mode"},
    {"f24=FF f27=5 +1000 f30=0 i14", "status: timer A busy"},
    {"f33=1", "unused"},
    {"f1A9=1", "unused"},
    {"f127=1", "unused"},
};

static const char *const ym3438_words[][2] = {
    {"f2A=7E", "DAC value: -2"},
    {"f2B=80", "DAC: on, in place of fm 6"},
    {"f8=1", "unused"},
};

static const char *const ym2610_words[][2] = {
    {"f2A=7E", "unused"},
    {"f2=7D", "ssg 2: period 125 (1000 Hz)"},
    {"fA=10 i15", "ssg 3: volume from the envelope"},
    {"f7=3A", "SSG mixer: tone on 1 3, noise on none"},
    {"fD=B", "SSG envelope shape: falls, then stays high"},
    {"f10=90", "adpcmb 1: play and repeat"},
    {"f14=34 f15=12", "adpcmb 1: end page 1234h"},
    {"f1A=80", "adpcmb 1: DELTA 32768 (27778 samples a second)"},
    {"f1C=85", "end flags held clear: adpcma 1 3, adpcmb 1"},
    {"f100=A1", "ADPCM-A keys: dump 1 6"},
    {"f10A=5B", "adpcma 3: right, level -3.00 dB"},
    {"o16=1D", "select register 11Dh (adpcma 6: start page)"},
    {"f100=2 +300000 i16", "ended: adpcma 2"},
};

START_TEST(an_opns_accesses_are_put_into_words)
{
    rig_use(RIG_OPN2C);
    script_expect_words(shared_words, COUNT(shared_words));
    script_expect_words(ym3438_words, COUNT(ym3438_words));
    rig_use(RIG_OPNB);
    script_expect_words(shared_words, COUNT(shared_words));
    script_expect_words(ym2610_words, COUNT(ym2610_words));
}
END_TEST

void add_opn_tests(TCase *tests)
{
    tcase_add_test(tests, each_fault_of_an_opn_is_named_at_its_place_and_nothing_else);
    tcase_add_loop_test(tests, polling_busy_is_always_enough, RIG_OPN2C, RIG_PLUGINS);
    tcase_add_test(tests, an_opns_accesses_are_put_into_words);
}
