/* What a log does to the chip: keys, waveforms, memory, pitch and the wave tap. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"
#include "tests/support/vgm_log.h"
#include "tests/support/vgm_player.h"

#define VECTORS SOURCE_DIR "/tests/vectors/opl4/"

enum { WAVE_SELECT = 0x7E, WAVE_DATA = 0x7F, SRAM_START = 0x200000, SAMPLE_TICKS = 768 };

static const played_log *finish(const char *sram)
{
    LOG(0x62, 0x66);
    log_save("a");
    const played_log *log = play_log("a", 0, sram);
    ck_assert_str_eq(log->messages, "");
    return log;
}

START_TEST(a_key_on_waits_for_its_key_off_to_be_seen)
{
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    LOG(0xD0, 1, 0xB2, 0x20, 0xD0, 0, 0xBD, 0x21, 0x70);
    LOG(0xD0, 1, 0xB2, 0, 0xD0, 0, 0xB2, 0x20, 0xD0, 1, 0xB2, 0x20, 0xD0, 2, 0x20, 1);
    LOG(0xD0, 0, 0xBD, 0x20, 0xD0, 0, 0xBD, 0x21, 0x70, 0xD0, 0, 0x40, 1, 0xD0, 2, 0x20, 2);
    ck_assert_str_eq(finish(NULL)->writes,
                     "0 C6 05=03,0 C6 B2=20,0 C4 BD=21,768 C6 B2=00,768 C4 B2=20,768 7E 20=01,"
                     "1368 C6 B2=20,1368 C4 BD=20,1536 7E 20=02,2052 C4 BD=21,2052 C4 40=01,");
}
END_TEST

START_TEST(new2_is_not_held_back)
{
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    LOG(0xD0, 1, 5, 1, 0xD0, 0, 0xB0, 0x20, 0xD0, 0, 0xB0, 0, 0xD0, 0, 0xB0, 0x20);
    LOG(0xD0, 1, 5, 3, 0xD0, 2, 0x20, 1);
    assert_contains(finish(NULL)->writes, "0 C6 05=03,0 7E 20=01,684 C4 B0=20,");
}
END_TEST

START_TEST(a_backlog_of_keys_loses_no_write)
{
    log_start(LOG_YM3526, 3579545);
    for (unsigned i = 0; i < 70000; i++)
        LOG(0x5B, 0xB0, i % 2 * 0x20);
    LOG(0x5B, 0xB0, 0x15);
    log_wait(44100);
    ck_assert_uint_eq(msxbus_in(finish(NULL)->bus, 0xC5), 0x15);
}
END_TEST

#define FULL_FM_MIX "0 C6 05=03,0 7E F8=00,0 C6 05=00,"

START_TEST(waveforms_are_as_on_the_older_chips)
{
    log_start(LOG_YM3812, 3579545);
    LOG(0x5A, 0xE1, 1, 0x5A, 1, 0x20, 0x5A, 0xF5, 0xFE, 0x5A, 4, 1, 0x5A, 8, 0xC0, 0x5A, 1, 0);
    LOG(0x5A, 0xF5, 1, 0x5A, 1, 0x20);
    ck_assert_str_eq(finish(NULL)->writes, FULL_FM_MIX "0 C4 F5=02,0 C4 08=40,");
    log_start(LOG_YM3526, 3579545);
    LOG(0x5B, 1, 0x20, 0x5B, 0xE1, 2);
    ck_assert_str_eq(finish(NULL)->writes, FULL_FM_MIX);
}
END_TEST

START_TEST(a_y8950_plays_its_fm_and_tells_of_its_adpcm)
{
    for (int use = 0; use < 3; use++) {
        log_start(LOG_Y8950, 3579545);
        LOG(0x5C, 1, 0x20, 0x5C, 0xE0, 1, 0x5C, 5, 3, 0x5C, 7, use == 1 ? 0xA0 : 0x01);
        LOG(0x5C, 8, 0x4F, 0x5C, 9, 1, 0x5C, 0x1A, 1, 0x5C, 0x20, 1);
        log_block(0x88, 0, (const uint8_t[]){0x17}, use == 2);
        LOG(0x66);
        log_save("a");
        const played_log *log = play_log("a", 0, NULL);
        ck_assert_str_eq(log->writes, FULL_FM_MIX "0 C4 08=40,0 C4 20=01,");
        ck_assert_str_eq(
            log->messages,
            use ? "skipping the Y8950's ADPCM, which this program lacks; playing its FM\n" : "");
    }
}
END_TEST

static uint8_t read_wave(msxbus *bus, uint8_t reg)
{
    msxbus_out(bus, WAVE_SELECT, reg);
    return msxbus_in(bus, WAVE_DATA);
}

static uint8_t read_sram(msxbus *bus, uint32_t offset)
{
    const uint8_t values[] = {1, (SRAM_START + offset) >> 16, offset >> 8, offset};
    msxbus_out(bus, 0xC6, 5);
    msxbus_out(bus, 0xC7, 3);
    for (size_t i = 0; i < sizeof values; i++) {
        msxbus_out(bus, WAVE_SELECT, 2 + i);
        msxbus_out(bus, WAVE_DATA, values[i]);
    }
    return read_wave(bus, 6);
}

START_TEST(a_block_leaves_the_chip_as_it_was)
{
    static const uint8_t bytes[] = {0xA1, 0xA2};
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    LOG(0xD0, 2, 2, 0x13, 0xD0, 2, 3, 0x38, 0xD0, 2, 4, 1, 0xD0, 2, 5, 0xFF);
    LOG(0xD0, 2, 6, 0x11, 0xD0, 2, 6, 0x22, 0xD0, 2, 4, 0x55);
    log_block(LOG_SRAM, 0x1000, bytes, 2);
    LOG(0xD0, 2, 6, 0x33, 0xD0, 2, 0x20, 0x44, 0xD0, 1, 5, 1, 0xD0, 0, 0x40, 0x17);
    log_block(LOG_SRAM, 0x2000, bytes, 2);
    msxbus *bus = finish(NULL)->bus;
    ck_assert_uint_eq(msxbus_in(bus, WAVE_DATA), 0x44);
    ck_assert_uint_eq(msxbus_in(bus, 0xC5), 0x17);
    msxbus_out(bus, 0xC6, 5);
    ck_assert_uint_eq(msxbus_in(bus, 0xC7), 1);
    msxbus_out(bus, 0xC7, 3);
    static const uint8_t registers[] = {0x33, 0x38, 0x55, 0xFF};
    for (size_t i = 0; i < sizeof registers; i++)
        ck_assert_uint_eq(read_wave(bus, 2 + i), registers[i]);
    ck_assert_uint_eq(read_sram(bus, 0x201), 0x33);
    ck_assert_uint_eq(read_sram(bus, 0x1001), 0xA2);
    ck_assert_uint_eq(read_sram(bus, 0x2000), 0xA1);
}
END_TEST

START_TEST(a_block_stops_at_the_end_of_the_sram)
{
    static const char *const sizes[] = {"0", "128", "256", "512", "640", "1024", "2048"};
    static const uint8_t bytes[] = {0xA1, 0xA2, 0xA3};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        uint32_t end = strtoul(sizes[i], NULL, 10) << 10;
        log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
        LOG(0x67, 0x66, LOG_SRAM, 0, 0, 0, 0);
        log_block(LOG_SRAM, 0, bytes, 0);
        log_block(LOG_SRAM, end - 1, bytes, 3);
        log_block(LOG_SRAM, end + 5, bytes, 3);
        msxbus *bus = finish(sizes[i])->bus;
        if (end)
            ck_assert_uint_eq(read_sram(bus, end - 1), 0xA1);
        for (uint32_t offset = 0; offset < end; offset += 128 << 10)
            ck_assert_uint_eq(read_sram(bus, offset), 0);
    }
}
END_TEST

START_TEST(a_large_rom_goes_on_in_the_sram)
{
    static const uint8_t bytes[] = {0xA1, 0xA2, 0xA3};
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    LOG(0xD0, 2, 2, 3, 0xD0, 2, 3, 0x2F, 0xD0, 2, 4, 0xFF, 0xD0, 2, 5, 0xFF);
    LOG(0xD0, 2, 6, 0x11, 0xD0, 2, 6, 0x22);
    log_block(LOG_SRAM, 1, bytes, 1);
    log_block(LOG_ROM, SRAM_START - 1, bytes, 3);
    log_block(LOG_ROM, 0x2FFFFD, bytes, 3);
    msxbus *bus = finish(NULL)->bus;
    ck_assert_uint_eq(read_wave(bus, 2) & 3, 1);
    ck_assert_uint_eq(read_sram(bus, 0), 0xA2);
    ck_assert_uint_eq(read_sram(bus, 1), 0xA3);
    ck_assert_uint_eq(read_sram(bus, 0xFFFFF), 0xA3);
    ck_assert_uint_eq(read_sram(bus, 0x100000), 0x22);
    ck_assert_uint_eq(read_sram(bus, 0x100001), 0xA1);

    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    log_block(LOG_ROM, 0x3FFFFE, bytes, 3);
    log_block(LOG_SRAM, 0, bytes, 1);
    bus = finish(NULL)->bus;
    ck_assert_uint_eq(read_sram(bus, 0x1FFFFF), 0xA2);
    ck_assert_uint_eq(read_sram(bus, 0), 0);
}
END_TEST

START_TEST(another_clock_keeps_its_pitch_and_tempo)
{
    log_start(LOG_YM3812, 3000000);
    LOG(0x5A, 0x23, 0x21, 0x5A, 0x63, 0xF0, 0x5A, 0xA0, 0x00, 0x5A, 0xB0, 0x36);
    log_wait(44100);
    LOG(0x66);
    log_save("a");
    command_result sound = command_run("moonsound render a -o -");
    ck_assert_uint_eq(sound.out_size, 4 * 44100);
    unsigned cycles = 0;
    for (size_t i = 4 * 101 + 1; i < sound.out_size; i += 4)
        cycles += sound.out[i - 4] & 0x80 && !(sound.out[i] & 0x80);
    /* 3 MHz / 72 x 512 x 2^5 / 2^20 is 651 Hz, and the first 100 frames are left out. */
    ck_assert(cycles == 649 || cycles == 650);
}
END_TEST

/* Turns a wave vector into a log, and into a trace with the same coarse times. */
typedef struct conversion {
    FILE *trace;
    bool uses_blocks;
    uint64_t now, samples;
    uint8_t selected, registers[256];
    uint32_t address;
} conversion;

static void catch_up(conversion *self)
{
    uint32_t samples = self->now / SAMPLE_TICKS - self->samples;
    log_wait(samples);
    fprintf(self->trace, "wait %u\n", samples * SAMPLE_TICKS);
    self->samples += samples;
}

static void convert_write(conversion *self, uint8_t value)
{
    uint8_t reg = self->selected;
    catch_up(self);
    fprintf(self->trace, "out 7E %02X\nout 7F %02X\n", reg, value);
    self->registers[reg] = value;
    if (reg == 5)
        self->address = self->registers[3] << 16 | self->registers[4] << 8 | value;
    if (self->uses_blocks && reg == 6)
        log_block(LOG_SRAM, self->address++ - SRAM_START, &value, 1);
    else if (!self->uses_blocks || reg < 3 || reg > 6)
        LOG(0xD0, 2, reg, value);
}

static void convert_line(conversion *self, char *line)
{
    if (!strncmp(line, "wait ", 5))
        self->now += strtoul(line + 5, NULL, 10);
    if (strncmp(line, "out 7", 5) != 0)
        return;
    for (char *word = strtok(line + 6, " \n"); word; word = strtok(NULL, " \n")) {
        if (line[5] == 'E')
            self->selected = strtoul(word, NULL, 16);
        else
            convert_write(self, strtoul(word, NULL, 16));
        self->now += 100;
    }
}

static const struct {
    const char *path;
    bool uses_blocks, has_rom_block;
} vectors[] = {
    {VECTORS "wave-sram.trace", false},
    {VECTORS "wave-sram.trace", true},
    {VECTORS "wave-retrigger.trace"},
    {VECTORS "wave-random-1.trace"},
    {VECTORS "wave-formats.trace", .has_rom_block = true},
};

START_TEST(the_wave_tap_equals_that_of_a_trace)
{
    conversion self = {fopen("t", "w"), vectors[_i].uses_blocks};
    FILE *vector = fopen(vectors[_i].path, "r");
    ck_assert(self.trace && vector);
    fputs("option sram 2048\nout C6 05\nout C7 03\n", self.trace);
    log_start(LOG_YMF278B, LOG_OPL4_CLOCK);
    const char *rom = "--rom " VECTORS "test.rom.gz";
    if (vectors[_i].has_rom_block) {
        command_result image = command_run("gzip -dc " VECTORS "test.rom.gz");
        log_block(LOG_ROM, 0, (const uint8_t *)image.out, 1000);
        log_block(LOG_ROM, 1000, (const uint8_t *)image.out + 1000, image.out_size - 1000);
    }
    for (char line[200]; fgets(line, sizeof line, vector);)
        convert_line(&self, line);
    catch_up(&self);
    LOG(0x66);
    log_save("a");
    fclose(vector);
    fclose(self.trace);
    command_result result = command_run(
        "moonsound render t %s --tap wave -o t.raw && moonsound render a %s --tap wave -o a.raw && "
        "cmp t.raw a.raw && tr -d '\\000' < a.raw | wc -c",
        rom, vectors[_i].has_rom_block ? "" : rom);
    ck_assert_msg(result.status == 0, "%s%s", result.out, result.err);
    ck_assert_uint_gt(strtoul(result.out, NULL, 10), 1000);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("vgm sound");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, a_key_on_waits_for_its_key_off_to_be_seen);
    tcase_add_test(tests, new2_is_not_held_back);
    tcase_add_test(tests, a_backlog_of_keys_loses_no_write);
    tcase_add_test(tests, waveforms_are_as_on_the_older_chips);
    tcase_add_test(tests, a_y8950_plays_its_fm_and_tells_of_its_adpcm);
    tcase_add_test(tests, a_large_rom_goes_on_in_the_sram);
    tcase_add_test(tests, a_block_leaves_the_chip_as_it_was);
    tcase_add_test(tests, a_block_stops_at_the_end_of_the_sram);
    tcase_add_test(tests, another_clock_keeps_its_pitch_and_tempo);
    tcase_add_loop_test(tests, the_wave_tap_equals_that_of_a_trace, 0,
                        sizeof vectors / sizeof *vectors);
    return run_case("vgm sound", tests);
}
