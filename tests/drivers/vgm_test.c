/* Reading a log: its header, its tags, its loop, and what may be wrong with it. */
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"
#include "tests/support/vgm_log.h"
#include "tests/support/vgm_player.h"

#define SAMPLES(count) ((msx_ticks)(count)*768)

static void start(void)
{
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
}

static const played_log *play(unsigned loops)
{
    log_save("a");
    return play_log("a", loops, NULL);
}

static void expect(const played_log *log, bool usable, unsigned samples, const char *message)
{
    ck_assert_int_eq(log->usable, usable);
    ck_assert_uint_eq(log->length, SAMPLES(samples));
    ck_assert_uint_eq(log->end, SAMPLES(samples));
    if (*message)
        assert_contains(log->messages, message);
    else
        ck_assert_str_eq(log->messages, "");
}

START_TEST(every_kind_of_wait_counts)
{
    start();
    LOG(0x61, 0x10, 0x27, 0x62, 0x63, 0x00, 0x70, 0x7F, 0x66, 0x62);
    const played_log *log = play(0);
    expect(log, true, 10000 + 735 + 882 + 1 + 16, "");
    ck_assert_uint_eq(log->last_place, 263);
}
END_TEST

START_TEST(other_chips_are_skipped_with_one_notice)
{
    /* An operand that was taken for a command would end the log. */
    static const uint8_t operands[][2] = {{0x30, 1},  {0x40, 2}, {0x4F, 1}, {0x50, 1}, {0x54, 2},
                                          {0x68, 11}, {0x90, 4}, {0x91, 4}, {0x92, 5}, {0x93, 10},
                                          {0x94, 1},  {0x95, 4}, {0xA0, 2}, {0xBF, 2}, {0xC0, 3},
                                          {0xDF, 3},  {0xE0, 4}, {0xFF, 4}};
    enum { COUNT = sizeof operands / sizeof *operands };
    start();
    log_set(LOG_SN76489, 3579545);
    log_set(LOG_AY8910, 1789772);
    for (size_t i = 0; i < COUNT; i++) {
        LOG(operands[i][0]);
        for (size_t j = 0; j < operands[i][1]; j++)
            LOG(0x66);
        LOG(0x70);
    }
    LOG(0x67, 0x66, 0x00, 1, 0, 0, 0, 0x66, 0x70, 0x66);
    const played_log *log = play(0);
    expect(log, true, COUNT + 1, "skipping");
    ck_assert_str_eq(log->messages, "skipping SN76489, AY-3-8910, which this program lacks\n");

    start();
    log_set(8, 0x151);
    LOG(0x40, 0x66, 0x70, 0xD0, 0x82, 0x20, 0x01, 0x66);
    expect(play(0), true, 1, "skipping a chip that the header does not declare\n");
    start();
    LOG(0x83, 0x66);
    expect(play(0), true, 3, "skipping a chip that the header does not declare\n");
}
END_TEST

START_TEST(a_log_needs_one_of_our_chips)
{
    log_start(LOG_SN76489, 3579545);
    LOG(0x66);
    log_save("a");
    command_expect(
        "moonsound run a", 2, "",
        "a: the log is for SN76489; give one for a YMF278B, YMF262, YM3812, YM3526, Y8950, "
        "YM2612, YM3438 or YM2610\n");
    start();
    log_set(LOG_DATA, 0); /* so the clock lies in the data */
    expect(play(0), false, 0, "no known chip");
    log_start(LOG_YM3812, 1);
    expect(play(0), false, 0, "a clock of 1 Hz");
}
END_TEST

START_TEST(each_chip_gets_its_ports_and_its_pitch)
{
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK | LOG_TWO_CHIPS);
    log_set(LOG_YMF262, 14318180 | LOG_TWO_CHIPS);
    log_set(LOG_YM3812, 3579545 | LOG_TWO_CHIPS);
    log_set(LOG_YM3526, 3000000 | LOG_TWO_CHIPS);
    LOG(0xD0, 0x82, 0x20, 1, 0x5F, 5, 3, 0xAE, 0x20, 2, 0xAF, 5, 1, 0x5A, 0x20, 3, 0xAA, 0x20, 4);
    LOG(0x5B, 0x20, 5, 0xAB, 0x20, 6, 0x66);
    const played_log *log = play(0);
    expect(log, true, 0, "");
    ck_assert_str_eq(log->devices, "sram=2048\n"
                                   "sram=2048 base=C0,7C\n"
                                   "sram=2048 base=BC,7A crystal=34005678\n"
                                   "sram=2048 base=B8,78 crystal=34005678\n"
                                   "sram=2048 base=B4,76 crystal=34005678\n"
                                   "sram=2048 base=B0,74 crystal=34005678\n"
                                   "sram=2048 base=AC,72 crystal=28500000\n"
                                   "sram=2048 base=A8,70 crystal=28500000\n");
    ck_assert_str_eq(log->writes,
                     "0 C6 05=03,0 C2 05=03,"
                     "0 BE 05=03,0 7A F8=00,0 BE 05=00,0 BA 05=03,0 78 F8=00,0 BA 05=00,"
                     "0 B6 05=03,0 76 F8=00,0 B6 05=00,0 B2 05=03,0 74 F8=00,0 B2 05=00,"
                     "0 AE 05=03,0 72 F8=00,0 AE 05=00,0 AA 05=03,0 70 F8=00,0 AA 05=00,"
                     "0 7C 20=01,0 BE 05=01,0 B8 20=02,"
                     "0 BA 05=01,0 B4 20=03,0 B0 20=04,0 AC 20=05,0 A8 20=06,");
}
END_TEST

START_TEST(a_loop_is_heard_so_often_and_then_fades)
{
    start();
    log_wait(100);
    log_mark(LOG_LOOP);
    LOG(0xD0, 2, 0x20, 1);
    log_wait(100000);
    LOG(0x66);
    const played_log *log = play(0);
    expect(log, true, 100100, "");
    ck_assert_uint_eq(log->fade_length, 0);

    expect(play(2), true, 200100 + 220500, "");
    ck_assert_uint_eq(log->fade_start, SAMPLES(200100));
    ck_assert_uint_eq(log->fade_length, SAMPLES(220500));
    ck_assert_str_eq(log->writes, "0 C6 05=03,76800 7E 20=01,76876800 7E 20=01,153676800 7E 20=01,"
                                  "230476800 7E 20=01,307276800 7E 20=01,");

    log_set(LOG_LOOP, 0);
    expect(play(2), true, 100100, "");
    log_set(LOG_LOOP, 0x101 - LOG_LOOP);
    expect(play(2), true, 100100, "no command starts at the loop's offset, 101h");
    log_set(LOG_LOOP, UINT32_MAX);
    expect(play(2), true, 100100, "no command starts at the loop's offset, 10000001Bh");

    start();
    LOG(0x62);
    log_mark(LOG_LOOP);
    LOG(0xD0, 2, 0x20, 1, 0x66);
    expect(play(2), true, 735, "the loop at offset 101h takes no time");
}
END_TEST

START_TEST(tags_and_volume_reach_the_host)
{
    static const char16_t tags[] = u"Caf\u00E9\x1B\U0001F3B5\xD800!\0x\0game\0\0MSX\0\0\0\u6708\0";
    start();
    LOG(0x66);
    log_tags(tags, sizeof tags);
    log_set(LOG_VOLUME, 0xC0);
    const played_log *log = play(0);
    ck_assert_str_eq(log->title, "Caf\u00E9 \U0001F3B5\uFFFD! - \u6708");
    ck_assert_int_eq(log->volume, 192);

    log_set(LOG_VOLUME, 0xC1);
    log_set(LOG_HEADER_SIZE + 1 + 8, 5); /* the tags' length */
    ck_assert_str_eq(play(0)->title, "Ca");
    ck_assert_int_eq(log->volume, -64);
    log_set(LOG_VOLUME, 0xC2);
    ck_assert_int_eq(play(0)->volume, -62);

    log_set(LOG_TAGS, 0x1000 - LOG_TAGS);
    expect(play(0), true, 0, "there are no tags at offset 1000h");
}
END_TEST

START_TEST(damage_is_placed)
{
    start();
    LOG(0x62, 0x61, 0x01);
    expect(play(0), true, 735, "truncated: the command at offset 101h");
    start();
    LOG(0x62, 0x67, 0x66, LOG_SRAM, 0xFF, 0xFF, 0xFF, 0xFF, 0x66);
    expect(play(0), true, 735, "truncated: the command at offset 101h");
    start();
    LOG(0x62, 0x65, 0x66);
    expect(play(0), true, 735, "unknown command 65h at offset 101h");
    assert_contains(play(0)->messages, "playing the 0.02 s before it");
    start();
    LOG(0x62, 0x67, 0x65, 0, 0, 0, 0, 0, 0x62, 0x66);
    expect(play(0), true, 735, "unknown command 67h at offset 101h");
    start();
    LOG(0x00, 0x65, 0x62, 0x66);
    expect(play(0), false, 0, "unknown command 65h at offset 101h");
    log_set(LOG_DATA, 0x1000 - LOG_DATA);
    expect(play(0), false, 0, "offset 34h puts the data at 1000h");
    command_write_file("b", "Vgm 1234");
    expect(play_log("b", 0, NULL), false, 0, "ends at offset 8h, inside its header");
}
END_TEST

START_TEST(gzip_is_told_by_content)
{
    start();
    for (unsigned i = 0; i < 40000; i++)
        LOG(0xD0, 2, 0x20, i * i >> 7, 0x70);
    LOG(0x66);
    log_save("a");
    command_expect("gzip < a > z; (head -c 999 a | gzip; tail -c +1000 a | gzip; echo) > members;"
                   "head -c -4 z > no-end; head -c 9999 z > cut; head -c 9 z > stub;"
                   "(head -c -8 z; echo 1234567) > bad-sum;"
                   "cat z | moonsound render - --tap wave -o - | wc -c",
                   0, "160000\n", "");
    expect(play_log("z", 0, NULL), true, 40000, "");
    expect(play_log("members", 0, NULL), true, 40000, "");
    expect(play_log("no-end", 0, NULL), true, 40000, "the gzip data is cut short");
    expect(play_log("bad-sum", 0, NULL), true, 40000, "the gzip data is damaged");
    expect(play_log("stub", 0, NULL), false, 0, "cut short at its start");
    const played_log *log = play_log("cut", 0, NULL);
    assert_contains(log->messages, "truncated");
    ck_assert(log->end > SAMPLES(1000) && log->end < SAMPLES(40000));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("vgm");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, every_kind_of_wait_counts);
    tcase_add_test(tests, other_chips_are_skipped_with_one_notice);
    tcase_add_test(tests, a_log_needs_one_of_our_chips);
    tcase_add_test(tests, each_chip_gets_its_ports_and_its_pitch);
    tcase_add_test(tests, a_loop_is_heard_so_often_and_then_fades);
    tcase_add_test(tests, tags_and_volume_reach_the_host);
    tcase_add_test(tests, damage_is_placed);
    tcase_add_test(tests, gzip_is_told_by_content);
    return run_case("vgm", tests);
}
