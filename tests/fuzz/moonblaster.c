/* MoonBlaster songs with a good kit, and kits with a good song. */
#include "drivers/moonblaster/moonblaster.h"

#include <string.h>

#include "tests/fuzz/host.h"

#define VECTORS "tests/vectors/moonblaster/"

enum { POLLS = 12, LONGEST_SEED = 4500 };

static struct {
    uint8_t bytes[LONGEST_SEED];
    size_t size;
} partner;

static void keep_partner(const uint8_t *bytes, size_t size)
{
    REQUIRE(size <= sizeof partner.bytes);
    memcpy(partner.bytes, bytes, size);
    partner.size = size;
}

static bool run_song(const uint8_t *bytes, size_t size)
{
    fuzz_take_file(SOURCE_DIR "/" VECTORS "KITW.MWK", fuzz_take_whole, keep_partner);
    return host_run_beside(&moonblaster_driver, POLLS, bytes, size, size % 4 ? partner.bytes : NULL,
                           partner.size);
}

/* The songs play their kits' waves at once. */
static bool run_kit(const uint8_t *bytes, size_t size)
{
    fuzz_take_file(size % 2 ? SOURCE_DIR "/" VECTORS "W15.MWM" : SOURCE_DIR "/" VECTORS "W20.MWM",
                   fuzz_take_whole, keep_partner);
    /* Bytes after a song are ignored, and its size picks the host's settings. */
    return host_run_beside(&moonblaster_driver, POLLS, partner.bytes, partner.size + size % 105,
                           bytes, size);
}

static void take_if_short(seed_taker take, const uint8_t *bytes, size_t size)
{
    if (size <= LONGEST_SEED)
        take(bytes, size);
}

static void make_song_seeds(seed_taker take)
{
    REQUIRE(fuzz_take_files(VECTORS "*.M[WF]M", take_if_short, take));
}

static void make_kit_seeds(seed_taker take)
{
    REQUIRE(fuzz_take_files(VECTORS "*.MWK", take_if_short, take));
}

const fuzz_target fuzz_song = {"song", run_song, make_song_seeds, true};
const fuzz_target fuzz_kit = {"kit", run_kit, make_kit_seeds, true};
