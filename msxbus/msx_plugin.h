/* The MSX device plugin ABI: everything that a host and a cartridge know of each other.
 *
 * A plugin is a shared library that exports one symbol, msx_plugin_entry. A host calls it, checks
 * the version, creates an instance, and forwards the CPU's port accesses with their time.
 *
 * Time     A count of ticks since power-on, at a rate that the host chooses. The plugin converts it
 *          exactly: master cycle = floor(ticks * master_clock / tick_rate). Time never runs
 *          backwards: a time before the latest one given to reset, write, read or pull means that
 *          latest one.
 * Threads  Instances share nothing, and may run on different threads. Calls on one instance must
 *          not overlap. Callbacks run on the caller's thread, and must not call the instance.
 * Memory   Only create allocates. Strings are UTF-8. What a plugin returns stays the plugin's:
 *          descriptions last until it is unloaded, an instance's port list until destroy.
 * Failure  A plugin never prints, exits or aborts.
 * Growth   Within one major version, structs that begin with `size` only gain members at their end,
 *          and no other struct changes. Use MSX_HAS_MEMBER before a member newer than version 1.0.
 *
 * SPDX-License-Identifier: MIT
 */
#ifndef MSX_PLUGIN_H
#define MSX_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MSX_ABI_MAJOR 1
#define MSX_ABI_MINOR 1

#define MSX_HAS_MEMBER(type, object, member)                                                       \
    ((object)->size >= offsetof(type, member) + sizeof(((type *)0)->member))

typedef uint64_t msx_ticks;

#define MSX_NEVER UINT64_MAX
#define MSX_MAX_TICK_RATE UINT64_C(10000000000)

/* One emulated cartridge. Each plugin defines it for itself. */
typedef struct msx_instance msx_instance;

/* A port that a cartridge decodes, from the low byte of the Z80's address. */
typedef struct msx_port {
    uint8_t number;
    const char *name;
    /* For a status port, eight names from bit 0 up, with NULL for an unused bit. Else NULL. */
    const char *const *status_bits;
} msx_port;

typedef struct msx_option_info {
    const char *key;
    const char *default_value;
    const char *help;
} msx_option_info;

/* A ROM that the cartridge wants from the host. It also runs without. */
typedef struct msx_rom_info {
    const char *key;
    const char *help;
    uint32_t min_size, max_size; /* bytes */
} msx_rom_info;

/* A stream of frames, each a left and a right int16_t. It makes `frames` frames in every `cycles`
 * master cycles, so floor(T * frames / cycles) are complete at master cycle T. */
typedef struct msx_stream_info {
    const char *name;
    uint32_t frames, cycles;
} msx_stream_info;

typedef struct msx_option {
    const char *key;
    const char *value;
} msx_option;

/* The host owns `data`, and keeps it unchanged until it destroys the instance. */
typedef struct msx_rom {
    const char *key;
    const uint8_t *data;
    size_t size;
} msx_rom;

/* Zero it, then set what you need. Only the ROMs' data and `context` must outlive create. */
typedef struct msx_config {
    uint32_t size; /* sizeof(msx_config) */
    /* Bit n opens streams[n]. With none open, an instance does not synthesise at all: its voices
     * stand still, while its reads, timers and interrupts are unaffected. */
    uint32_t open_streams;
    uint64_t tick_rate;        /* ticks per second, 1 to MSX_MAX_TICK_RATE */
    const msx_option *options; /* of two with the same key, the later wins */
    size_t option_count;
    const msx_rom *roms;
    size_t rom_count;
    void *context;
    /* Optional. Called from write, once for each ROM, when a program first plays from it, whether
     * or not the host supplied it. That is the moment to tell the user that it is missing. */
    void (*rom_played)(void *context, const char *key);
    /* Since 1.1. Unless 0, the rate in Hz at which the extension msx.mixer/1 gives stream 0, which
     * must be open. A plugin without that extension ignores it. */
    uint32_t mixer_rate;
} msx_config;

/* Why a call failed, in a phrase for the user. */
typedef struct msx_error {
    char text[512];
} msx_error;

typedef struct msx_plugin {
    uint32_t size;      /* sizeof(msx_plugin), as the plugin was built */
    uint16_t abi_major; /* a host must refuse any but its own */
    uint16_t abi_minor;

    const char *name;  /* lower case, as in the file's name: "moonsound" */
    const char *title; /* for people: "MoonSound (Yamaha OPL4)" */
    const char *version;
    uint32_t master_clock; /* Hz */
    /* How much unpulled sound an instance keeps. See pull. */
    uint32_t backlog_ms;

    const msx_port *default_ports;
    size_t default_port_count;
    const msx_option_info *options;
    size_t option_count;
    const msx_rom_info *roms;
    size_t rom_count;
    /* The first is "mix", what the cartridge plays. The others are taps for tests. */
    const msx_stream_info *streams;
    size_t stream_count;

    /* Makes a cartridge that is powered on at tick 0; the caller destroys it. Returns NULL for a
     * bad option or ROM, or for lack of memory, and fills `error` unless that is NULL.
     * Any thread, at any time. */
    msx_instance *(*create)(const msx_config *config, msx_error *error);

    /* Frees the instance. NULL is allowed. */
    void (*destroy)(msx_instance *instance);

    /* The ports that this instance decodes, which an option may have moved. They never change. */
    const msx_port *(*ports)(const msx_instance *instance, size_t *count);

    /* Pulses the reset line. Time and the streams run on, and sample RAM is kept. */
    void (*reset)(msx_instance *instance, msx_ticks now);

    /* An OUT and an IN. A port that the cartridge does not decode is ignored, and reads FFh. */
    void (*write)(msx_instance *instance, msx_ticks now, uint8_t port, uint8_t value);
    uint8_t (*read)(msx_instance *instance, msx_ticks now, uint8_t port);

    /* What read would return, for debuggers. It changes nothing, not even the latest time. */
    uint8_t (*peek)(const msx_instance *instance, msx_ticks now, uint8_t port);

    /* Whether the cartridge asserts its interrupt line at `now`. */
    bool (*irq)(const msx_instance *instance, msx_ticks now);

    /* The first tick after `now` at which irq will differ if there is no access until then, or
     * MSX_NEVER. Ask irq and this again at that tick, and after each reset, write and read. */
    msx_ticks (*next_irq_change)(const msx_instance *instance, msx_ticks now);

    /* Hands over the next frames of an open stream that are complete at `now`, at most `capacity`
     * of them, into 2 * capacity samples at `frames`. Returns how many: fewer than `capacity` means
     * that the stream has caught up. The samples do not depend on when or how often a host pulls.
     * A stream that is not in open_streams always gives 0, and so does stream 0 with a mixer_rate.
     *
     * An access, or a pull of another stream, may make an instance synthesise up to its time. Of
     * the frames that then wait, it keeps at least the last backlog_ms, and may drop older ones. */
    size_t (*pull)(msx_instance *instance, msx_ticks now, uint32_t stream, int16_t *frames,
                   size_t capacity);

    /* The table of functions of an optional extension, or NULL if the plugin does not have it.
     * Any thread, at any time. */
    const void *(*extension)(const char *name);
} msx_plugin;

/* Extensions. A table never changes under its name. A function that takes `now` and an instance
 * that is not const counts as an access: that time becomes the latest. */

#define MSX_EXTENSION_STATE "msx.state/1"

/* Saved states. They hold no pointers and are the same on every machine, and every later version of
 * a plugin loads them. */
typedef struct msx_state_extension {
    /* The most bytes that a state of this instance takes. It never changes. */
    size_t (*size)(const msx_instance *instance);

    /* Writes the state at `now` and returns its size, or 0 if `capacity` is too small. Frames that
     * wait to be pulled are not part of it, and still wait afterwards. */
    size_t (*save)(msx_instance *instance, msx_ticks now, uint8_t *state, size_t capacity);

    /* Puts an instance with the same options and ROMs into that state. Its time jumps, perhaps
     * backwards, to that of the save, which `now` gets in this instance's ticks. Waiting frames are
     * dropped, and each stream goes on with the first frame completed after that time.
     * Any bytes are safe to pass. If they are refused, it returns false, fills `error` unless that
     * is NULL, and changes nothing. */
    bool (*load)(msx_instance *instance, const uint8_t *state, size_t size, msx_ticks *now,
                 msx_error *error);
} msx_state_extension;

#define MSX_EXTENSION_MIXER "msx.mixer/1"

#define MSX_MIN_MIXER_RATE 8000
#define MSX_MAX_MIXER_RATE 384000

/* For a mixer that wants a given number of frames at its own rate, msx_config's mixer_rate. They
 * are band-limited, and the same on every machine. Unlike those of pull, the frames that wait here
 * are part of a saved state. Loading a state that was saved with another mixer_rate, or with none,
 * empties the queue. */
typedef struct msx_mixer_extension {
    /* Always writes `count` frames, 2 * count samples. Call it at least every backlog_ms.
     *
     * By t seconds, time has made at least ceil(t * mixer_rate) + 1 frames. Returns how many of the
     * `count` are such frames. The rest repeat the last of them, and take nothing from the next
     * call. Frames that are not asked for wait; of those, it keeps the last backlog_ms.
     * Without a mixer_rate, it writes silence and returns 0. */
    size_t (*render)(msx_instance *instance, msx_ticks now, int16_t *frames, size_t count);
} msx_mixer_extension;

#define MSX_EXTENSION_VOICES "msx.voices/1"

#define MSX_MAX_VOICES 64

typedef struct msx_voice_state {
    bool key_on;
    bool muted;
    bool sampled;
    uint32_t notes; /* started since create; it may wrap, and may rise a frame after `key_on` */
    int32_t tone;   /* the number of the sample or instrument, or -1 */
    /* From 0 to 1, of the voice's full scale: envelope and volume, whatever the waveform. Without
     * an open stream the envelopes stand still, and this means nothing. */
    float level;
    /* The note's frequency in Hz. If `sampled`, the samples played in a second instead. */
    float pitch;
} msx_voice_state;

/* A set of voices has bit n for voice n. */
typedef struct msx_voices_extension {
    const char *const *names; /* lower-case letters and then a number from 1, such as "fm3" */
    size_t count;             /* at most MSX_MAX_VOICES */

    /* Leaves exactly these voices out of all streams from `now` on. They run on unheard. Neither
     * reset nor a loaded state changes the set. */
    void (*mute)(msx_instance *instance, msx_ticks now, uint64_t voices);

    /* Fills in `count` states. It changes no sample. */
    void (*inspect)(msx_instance *instance, msx_ticks now, msx_voice_state *states);
} msx_voices_extension;

#define MSX_EXTENSION_TONES "msx.tones/1"

/* An instrument in a cartridge's ROM. Keys are MIDI notes, where middle C is 60. */
typedef struct msx_tone {
    const char *name; /* "grand piano 6": an instrument's tones differ in their last word */
    float root;       /* the key that is heard at 44,100 samples a second */
    uint8_t lowest_key, highest_key, usual_key;
    bool is_pitched; /* a drum or an effect is not, and sounds as meant at its usual key */
} msx_tone;

typedef struct msx_tones_extension {
    uint32_t count; /* no tone from this number on is known */

    /* What a voice's `tone` is. NULL if it is unknown, as with a ROM of the user's own making. With
     * no instance, it answers for the usual ROM. The result lasts as long as the plugin. */
    const msx_tone *(*find)(const msx_instance *instance, int32_t tone);
} msx_tones_extension;

#define MSX_EXTENSION_REGISTERS "msx.registers/1"

typedef struct msx_register_bank {
    const char *name;
    uint32_t size;
} msx_register_bank;

typedef struct msx_registers_extension {
    const msx_register_bank *banks;
    size_t bank_count;

    /* What a register holds, or FFh if there is no such one. It changes nothing. */
    uint8_t (*peek)(const msx_instance *instance, uint32_t bank, uint32_t number);

    /* For a recording that starts in mid-run: calls `write` with port writes that give a fresh
     * instance this one's registers and sample RAM. They need no time between them. Notes that are
     * held start again, notes that are dying away are lost, and timers count from their start. */
    void (*recreate)(const msx_instance *instance,
                     void (*write)(void *context, uint8_t port, uint8_t value), void *context);
} msx_registers_extension;

#define MSX_EXTENSION_WARNINGS "msx.warnings/1"

typedef struct msx_warning_tag {
    const char *name; /* "busy" */
    bool timing;      /* it means nothing unless accesses come at their true times */
} msx_warning_tag;

/* Something that works here, but would go wrong on a real cartridge. */
typedef struct msx_warning {
    const msx_warning_tag *tag; /* lasts as long as the plugin */
    uint32_t variant;           /* a warning with the same tag and variant is a repeat */
    msx_ticks time;
    uint64_t place;             /* what the watcher said when the access was made */
    const char *cause, *remedy; /* valid during the call */
} msx_warning;

typedef struct msx_watcher {
    void *context;
    /* Where the program is, in the host's own terms, such as a line or the Z80's PC. It is only
     * asked during a suspect access. If it is NULL, every place is 0. */
    uint64_t (*place)(void *context);
    void (*warn)(void *context, const msx_warning *warning);
} msx_watcher;

typedef struct msx_warnings_extension {
    const msx_warning_tag *tags;
    size_t tag_count;

    /* Starts checking accesses, with a copy of the watcher; or stops, if that is NULL. Some
     * accesses can only be judged by what follows. Stopping judges those that are still open, so do
     * it when the program ends. Checking changes no read and no sample. */
    void (*watch)(msx_instance *instance, const msx_watcher *watcher);
} msx_warnings_extension;

#define MSX_EXTENSION_REMARKS "msx.remarks/1"

/* Remarks are about what the manuals forbid, but what does no known harm. The table is an
 * msx_warnings_extension with the remarks' tags. Its watch takes the place of the other one's: the
 * watcher gets the warnings and the remarks, and tells them apart by their tags. */

#define MSX_EXTENSION_ADVICE "msx.advice/1"

/* `remedy` is an option with which the program would sound right. Both are valid during the call.
 */
typedef void (*msx_advisor)(void *context, const char *cause, const msx_option *remedy);

/* For listeners: says when a program needs another cartridge, such as one with more RAM. */
typedef struct msx_advice_extension {
    /* From now on, write may call `advise`; NULL stops that. Later advice replaces earlier advice.
     * It costs little, and changes no read and no sample. */
    void (*ask)(msx_instance *instance, msx_advisor advise, void *context);
} msx_advice_extension;

#define MSX_EXTENSION_EXPLAIN "msx.explain/1"

typedef struct msx_explain_extension {
    /* Puts into words the read or write that has just been made, such as "wave 3: key on, pan
     * left". The text is cut to `size` bytes with its NUL. It changes nothing. */
    void (*explain)(const msx_instance *instance, bool written, uint8_t port, uint8_t value,
                    char *text, size_t size);
} msx_explain_extension;

#define MSX_EXTENSION_EXPLAIN_AT_SPEED "msx.explain-at-speed/1"

/* For a host that stands in for another crystal by giving a tick rate other than its true one. */
typedef struct msx_explain_at_speed_extension {
    /* As explain, with the pitches and periods of a crystal `speed` times the master clock. */
    void (*explain)(const msx_instance *instance, double speed, bool written, uint8_t port,
                    uint8_t value, char *text, size_t size);
} msx_explain_at_speed_extension;

#define MSX_EXTENSION_IRQ_ADVICE "msx.irq-advice/1"

/* For a host that finds that a program lets the cartridge interrupt, and has no handler. */
typedef struct msx_irq_advice_extension {
    const char *remedy; /* "mask the timer in FM register 04h" */
} msx_irq_advice_extension;

#if defined(_WIN32) && defined(MSX_BUILDING_PLUGIN)
#define MSX_PLUGIN_EXPORT __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define MSX_PLUGIN_EXPORT __attribute__((visibility("default")))
#else
#define MSX_PLUGIN_EXPORT
#endif

#define MSX_PLUGIN_ENTRY_NAME "msx_plugin_entry"
typedef const msx_plugin *(*msx_plugin_entry_function)(void);

/* The one exported symbol. Any thread, at any time. */
MSX_PLUGIN_EXPORT const msx_plugin *msx_plugin_entry(void);

#ifdef __cplusplus
}
#endif

#endif
