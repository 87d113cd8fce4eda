/* What other programs need of the files that we write. The logs are taken apart here, and not by
 * our own reader. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/vgm_log.h"
#include "util/little_endian.h"

#define WAVE(number, values) "out 7E " number "\nout 7F " values "\n"
#define UPLOAD(high, middle, low, bytes)                                                           \
    WAVE("02", "11")                                                                               \
    WAVE("03", high) WAVE("04", middle) WAVE("05", low) WAVE("06", bytes) WAVE("02", "10")
#define UNLOCK "pace 100\nout C6 05\nout C5 03\nwait 10ms\n"
/* Tone 384, of four samples. */
#define HEADER(start) UPLOAD("20", "00", "00", start " 00 00 FF FC 00 F0 00 0F 00")
#define SAMPLES(bytes) UPLOAD("20", "00", "0C", bytes)
#define SQUARE HEADER("20 00 0C") SAMPLES("70 70 90 90")
#define LOAD WAVE("38", "C0") WAVE("20", "01") WAVE("08", "80") "wait 1ms\n"
#define KEY_ON WAVE("68", "80") "wait 50ms\n"
#define PLAY LOAD KEY_ON

typedef struct log_facts {
    unsigned rom_blocks, empty_rom_blocks, ram_bytes, late_bytes;
    bool loads_rom_tone;
} log_facts;

static void note_block(log_facts *facts, const uint8_t *block, uint32_t *ram_size)
{
    uint32_t count = little_endian_32(block + 3) - 8, stated = little_endian_32(block + 7);
    if (block[2] == LOG_ROM) {
        ck_assert_msg(stated == 2 << 20, "libvgm would put the RAM at %Xh", stated);
        *(count ? &facts->rom_blocks : &facts->empty_rom_blocks) += 1;
        return;
    }
    ck_assert_uint_eq(block[2], LOG_SRAM);
    ck_assert_msg(!*ram_size || stated == *ram_size, "libvgm would clear its RAM");
    ck_assert_uint_le(little_endian_32(block + 11) + count, stated);
    *ram_size = stated;
    facts->ram_bytes += count;
}

/* For a log of one OPL4. */
static log_facts read_log(const char *line)
{
    command_result result = command_run("%s", line);
    ck_assert_int_eq(result.status, 0);
    const uint8_t *log = (const uint8_t *)result.out;
    ck_assert_uint_eq(little_endian_32(log + 4) + 4, result.out_size);
    log_facts facts = {0};
    uint32_t ram_size = 0;
    bool waited = false, tone_is_high = false;
    for (const uint8_t *at = log + LOG_DATA + little_endian_32(log + LOG_DATA); *at != 0x66;) {
        if (*at == 0x67) {
            ck_assert_msg(!waited, "VGMPlay for MSX would skip a block");
            note_block(&facts, at, &ram_size);
            at += 7 + little_endian_32(at + 3);
        } else if (*at == 0xD0) {
            unsigned number = (unsigned)at[1] << 8 | at[2];
            tone_is_high = number == 0x220 ? at[3] & 1 : tone_is_high;
            facts.loads_rom_tone |= number == 0x208 && (!tone_is_high || at[3] < 0x80);
            facts.late_bytes += number == 0x206;
            at += 4;
        } else {
            ck_assert(*at == 0x61 || *at >> 4 == 7);
            waited = true;
            at += *at == 0x61 ? 3 : 1;
        }
    }
    return facts;
}

static const struct {
    const char *trace;
    log_facts wanted;
} programs[] = {
    {UNLOCK SQUARE PLAY, {0, 1, 16, 0, false}},
    /* The last byte brings the padding. */
    {UNLOCK SQUARE UPLOAD("21", "FF", "FF", "55") PLAY, {0, 1, 17 + 0x20000, 0, false}},
    /* A size probe is overwritten, and samples follow the loading of their header. */
    {UNLOCK UPLOAD("20", "00", "00", "AA") HEADER("20 00 0C") LOAD SAMPLES("70 70 90 90") KEY_ON,
     {0, 1, 16, 0, false}},
    /* Right after a sample that has played, and the same sample again. */
    {UNLOCK SQUARE PLAY UPLOAD("20", "00", "10", "60 A0 60 A0") SQUARE PLAY, {0, 1, 20, 0, false}},
    /* Over a sample that has played, and over a header that was loaded. */
    {UNLOCK SQUARE PLAY SAMPLES("10 70 20 30") PLAY, {0, 1, 16, 3, false}},
    {UNLOCK SQUARE PLAY HEADER("20 00 0A") PLAY, {0, 1, 16, 1, false}},
    {UNLOCK SQUARE PLAY "reset\n" UNLOCK SAMPLES("10 20 30 40"), {0, 1, 16, 4, false}},
    /* A high note leaves its loop, and reads what lies beyond. */
    {UNLOCK SQUARE PLAY WAVE("38", "50") "wait 5ms\n" UPLOAD("20", "01", "00", "11 22 33") KEY_ON,
     {0, 1, 19, 3, false}},
    /* Zeros that play are in the log, though nothing wrote them. */
    {UNLOCK HEADER("20 00 0C") SAMPLES("70") PLAY, {0, 1, 16, 0, false}},
    /* A tone of the ROM; a header in RAM for samples in the ROM; a ROM of the user's own. */
    {UNLOCK SQUARE WAVE("08", "00") PLAY, {0, 0, 16, 0, true}},
    {UNLOCK HEADER("01 00 00") PLAY, {0, 0, 12, 0, true}},
    {"option rom own.rom\n" UNLOCK SQUARE PLAY, {1, 0, 16, 0, false}},
};

START_TEST(a_log_has_what_other_players_need)
{
    command_write_file("a.trace", programs[_i].trace);
    command_expect(
        "yes | head -c 2097152 > own.rom && moonsound render a.trace --tap wave -o a.raw "
        "2> /dev/null && tr -d '\\000' < a.raw | grep -qa .",
        0, "", "");
    const char *const lines[] = {"moonsound render a.trace -o a.vgm && cat a.vgm",
                                 "moonsound run a.trace --record b.vgz && gzip -dc b.vgz"};
    for (size_t i = 0; i < 2; i++) {
        log_facts found = read_log(lines[i]), wanted = programs[_i].wanted;
        ck_assert_uint_eq(found.rom_blocks, wanted.rom_blocks);
        ck_assert_uint_eq(found.empty_rom_blocks, wanted.empty_rom_blocks);
        ck_assert_uint_eq(found.ram_bytes, wanted.ram_bytes);
        ck_assert_uint_eq(found.late_bytes, wanted.late_bytes);
        ck_assert_uint_eq(found.loads_rom_tone, wanted.loads_rom_tone);
    }
    if (!strstr(programs[_i].trace, "reset"))
        command_expect("moonsound render a.vgm --tap wave -o - 2> /dev/null | cmp - a.raw", 0, "",
                       "");
}
END_TEST

START_TEST(a_vgz_is_the_vgm_gzipped)
{
    command_write_file("t", UNLOCK SQUARE PLAY);
    command_expect(
        "moonsound render t -o a.VGZ --record a.vgm && gzip -dc < a.VGZ | cmp - a.vgm && "
        "mkfifo p.vgz && { cat p.vgz > piped & moonsound render t -o p.vgz; wait; } && "
        "cmp piped a.VGZ && LC_ALL=C ls -A",
        0, "a.VGZ\na.vgm\np.vgz\npiped\nt\n", "");
}
END_TEST

START_TEST(a_recording_is_not_named_like_sound_or_a_picture)
{
    command_write_file("t", UNLOCK);
    command_expect("moonsound run t --record a.wav", 2, "",
                   "a.wav: a recording holds port accesses, not sound or a picture; end the name "
                   "with .trace, .vgm or .vgz, and give that file to render -o\n");
    command_expect("for name in a.FLAC a.raw a.mp3 a.svg a.png a.wav.txt; do "
                   "moonsound run t --record $name 2> /dev/null; done; ls",
                   0, "a.wav.txt\nt\n", "");
}
END_TEST

/* C0h, one step below C1h, is the loudest volume. */
START_TEST(the_quietest_volume_stays_quiet)
{
    command_write_file("t", UNLOCK);
    command_expect("moonsound render t --volume -20 -o a.vgm && od -An -tx1 -j 124 -N 1 a.vgm", 0,
                   " c1\n", "");
}
END_TEST

/* The second of two YM2610s plays, with its FM at a half and its SSG at an eighth. */
START_TEST(a_log_keeps_its_chip_volumes)
{
    enum { EXTRA_HEADER = 0xBC };
    log_start(LOG_YM2610, LOG_OPN_CLOCK | LOG_TWO_CHIPS);
    log_mark(EXTRA_HEADER);
    LOG(12, 0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 2, 0x08, 1, 0x80, 0x80, 0x88, 1, 0x20, 0x80);
    log_mark(LOG_DATA);
    LOG(0xA8, 0x5D, 0x1F, 0xA8, 0xA5, 0x22, 0xA8, 0xA1, 0x40, 0xA8, 0x28, 0x81);
    LOG(0xA8, 0x00, 0x80, 0xA8, 0x08, 0x0F, 0x62, 0x66);
    log_save("in.vgm");
    command_expect("moonsound render in.vgm -o a.vgm && moonsound render in.vgm -o a.raw && "
                   "moonsound render a.vgm -o - | cmp - a.raw && od -An -tx1 -j 268 -N 9 a.vgm",
                   0, " 02 08 01 80 80 88 01 20 80\n", "");
}
END_TEST

/* --- Tags */

enum { LONG_NOTES = 70000 };

static void save_tagged_log(void)
{
    static const char16_t first[] =
        u"Caf\u00E9 \U0001F3B5\0\u66F2\0\0\u904A\0MSX2\0\u6A5F\0Ann\xFFFF\0"
        u"\u6708\0"
        u"1995/04\0Bob\0one\ntwo ";
    static char16_t tags[sizeof first / 2 + LONG_NOTES];
    memcpy(tags, first, sizeof first);
    for (size_t i = 0; i < LONG_NOTES; i++)
        tags[sizeof first / 2 - 1 + i] = u'\u00E9';
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    log_wait(100);
    LOG(0x66);
    log_tags(tags, sizeof tags);
    log_save("in.vgm");
}

START_TEST(a_log_keeps_its_tags_to_the_byte)
{
    save_tagged_log();
    command_expect(
        "tags() { tail -c +$(($(od -An -tu4 --endian=little -j 20 -N 4 $1) + 21)) $1; }; "
        "moonsound render in.vgm -o a.vgm --record b.vgm && tags in.vgm > wanted && "
        "tags a.vgm | cmp - wanted && tags b.vgm | cmp - wanted && head -c 4 wanted",
        0, "Gd3 ", "");
}
END_TEST

static bool has_field(command_result file, const char *name, size_t gap, const char *text)
{
    size_t skip = strlen(name) + gap;
    for (size_t at = 0; at + skip + strlen(text) <= file.out_size; at++)
        if (!memcmp(file.out + at, name, strlen(name)) &&
            !memcmp(file.out + at + skip, text, strlen(text)))
            return true;
    return false;
}

START_TEST(a_sound_file_keeps_the_tags)
{
    static const char *const fields[][3] = {
        {"title=", "INAM", "Caf\u00E9 \U0001F3B5"},
        {"album=", "IPRD", "\u904A"},
        {"artist=", "IART", "Ann\uFFFD"},
        {"date=", "ICRD", "1995/04"},
        {"comment=", "ICMT",
         "Title (Japanese): \u66F2\nGame (Japanese): \u904A\nSystem: MSX2\nSystem (Japanese): "
         "\u6A5F\nAuthor (Japanese): \u6708\nRipper: Bob\none\ntwo \u00E9"},
    };
    save_tagged_log();
    const char *name = _i ? "a.wav" : "a.flac";
    command_result file = command_run("moonsound render in.vgm -o %s && cat %s", name, name);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        ck_assert_msg(has_field(file, fields[i][_i], _i ? 4 : 0, fields[i][2]), "%s",
                      fields[i][_i]);
}
END_TEST

/* The program ends long before the limit. Simple readers know only format 1. */
START_TEST(a_wav_that_fits_is_plain_riff)
{
    command_write_file("a.bas", "10 OUT &HC4,1\n");
    size_t sound_size = command_run("moonsound render a.bas --seconds 86400 -o -").out_size;
    command_result file =
        command_run("moonsound render a.bas --seconds 86400 -o a.wav && cat a.wav");
    const uint8_t *bytes = (const uint8_t *)file.out, *at = bytes + 12;
    ck_assert_mem_eq(bytes, "RIFF", 4);
    ck_assert_uint_eq(little_endian_32(bytes + 4) + 8, file.out_size);
    unsigned format = 0;
    for (; memcmp(at, "data", 4) != 0; at += 8 + little_endian_32(at + 4)) {
        ck_assert_mem_ne(at, "ds64", 4);
        format = memcmp(at, "fmt ", 4) == 0 ? little_endian_16(at + 8) : format;
    }
    ck_assert_uint_eq(format, 1);
    ck_assert_uint_eq(little_endian_32(at + 4), sound_size);
    ck_assert_ptr_eq(at + 8 + sound_size, bytes + file.out_size);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("other players");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_loop_test(tests, a_log_has_what_other_players_need, 0,
                        sizeof programs / sizeof *programs);
    tcase_add_test(tests, a_vgz_is_the_vgm_gzipped);
    tcase_add_test(tests, a_recording_is_not_named_like_sound_or_a_picture);
    tcase_add_test(tests, the_quietest_volume_stays_quiet);
    tcase_add_test(tests, a_log_keeps_its_chip_volumes);
    tcase_add_test(tests, a_log_keeps_its_tags_to_the_byte);
    tcase_add_loop_test(tests, a_sound_file_keeps_the_tags, 0, 2);
    tcase_add_test(tests, a_wav_that_fits_is_plain_riff);
    return run_case("other players", tests);
}
