/* The Yamaha YMF278B (OPL4): 18 FM channels, 24 wave voices, two timers and the mixer.
 *
 *              +-----------+
 *    A0..A2 -->|           |--> /IRQ
 *    D0..D7 <->|  YMF278B  |<-> 4 MiB of sample memory
 *  /RD, /WR -->|           |
 *       /IC -->|           |--> DO2: FM and wave, mixed, at 44.1 kHz
 *              +-----------+
 *
 * Not emulated:
 *  - the outputs DO0 (FM's CHC and CHD) and DO1 (wave voices with CH = 1), and the test registers;
 *  - what an access does when it comes too early: here it always takes effect;
 *  - the chip's own FM rate conversion, which is unknown: ours is band-limited.
 *
 * Time is in master cycles since power-on, and must not decrease from one call to the next.
 */
#ifndef OPL4_H
#define OPL4_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The rest of the library is compiled as hidden. */
#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility push(default)
#endif

enum {
    OPL4_CLOCK = 33868800,
    OPL4_FM_FRAME_CYCLES = 684,
    OPL4_WAVE_FRAME_CYCLES = 768,
    OPL4_BACKLOG_MS = 125,
    OPL4_PAGE_SIZE = 0x20000,
    OPL4_PAGES = 32,
};

#define OPL4_NEVER UINT64_MAX

/* What A0..A2 select. */
typedef enum opl4_address {
    OPL4_FM_SELECT_0,
    OPL4_FM_DATA_0,
    OPL4_FM_SELECT_1,
    OPL4_FM_DATA_1,
    OPL4_WAVE_SELECT,
    OPL4_WAVE_DATA,
} opl4_address;

enum {
    OPL4_STATUS_BUSY = 0x01,
    OPL4_STATUS_LD = 0x02,
    OPL4_STATUS_FT2 = 0x20,
    OPL4_STATUS_FT1 = 0x40,
    OPL4_STATUS_IRQ = 0x80,
};

typedef enum opl4_stream { OPL4_MIX, OPL4_FM_TAP, OPL4_WAVE_TAP, OPL4_STREAMS } opl4_stream;

/* OPL4_PAGE_SIZE bytes that the caller owns. With `read` NULL they read FFh; with `write` NULL they
 * ignore writes. */
typedef struct opl4_page {
    const uint8_t *read;
    uint8_t *write;
} opl4_page;

typedef struct opl4_kernels opl4_kernels;

/* All zero is a valid description: no memory, no sound. */
typedef struct opl4_description {
    opl4_page memory[2][OPL4_PAGES]; /* for memory types 0 and 1 */
    unsigned open_streams;           /* a bit for each opl4_stream; with none, voices stand still */
    const opl4_kernels *kernels;     /* NULL: the best that the CPU has */
    /* Optional: told where the header and the samples are whenever a voice starts a tone. */
    void (*tone_started)(void *context, uint32_t header, uint32_t samples);
    void *context;
} opl4_description;

typedef struct opl4 opl4;

/* The name of a kernel set, slowest first, or NULL after the last. All give the same output. */
const char *opl4_kernels_name(size_t index);

/* Finds a kernel set by its name, or the best one for NULL. Returns NULL if there is no such set,
 * or this build or CPU cannot run it. */
const opl4_kernels *opl4_kernels_find(const char *name);

/* Makes a chip, just out of reset at cycle 0. The description is copied, but its pages must outlive
 * the chip. Returns NULL if memory runs out. */
opl4 *opl4_create(const opl4_description *description);

/* Frees the chip, but not its sample memory. Takes NULL too. */
void opl4_destroy(opl4 *chip);

/* Pulses /IC. Time and the streams run on, and the sample memory and the muting are kept. */
void opl4_reset(opl4 *chip, uint64_t cycle);

/* Writes a byte: a SELECT address chooses a register, and a DATA address writes to it. The two wave
 * addresses ignore writes until NEW2, bit 1 of FM register 105h, is set. */
void opl4_write(opl4 *chip, uint64_t cycle, opl4_address address, uint8_t value);

/* Reads a byte: the status at an FM SELECT address, the chosen register at a DATA address, and FFh
 * at OPL4_WAVE_SELECT. A read can change the chip: one of sample memory moves its address on. */
uint8_t opl4_read(opl4 *chip, uint64_t cycle, opl4_address address);

/* Returns what opl4_read would, but changes nothing. For debuggers. */
uint8_t opl4_peek(const opl4 *chip, uint64_t cycle, opl4_address address);

/* The cycle from which /IRQ is asserted unless a write intervenes, or OPL4_NEVER. It may lie in the
 * past. */
uint64_t opl4_irq_cycle(const opl4 *chip);

/* Hands over up to `capacity` stereo frames that are complete at `cycle`, and returns how many.
 * Frames that wait for longer than OPL4_BACKLOG_MS may be dropped. */
size_t opl4_pull(opl4 *chip, uint64_t cycle, opl4_stream stream, int16_t *frames, size_t capacity);

enum { OPL4_STATE_SIZE = 2026 };

/* Saves all but the sample memory, the muting and the waiting frames. docs/states.md has the
 * layout. */
void opl4_save(opl4 *chip, uint64_t cycle, uint8_t state[OPL4_STATE_SIZE]);

/* Loads a state, and goes on from `cycle`, that of the save. Returns NULL, or else the name of a
 * value that is out of range, and then nothing has changed. */
const char *opl4_load(opl4 *chip, uint64_t cycle, const uint8_t state[OPL4_STATE_SIZE]);

/* The FM channels, and then the wave voices. A four-operator voice counts as its lower channel. */
enum { OPL4_FM_VOICES = 18, OPL4_VOICES = 42 };

typedef struct opl4_voice {
    bool key_on, muted;
    uint32_t notes; /* started so far */
    int32_t tone;   /* -1 for FM, and before a header is loaded */
    float level;    /* 0 to 1 */
    float pitch;    /* Hz for FM; samples a second for wave */
} opl4_voice;

/* Mutes the voices whose bits are set in `voices`, and unmutes the rest. They run on unheard. */
void opl4_mute(opl4 *chip, uint64_t cycle, uint64_t voices);

/* Tells what each voice is doing at `cycle`. It changes no sample. */
void opl4_inspect(opl4 *chip, uint64_t cycle, opl4_voice voices[OPL4_VOICES]);

/* Takes one write from opl4_recreate. */
typedef void opl4_writer(void *context, opl4_address address, uint8_t value);

/* Gives the writes that bring a chip just out of reset, with cleared RAM, to these registers and
 * this RAM. */
void opl4_recreate(const opl4 *chip, opl4_writer *write, void *context);

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
