/* Logs for the OPN chips: their devices, keys, PCM bank, DAC streams and ADPCM blocks. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"
#include "tests/support/vgm_log.h"
#include "tests/support/vgm_player.h"

#define BYTES(...) {__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

#define KEY(value) 0x52, 0x28, value
#define SAMPLES(value) 0x59, 0x00, value
#define DATA(step, base) 0x91, 0, 0, step, base
#define RATE(hertz) 0x92, 0, LOG_U32(hertz)
#define START(position, mode, length) 0x93, 0, LOG_U32(position), mode, LOG_U32(length)
#define WAIT(samples) (0x6F + (samples))

enum { MEGA_DRIVE_CLOCK = 7670454, FIRST_ADPCM_VOICE = 9 };

typedef struct example {
    uint8_t commands[48];
    size_t size;
    const char *writes;
} example;

static const played_log *play(unsigned loops, const char *messages)
{
    LOG(0x66);
    log_save("a");
    const played_log *log = play_log("a", loops, NULL);
    if (*messages)
        assert_contains(log->messages, messages);
    else
        ck_assert_str_eq(log->messages, "");
    return log;
}

START_TEST(each_chip_gets_its_device)
{
    log_start(LOG_YM2612, MEGA_DRIVE_CLOCK | LOG_TWO_CHIPS | LOG_VARIANT);
    log_set(LOG_YM2610, LOG_OPN_CLOCK | LOG_TWO_CHIPS | LOG_VARIANT);
    log_set(LOG_YMF262, 14318180);
    LOG(0x52, 0x30, 1, 0x53, 0x30, 2, 0xA2, 0x30, 3, 0xA3, 0x30, 4, 0x5E, 0x20, 9);
    LOG(0x58, 0x30, 5, 0x59, 0x30, 6, 0xA8, 0x30, 7, 0xA9, 0x30, 8);
    const played_log *log = play(0, "");
    ck_assert_str_eq(log->devices, "sram=2048 crystal=34005678\n"
                                   "opn2c base=14 crystal=7670454\n"
                                   "opn2c base=18 crystal=7670454\n"
                                   "opnb base=1C variant=b\n"
                                   "opnb base=20 variant=b\n");
    ck_assert_str_eq(log->writes, "0 C6 05=03,0 7E F8=00,0 C6 05=00,"
                                  "0 14 30=01,0 16 30=02,0 18 30=03,0 1A 30=04,0 C4 20=09,"
                                  "0 1C 30=05,0 1E 30=06,0 20 30=07,0 22 30=08,");
    log_set(LOG_YM3812, 3579545 | LOG_TWO_CHIPS);
    log_set(LOG_YM3526, 3579545 | LOG_TWO_CHIPS);
    ck_assert(!play(0, "more than 8 chips")->usable);

    log_start(LOG_YM2612, LOG_OPN_CLOCK | LOG_TWO_CHIPS);
    const uint32_t extra_header[] = {
        4,          8,           4, /* two entries: chip 0 at 1 Hz, chip 2 at 4 MHz */ 0x00010002,
        0x00020000, 4000000 >> 8};
    for (size_t i = 0; i < sizeof extra_header / sizeof *extra_header; i++)
        log_set(0xBC + 4 * i, extra_header[i]);
    ck_assert_str_eq(play(0, "")->devices, "opn2c base=14\nopn2c base=18 crystal=4000000\n");

    log_start(LOG_YM2610, LOG_OPN_CLOCK);
    ck_assert_str_eq(play(0, "")->devices, "opnb base=14\n");
    log_start(LOG_YM2612, 999999);
    ck_assert(!play(0, "a clock of 999999 Hz")->usable);

    log_start(LOG_YM2413, MEGA_DRIVE_CLOCK);
    log_set(8, 0x101);
    ck_assert(!play(0, "the log is for YM2413")->usable);
    log_set(0x40, 0x13052);
    ck_assert_str_eq(play(0, "")->devices, "opn2c base=14 crystal=7670454\n");
}
END_TEST

/* Frames begin at ticks 610, 1220 and 1829, and the last of those begins the second three. */
static const example key_examples[] = {
    /* Only the key-on waits, and all channels wait together. */
    {BYTES(KEY(0xF0), KEY(0xF5), WAIT(1), KEY(0x00), KEY(0xF0), 0x52, 0x2A, 1, KEY(0x05), KEY(0xF5),
           KEY(0xF1)),
     "0 14 28=F0,0 14 28=F5,768 14 28=00,768 14 2A=01,768 14 28=05,768 14 28=F1,"
     "1220 14 28=F0,1220 14 28=F5,"},
    /* Operators are told apart, and a held write's key-offs go at once. */
    {BYTES(KEY(0x32), WAIT(1), KEY(0x22), KEY(0x62), KEY(0x92)),
     "0 14 28=32,768 14 28=22,768 14 28=62,768 14 28=02,1220 14 28=92,"},
    /* A key-off takes a held key-on back. */
    {BYTES(KEY(0xF0), WAIT(1), KEY(0x00), KEY(0xF0), KEY(0x00)),
     "0 14 28=F0,768 14 28=00,768 14 28=00,"},
    /* No frame has seen the first note, and one has seen the last key-off. */
    {BYTES(KEY(0xF0), KEY(0x00), KEY(0xF0), WAIT(1), KEY(0x00), WAIT(1), KEY(0xF0)),
     "0 14 28=F0,0 14 28=00,0 14 28=F0,768 14 28=00,1536 14 28=F0,"},
    {BYTES(SAMPLES(0x81), SAMPLES(0x03), 0x59, 0x01, 0x3F),
     "0 1A 00=81,0 1A 00=02,0 1A 01=3F,1829 1A 00=01,"},
    {BYTES(SAMPLES(0x83), WAIT(2), SAMPLES(0x03), SAMPLES(0x82), WAIT(1), SAMPLES(0x02)),
     "0 1A 00=83,1536 1A 00=82,1829 1A 00=01,2304 1A 00=02,"},
};

START_TEST(a_key_on_waits_for_no_more_than_it_must)
{
    for (size_t i = 0; i < sizeof key_examples / sizeof *key_examples; i++) {
        log_start(LOG_YM2612, LOG_OPN_CLOCK);
        log_set(LOG_YM2610, LOG_OPN_CLOCK);
        log_add(key_examples[i].commands, key_examples[i].size);
        log_wait(10);
        ck_assert_str_eq(play(0, "")->writes, key_examples[i].writes);
    }
}
END_TEST

/* The notes fall all over the chip's frames. */
START_TEST(the_chip_hears_every_note)
{
    static const uint32_t clocks[] = {LOG_OPN_CLOCK, MEGA_DRIVE_CLOCK, 1000003, 63999999};
    for (size_t i = 0; i < sizeof clocks / sizeof *clocks; i++) {
        log_start(LOG_YM2610, clocks[i]);
        for (unsigned note = 0; note < 200; note++) {
            LOG(0x58, 0x28, 0x01, 0x58, 0x28, 0xF1, SAMPLES(0x81), SAMPLES(0x01));
            log_wait(41);
        }
        const played_log *log = play(0, "");
        ck_assert_uint_eq(played_notes(log, 1), 200);
        ck_assert_uint_eq(played_notes(log, FIRST_ADPCM_VOICE), 200);
    }
}
END_TEST

/* The bank has 0 to 3 in one block and 4 to 7 in another. */
static void start_with_stream(void)
{
    log_start(LOG_YM2612, LOG_OPN_CLOCK);
    LOG(0x67, 0x66, 0, LOG_U32(4), 0, 1, 2, 3, 0x67, 0x66, 0, LOG_U32(4), 4, 5, 6, 7);
    LOG(0x90, 0, 2, 0, 0x2A, DATA(1, 0), RATE(44100));
}

/* As "tick:value", with a blank after each. */
static const char *dac_writes(const played_log *log)
{
    static char text[sizeof log->writes];
    size_t used = 0;
    for (const char *at = log->writes; strchr(at, ','); at = strchr(at, ',') + 1) {
        char *rest;
        unsigned long tick = strtoul(at, &rest, 10);
        ck_assert_mem_eq(rest, " 14 2A=", 7);
        used += sprintf(text + used, "%lu:%lu ", tick, strtoul(rest + 7, NULL, 16));
    }
    text[used] = 0;
    return text;
}

static const example pcm_examples[] = {
    {BYTES(0x80, 0x82, 0xE0, LOG_U32(6), 0x81, 0x81, 0x81, 0xE0, LOG_U32(3), 0x80),
     "0:0 0:1 1536:6 2304:7 3840:3 "},
    {BYTES(0xE0, LOG_U32(UINT32_MAX), 0x81, 0x81), ""},
    /* Lengths: in writes, in milliseconds, to the end, and as before. */
    {BYTES(RATE(32000), START(2, 1, 3)), "0:2 1059:3 2117:4 "},
    {BYTES(RATE(2000), START(1, 2, 1)), "0:1 16935:2 "},
    {BYTES(START(5, 3, 0)), "0:5 768:6 1536:7 "},
    {BYTES(START(1, 1, 2), WAIT(3), START(4, 0, 9), WAIT(3), START(UINT32_MAX, 1, 1)),
     "0:1 768:2 2304:4 3072:5 4608:4 "},
    {BYTES(START(6, 1, 100)), "0:6 768:7 "},
    {BYTES(DATA(3, 1), START(0, 3, 0)), "0:1 768:4 1536:7 "},
    {BYTES(DATA(2, 1), START(0, 0x11, 3)), "0:5 768:3 1536:1 "},
    {BYTES(START(0, 0x81, 2), WAIT(5), 0x94, 0), "0:0 768:1 1536:0 2304:1 3072:0 "},
    /* By blocks. */
    {BYTES(0x95, 0, 0, 0, 0), "0:0 768:1 1536:2 2304:3 "},
    {BYTES(DATA(2, 0), 0x95, 0, 1, 0, 0x11, WAIT(3), 0x94, 0xFF), "0:6 768:4 1536:6 "},
    {BYTES(0x95, 0, 2, 0, 1), ""},
    {BYTES(0x95, 0, 2, 0, 0, 0x67, 0x66, 0, LOG_U32(1), 8, WAIT(1), 0x95, 0, 2, 0, 0), "768:8 "},
    /* A new rate takes over in mid-step, and 0 pauses. */
    {BYTES(RATE(22050), START(0, 1, 3), WAIT(1), RATE(88200)), "0:0 960:1 1344:2 "},
    {BYTES(RATE(22050), START(0, 1, 2), WAIT(1), RATE(0), WAIT(10), RATE(22050)), "0:0 9216:1 "},
    {BYTES(RATE(0), START(0, 0x83, 0)), ""},
    /* A stream that outruns the chip keeps its time, and ends on its last byte. */
    {BYTES(RATE(396900), START(0, 3, 0)), "0:0 256:3 512:6 768:7 "},
    /* Two streams at once, and one with data of another type. */
    {BYTES(0x90, 1, 2, 0, 0x2A, 0x92, 1, LOG_U32(29400), 0x95, 1, 1, 0, 0, START(0, 1, 2), WAIT(2),
           0x94, 1),
     "0:4 0:0 768:1 1152:5 "},
    {BYTES(0x91, 0, 1, 1, 0, START(0, 3, 0)), ""},
    {BYTES(0x91, 0, 0x40, 1, 0, START(0, 3, 0)), ""},
    /* Each bank has its own blocks and positions, and 8nh keeps to the first. */
    {BYTES(0x67, 0x66, 0x3F, LOG_U32(1), 8, 0x67, 0x66, 0x3F, LOG_U32(1), 9, 0x91, 0, 0x3F, 1, 0,
           0x95, 0, 1, 0, 0, WAIT(1), START(0, 3, 0), 0x80),
     "0:9 768:0 768:8 1536:9 "},
};

START_TEST(the_pcm_bank_reaches_the_dac)
{
    for (size_t i = 0; i < sizeof pcm_examples / sizeof *pcm_examples; i++) {
        start_with_stream();
        log_add(pcm_examples[i].commands, pcm_examples[i].size);
        log_wait(100);
        ck_assert_str_eq(dac_writes(play(0, "")), pcm_examples[i].writes);
    }
}
END_TEST

START_TEST(a_stream_goes_where_it_is_sent)
{
    start_with_stream();
    LOG(0x90, 0, 0x82, 1, 0x40, START(7, 3, 0), WAIT(1));
    ck_assert_str_eq(play(0, "skipping a chip")->writes, "");
    log_set(LOG_YM2612, LOG_OPN_CLOCK | LOG_TWO_CHIPS);
    ck_assert_str_eq(play(0, "")->writes, "0 1A 40=07,");
    start_with_stream();
    LOG(START(0, 3, 0), WAIT(1), 0x90, 0, 0x17, 0, 0x2A, WAIT(9));
    ck_assert_str_eq(dac_writes(play(0, "skipping a chip")), "0:0 ");
}
END_TEST

START_TEST(a_stream_runs_through_the_loop_and_blocks_are_added_once)
{
    start_with_stream();
    LOG(RATE(1), START(6, 0x81, 4));
    log_mark(LOG_LOOP);
    LOG(0x67, 0x66, 0, LOG_U32(1), 8, 0x62);
    ck_assert_str_eq(dac_writes(play(1, "")), "0:6 33868800:7 67737600:8 135475200:6 169344000:7 ");
}
END_TEST

START_TEST(the_work_of_streams_is_bounded)
{
    start_with_stream();
    for (unsigned i = 0; i < 256; i++)
        LOG(0x90, i, 2, 0, 0x2A, 0x92, i, LOG_U32(UINT32_MAX), 0x95, i, 0, 0, 1);
    log_wait(100);
    ck_assert_uint_eq(play(0, "")->write_count, 100 * 3 * 8);

    log_start(LOG_YM2612, LOG_OPN_CLOCK);
    LOG(0x90, 0, 2, 0, 0x2A, RATE(UINT32_MAX), START(0, 0x92, UINT32_MAX), 0x8F, 0x95, 0, 0, 0, 1,
        0x62);
    ck_assert_uint_eq(play(0, "")->write_count, 0);
}
END_TEST

#define PACKED(codes, method, size, value_bits, code_bits, subtype, number)                        \
    0x67, 0x66, 0x41, LOG_U32(10 + (codes)), method, LOG_U32(size), value_bits, code_bits,         \
        subtype, (number)&0xFF, (number) >> 8
#define TABLE(bytes, method, value_bits, code_bits, count)                                         \
    0x67, 0x66, 0x7F, LOG_U32(6 + (bytes)), method, 2, value_bits, code_bits, count, 0

/* A plain block with 99 follows each. */
static const struct {
    uint8_t blocks[64];
    size_t size;
    const char *values, *notice;
} packed_examples[] = {
    /* The codes are 1, 6, 3 and 7. */
    {BYTES(PACKED(2, 0, 4, 8, 3, 0, 10), 0x39, 0xF0), "11 16 13 17 99 ", ""},
    {BYTES(PACKED(2, 0, 4, 8, 3, 1, 1), 0x39, 0xF0), "33 193 97 225 99 ", ""},
    {BYTES(PACKED(3, 0, 4, 16, 12, 1, 0x101), 0x12, 0x34, 0x56), "49 19 97 70 99 ", ""},
    /* The codes are 0, 1, 2 and 1. Each method has its own table, and the latest counts. */
    {BYTES(TABLE(1, 0, 8, 2, 1), 0, TABLE(3, 0, 8, 2, 3), 5, 50, 200, TABLE(1, 1, 8, 2, 1), 0,
           PACKED(1, 0, 4, 8, 2, 2, 7), 0x19),
     "5 50 200 50 99 ", ""},
    {BYTES(TABLE(3, 1, 6, 2, 3), 1, 10, 63, PACKED(1, 1, 4, 6, 2, 0, 50), 0x19), "51 61 60 6 99 ",
     ""},
    {BYTES(TABLE(4, 1, 12, 1, 2), 1, 0, 0, 8, PACKED(1, 1, 3, 12, 1, 0, 0x8FF), 0x40), "0 9 0 99 ",
     ""},

    {BYTES(0x67, 0x66, 0x41, LOG_U32(1), 0), "", "block at offset 126h is cut short"},
    {BYTES(PACKED(1, 0, UINT32_MAX, 8, 4, 0, 0), 0x12), "1 2 ", "is cut short"},
    {BYTES(PACKED(1, 2, 1, 8, 4, 0, 0), 0), "", "has an unknown method"},
    {BYTES(PACKED(1, 0, 1, 8, 4, 3, 0), 0), "", "has an unknown method"},
    {BYTES(PACKED(1, 0, 1, 8, 0, 0, 0), 0), "", "has impossible widths"},
    {BYTES(PACKED(1, 0, 1, 40, 4, 0, 0), 0), "", "has impossible widths"},
    {BYTES(PACKED(1, 0, 1, 4, 8, 1, 0), 0), "", "has impossible widths"},
    {BYTES(PACKED(1, 1, 1, 8, 4, 0, 0), 0), "", "has no table"},
    {BYTES(TABLE(2, 0, 8, 2, 4), 5, 6, PACKED(1, 0, 4, 8, 2, 2, 0), 0x19), "5 6 ",
     "its table lacks"},
};

START_TEST(a_compressed_block_is_unpacked_or_ends_its_bank)
{
    for (size_t i = 0; i < sizeof packed_examples / sizeof *packed_examples; i++) {
        start_with_stream();
        log_add(packed_examples[i].blocks, packed_examples[i].size);
        LOG(0x67, 0x66, 1, LOG_U32(1), 99, 0x91, 0, 1, 1, 0, START(0, 3, 0), WAIT(9));
        char values[100] = "";
        const char *at = dac_writes(play(0, packed_examples[i].notice));
        while ((at = strchr(at, ':')))
            sprintf(values + strlen(values), "%lu ", strtoul(++at, NULL, 10));
        ck_assert_str_eq(values, packed_examples[i].values);
    }
}
END_TEST

START_TEST(unpacking_is_bounded)
{
    log_start(LOG_YM2612, LOG_OPN_CLOCK);
    LOG(PACKED(9000000, 0, UINT32_MAX, 16, 1, 0, 0));
    log_save("head");
    command_expect("(cat head; head -c 9000000 /dev/zero) > a; moonsound run a", 2, "",
                   "a: the log's PCM blocks unpack to more than 128 MiB; split it\n");
}
END_TEST

/* Each sample runs from a block through a gap, another block, and on past the memory's end. */
START_TEST(adpcm_blocks_sound_as_a_rom_does)
{
    static const uint8_t writes[][3] = {{1, 0x01, 0x3F}, {1, 0x08, 0x9F}, {1, 0x20, 3},
                                        {1, 0, 1},       {0, 0x11, 0x40}, {0, 0x14, 3},
                                        {0, 0x1A, 0x80}, {0, 0x1B, 0xFF}, {0, 0x10, 0x80}};
    FILE *trace = fopen("t", "w");
    fputs("device opnb\noption rom-a 0\noption rom-b 1\npace 0\n", trace);
    log_start(LOG_YM2610, LOG_OPN_CLOCK);
    for (unsigned unit = 0; unit < 2; unit++) {
        uint8_t rom[600] = {0};
        for (unsigned i = 0; i < 200; i++)
            rom[i] = rom[400 + i] = i * i >> unit;
        log_block(LOG_ADPCM_A + unit, 400, rom + 400, 200);
        log_block(LOG_ADPCM_A + unit, 0, rom, 200);
        log_block(LOG_ADPCM_A + unit, 16 << 20, rom, 200);
        FILE *file = fopen(unit ? "1" : "0", "wb");
        ck_assert(fwrite(rom, sizeof rom, 1, file) && !fclose(file));
    }
    for (size_t i = 0; i < sizeof writes / sizeof *writes; i++) {
        unsigned port = 0x14 + 2 * writes[i][0];
        LOG(0x58 + writes[i][0], writes[i][1], writes[i][2]);
        fprintf(trace, "out %X %02X\nout %X %02X\n", port, writes[i][1], port + 1, writes[i][2]);
    }
    log_wait(8820);
    fputs("wait 200ms\n", trace);
    fclose(trace);
    play(0, "");
    command_result result = command_run("moonsound render t -o t.raw && moonsound render a -o a.raw"
                                        " && cmp t.raw a.raw && tr -d '\\000' < a.raw | wc -c");
    ck_assert_msg(result.status == 0 && !*result.err, "%s%s", result.out, result.err);
    ck_assert_uint_gt(strtoul(result.out, NULL, 10), 10000);
}
END_TEST

START_TEST(adpcm_memory_has_the_size_that_its_block_states)
{
    log_start(LOG_YM2610, LOG_OPN_CLOCK);
    LOG(0x67, 0x66, LOG_ADPCM_A, LOG_U32(9), LOG_U32(0x200), LOG_U32(0), 0x17);
    LOG(0x59, 0x20, 1, SAMPLES(0x01), WAIT(9), 0x59, 0x21, 2, SAMPLES(0x02));
    play(0, "");
    command_result result = command_run("moonsound check a");
    assert_contains(result.err, "adpcma 2: the sample reaches page 0002h, beyond the 512 bytes");
    ck_assert_ptr_null(strstr(result.err, "adpcma 1"));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("vgm opn");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, each_chip_gets_its_device);
    tcase_add_test(tests, a_key_on_waits_for_no_more_than_it_must);
    tcase_add_test(tests, the_chip_hears_every_note);
    tcase_add_test(tests, the_pcm_bank_reaches_the_dac);
    tcase_add_test(tests, a_stream_goes_where_it_is_sent);
    tcase_add_test(tests, a_stream_runs_through_the_loop_and_blocks_are_added_once);
    tcase_add_test(tests, the_work_of_streams_is_bounded);
    tcase_add_test(tests, a_compressed_block_is_unpacked_or_ends_its_bank);
    tcase_add_test(tests, unpacking_is_bounded);
    tcase_add_test(tests, adpcm_blocks_sound_as_a_rom_does);
    tcase_add_test(tests, adpcm_memory_has_the_size_that_its_block_states);
    return run_case("vgm opn", tests);
}
