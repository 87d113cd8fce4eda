/* The Yamaha YM3438 (OPN2C), YM2610 (OPNB) and YM2610B. All have four-operator FM and two timers.
 * The first adds a DAC; the others add an SSG, six ADPCM-A channels and one ADPCM-B channel.
 *
 *              +-----------+
 *    A0, A1 -->|           |--> /IRQ
 *    D0..D7 <->|  YM3438   |<-- 16 MiB each of ADPCM-A and ADPCM-B memory (YM2610)
 *  /RD, /WR -->|  YM2610   |--> FM, with the DAC or the ADPCM, left and right
 *       /IC -->|           |--> SSG (YM2610)
 *              +-----------+
 *
 * Not emulated:
 *  - the test registers;
 *  - what a write does when it comes too early: here it always takes effect;
 *  - that the chip takes a write in operator by operator: here all get it in the same frame;
 *  - the YM2612's step around zero, which the YM3438 does not have;
 *  - the hang of ADPCM-B when START is cleared without RESET: here it just stops.
 *
 * Time is in master cycles since power-on, and must not decrease from one call to the next.
 */
#ifndef OPN_H
#define OPN_H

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
    OPN_CLOCK = 8000000,
    OPN_FM_FRAME_CYCLES = 144,
    OPN_SSG_FRAME_CYCLES = 32,
    /* The mix has this many frames in this many cycles: 44,100 a second. */
    OPN_MIX_FRAMES = 441,
    OPN_MIX_CYCLES = 80000,
    OPN_BUSY_CYCLES = 192,
    OPN_BACKLOG_MS = 125,
    OPN_MEMORY_SIZE = 0x1000000,
};

#define OPN_NEVER UINT64_MAX

typedef enum opn_model { OPN_YM3438, OPN_YM2610, OPN_YM2610B } opn_model;

/* What A0 and A1 select. */
typedef enum opn_address { OPN_SELECT_0, OPN_DATA_0, OPN_SELECT_1, OPN_DATA_1 } opn_address;

enum { OPN_STATUS_TIMER_A = 0x01, OPN_STATUS_TIMER_B = 0x02, OPN_STATUS_BUSY = 0x80 };

/* The FM tap has the DAC or the ADPCM too. A YM3438's SSG tap is silent. */
typedef enum opn_stream { OPN_MIX, OPN_FM_TAP, OPN_SSG_TAP, OPN_STREAMS } opn_stream;

typedef enum opn_adpcm { OPN_ADPCM_A, OPN_ADPCM_B, OPN_ADPCM_UNITS } opn_adpcm;

/* The caller owns the bytes. Addresses from `size` on read 80h, which is silence. */
typedef struct opn_memory {
    const uint8_t *bytes;
    size_t size;
} opn_memory;

/* All zero is a valid description: a YM3438 with no sound. */
typedef struct opn_description {
    opn_model model;
    opn_memory memory[OPN_ADPCM_UNITS];
    unsigned open_streams; /* a bit for each opn_stream; with none, voices stand still */
    const char *kernels;   /* a name from opn_kernels_name; NULL: the best that the CPU has */
    /* Optional: told whenever a write starts a sample. */
    void (*sample_started)(void *context, opn_adpcm unit);
    void *context;
} opn_description;

typedef struct opn opn;

/* The name of a kernel set that this build and CPU can run, slowest first, or NULL after the last.
 * Kernels convert the rate, and all give the same output. */
const char *opn_kernels_name(size_t index);

/* Makes a chip, just out of reset at cycle 0. The description is copied, but its sample memory must
 * outlive the chip. Returns NULL if memory runs out, or there are no such kernels. */
opn *opn_create(const opn_description *description);

/* Frees the chip, but not its sample memory. Takes NULL too. */
void opn_destroy(opn *chip);

/* Pulses /IC. Time and the streams run on, and the sample memory and the muting are kept. */
void opn_reset(opn *chip, uint64_t cycle);

/* Writes a byte: a SELECT address chooses a register in its bank, and either DATA address writes to
 * that register. */
void opn_write(opn *chip, uint64_t cycle, opn_address address, uint8_t value);

/* Reads a byte, which changes nothing. A YM3438 gives its status at every address. A YM2610 gives
 * it at OPN_SELECT_0, the chosen SSG register at OPN_DATA_0, and the ADPCM end flags at
 * OPN_SELECT_1. */
uint8_t opn_read(const opn *chip, uint64_t cycle, opn_address address);

/* The cycle from which /IRQ is asserted unless a write intervenes, or OPN_NEVER. It may lie in the
 * past. */
uint64_t opn_irq_cycle(const opn *chip);

/* Hands over up to `capacity` stereo frames that are complete at `cycle`, and returns how many.
 * Frames that wait for longer than OPN_BACKLOG_MS may be dropped. */
size_t opn_pull(opn *chip, uint64_t cycle, opn_stream stream, int16_t *frames, size_t capacity);

enum { OPN_STATE_SIZE = 2031 };

/* Saves all but the model, the sample memory, the muting and the waiting frames. docs/states.md has
 * the layout. */
void opn_save(opn *chip, uint64_t cycle, uint8_t state[OPN_STATE_SIZE]);

/* Loads a state, and goes on from `cycle`, that of the save. Returns NULL, or else the name of a
 * value that is out of range, and then nothing has changed. */
const char *opn_load(opn *chip, uint64_t cycle, const uint8_t state[OPN_STATE_SIZE]);

/* The six FM channels come first. A YM3438 goes on with its DAC, and a YM2610 with the rest. */
enum {
    OPN_FM_VOICES = 6,
    OPN_DAC_VOICE = 6,
    OPN_YM3438_VOICES = 7,
    OPN_FIRST_SSG_VOICE = 6,
    OPN_FIRST_ADPCM_A_VOICE = 9,
    OPN_ADPCM_B_VOICE = 15,
    OPN_VOICES = 16,
};

typedef struct opn_voice {
    bool key_on, muted, sampled;
    uint32_t notes; /* started so far */
    int32_t tone;   /* an ADPCM sample's start page; else -1 */
    float level;    /* 0 to 1 */
    float pitch;    /* Hz; if `sampled`, samples a second */
} opn_voice;

/* Mutes the voices whose bits are set in `voices`, and unmutes the rest. They run on unheard. */
void opn_mute(opn *chip, uint64_t cycle, uint64_t voices);

/* Tells what each voice is doing at `cycle`. It changes no sample. */
void opn_inspect(opn *chip, uint64_t cycle, opn_voice voices[OPN_VOICES]);

/* Takes one write from opn_recreate. */
typedef void opn_writer(void *context, opn_address address, uint8_t value);

/* Gives the writes that bring a chip just out of reset to these registers, and start again the
 * notes and samples that play at `cycle`. */
void opn_recreate(const opn *chip, uint64_t cycle, opn_writer *write, void *context);

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
