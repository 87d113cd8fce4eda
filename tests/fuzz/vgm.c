/* VGM logs, plain and gzipped. */
#include "drivers/vgm/vgm.h"

#include <stdlib.h>
#include <zlib.h>

#include "tests/fuzz/host.h"
#include "tests/support/vgm_log.h"

enum { POLLS = 4 };

static bool run(const uint8_t *bytes, size_t size)
{
    return host_run(&vgm_driver, POLLS, bytes, size);
}

static void take_plain_and_gzipped(seed_taker take, const uint8_t *bytes, size_t size)
{
    take(bytes, size);
    gzFile packed = gzopen("seed.vgz", "wb");
    REQUIRE(packed && gzfwrite(bytes, 1, size, packed) == size && gzclose(packed) == Z_OK);
    fuzz_take_file("seed.vgz", fuzz_take_whole, take);
}

static const uint8_t samples[] = {0, 0, 12, 0, 1, 0xFF, 0xF8, 0, 0xF0, 0, 15, 0, 0x70, 0x17, 0x90};

static void add_opl4(void)
{
    log_block(LOG_ROM, 0, samples, sizeof samples);
    log_block(LOG_SRAM, 4, samples, sizeof samples);
    LOG(0xD0, 2, 0x20, 0, 0xD0, 2, 0x08, 0, 0x7F, 0xD0, 2, 0x68, 0x80, 0xD0, 0x80, 0xB0, 0x31);
    LOG(0xD0, 1, 0x05, 0);
    log_block(LOG_SRAM, 0, samples, 1);
}

static void add_opl(void)
{
    for (uint8_t command = 0x5A; command <= 0x5F; command++)
        LOG(command, 0x01, 0x20, command, 0xB0, 0x31, command, 0xB0, 0x11, command, 0xB0, 0x31,
            command, 0xBD, 0x3F, command + 0x50, 0xE0, 1);
}

static void add_dac(void)
{
    LOG(0x67, 0x66, 0, LOG_U32(6), 1, 2, 3, 4, 5, 6, 0x52, 0x2B, 0x80, 0xE0, LOG_U32(1), 0x81,
        0x80);
    LOG(0x90, 0, 2, 0, 0x2A, 0x91, 0, 0, 1, 0, 0x92, 0, LOG_U32(8000));
    LOG(0x93, 0, LOG_U32(0), 0x81, LOG_U32(5), 0x7F, 0x95, 0, 0, 0, 1, 0x7F, 0x94, 0);
    LOG(0x52, 0x28, 0xF0, 0x52, 0x28, 0, 0x52, 0x28, 0xF0, 0xA3, 0xB4, 0xC0);
}

static void add_adpcm(void)
{
    LOG(0x67, 0x66, LOG_ADPCM_A, LOG_U32(10), LOG_U32(256), LOG_U32(0), 0x17, 0x9F);
    LOG(0x67, 0x66, LOG_ADPCM_B, LOG_U32(10), LOG_U32(256), LOG_U32(4), 0x17, 0x9F);
    LOG(0x59, 0, 1, 0x59, 0, 0x81, 0x59, 0, 1, 0x58, 0x10, 0x80, 0x58, 0x08, 15);
}

static void make_seeds(seed_taker take)
{
    static const struct {
        size_t field;
        uint32_t clock;
        void (*add_music)(void);
    } chips[] = {
        {LOG_YMF278B, LOG_OPL4_CLOCK, add_opl4}, {LOG_YMF262, 14318180, add_opl},
        {LOG_YM3812, 3579545, add_opl},          {LOG_YM3526, 3579545, add_opl},
        {LOG_YM2612, 7670454, add_dac},          {LOG_YM2610, LOG_OPN_CLOCK, add_adpcm},
    };
    static const char16_t tags[] = u"Title\0\u66F2\0\0\0\0\0\0\U0001F3B5\0\0\0";
    for (size_t i = 0; i < 2 * COUNT(chips); i++) {
        log_start(chips[i / 2].field, chips[i / 2].clock | (i % 2 ? LOG_TWO_CHIPS : 0));
        log_mark(LOG_LOOP);
        chips[i / 2].add_music();
        log_wait(100);
        LOG(0x66);
        log_tags(tags, sizeof tags);
        log_save("seed.vgm");
        fuzz_take_file("seed.vgm", take_plain_and_gzipped, take);
    }
}

const fuzz_target fuzz_vgm = {"vgm", run, make_seeds};
