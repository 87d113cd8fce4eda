/* The host's side of the plugin ABI: modules, and a bus with its ports, time, IRQ and sound.
 * A function that takes an msx_error fills it when it returns NULL or false. One thread per bus. */
#ifndef MSXBUS_H
#define MSXBUS_H

#include "msxbus/msx_plugin.h"

#ifdef __cplusplus
extern "C" {
#endif

#define MSXBUS_MAX_DEVICES 8

typedef struct msxbus_module msxbus_module;
typedef struct msxbus msxbus;
typedef struct msxbus_device msxbus_device;

/* Loads a plugin and checks its ABI. Close it only after the buses that use it are destroyed. */
msxbus_module *msxbus_module_open(const char *path, msx_error *error);
/* Its description, until it is closed. */
const msx_plugin *msxbus_module_plugin(const msxbus_module *module);
/* Unloads it. NULL is allowed. */
void msxbus_module_close(msxbus_module *module);

/* An empty bus at tick 0. A rate of 0 stands for the master clock of the first device. */
msxbus *msxbus_create(uint64_t tick_rate, msx_error *error);
/* Destroys the devices too. NULL is allowed. */
void msxbus_destroy(msxbus *bus);

/* Takes a device's frames, in order. Returning false stops the bus. */
typedef bool (*msxbus_sink)(void *context, const int16_t *frames, size_t count);

typedef struct msxbus_device_config {
    const msx_option *options;
    size_t option_count;
    const msx_rom *roms; /* their data must outlive the bus */
    size_t rom_count;
    const char *stream; /* the one that goes to the sink, by name; NULL for no sound */
    msxbus_sink sink;
    void *sink_context;
    void (*rom_played)(void *context, const char *key);
    void *rom_context;
} msxbus_device_config;

/* How the error of a port clash begins. */
#define MSXBUS_PORT_CLASH "port clash"

/* Creates a device at tick 0. Fails on a port clash, an unknown stream, or what create refuses. */
msxbus_device *msxbus_attach(msxbus *bus, const msx_plugin *plugin,
                             const msxbus_device_config *config, msx_error *error);

/* The same, for a device that runs from a crystal of this many Hz instead of its master clock: its
 * pitch, its timers and its streams' rates are in proportion. Its instance is given a tick rate
 * that is scaled and rounded, so this also fails if the bus's ticks are too coarse for that. */
msxbus_device *msxbus_attach_with_crystal(msxbus *bus, const msx_plugin *plugin,
                                          const msxbus_device_config *config, uint32_t crystal,
                                          msx_error *error);

/* How many devices are attached. */
size_t msxbus_device_count(const msxbus *bus);
/* A device, in the order of attaching; NULL past the last. */
msxbus_device *msxbus_device_at(const msxbus *bus, size_t index);
/* The plugin that it was made from. */
const msx_plugin *msxbus_device_plugin(const msxbus_device *device);
/* Its instance, for the functions of an extension. The bus owns it. */
msx_instance *msxbus_device_instance(const msxbus_device *device);
/* The tick rate that its instance was given: the bus's, unless it has another crystal. */
uint64_t msxbus_device_tick_rate(const msxbus_device *device);
/* The stream that goes to the sink, or NULL. */
const msx_stream_info *msxbus_device_stream(const msxbus_device *device);
/* How many frames of that stream a second of the bus's time brings. */
double msxbus_device_frame_rate(const msxbus_device *device);
/* The table of one of its plugin's extensions, or NULL. */
const void *msxbus_device_extension(const msxbus_device *device, const char *name);
/* The description of a port, or NULL if no device decodes it. */
const msx_port *msxbus_port(const msxbus *bus, uint16_t address);

/* An OUT. An access happens at the present tick, and takes no time. Only the low byte of `address`
 * is decoded. */
void msxbus_out(msxbus *bus, uint16_t address, uint8_t value);
/* An IN. An empty port reads FFh. */
uint8_t msxbus_in(msxbus *bus, uint16_t address);
/* What an IN would give now. It changes nothing. */
uint8_t msxbus_peek(const msxbus *bus, uint16_t address);
/* What it would give at a later time, with no access until then. */
uint8_t msxbus_peek_at(const msxbus *bus, uint16_t address, msx_ticks time);
/* Pulses every device's reset line. Time runs on. */
void msxbus_reset(msxbus *bus);

/* Whether any device asserts its interrupt line. */
bool msxbus_irq(const msxbus *bus);
/* The first later tick at which a device's line changes by itself, or MSX_NEVER. */
msx_ticks msxbus_next_irq_change(const msxbus *bus);

/* Ticks in a second. */
uint64_t msxbus_tick_rate(const msxbus *bus);
/* The present tick. */
msx_ticks msxbus_now(const msxbus *bus);

/* Lets time pass. On the way the sinks get their sound in slices of at most MSXBUS_SLICE_MS, all
 * devices in step; up to one slice stays behind until msxbus_flush. Returns false once the bus has
 * stopped, which tells a driver to end: time then stands still. */
bool msxbus_advance(msxbus *bus, msx_ticks duration);
#define MSXBUS_SLICE_MS 50

/* Gives the sinks every frame that is complete now. Returns false if one of them refused. */
bool msxbus_flush(msxbus *bus);

/* The bus stops when time would pass `tick`, and stays at that tick. */
void msxbus_set_deadline(msxbus *bus, msx_ticks tick);
/* The deadline that a bus starts with, and the latest that it takes: time never wraps round. */
#define MSXBUS_LAST_TICK (MSX_NEVER - 1)
/* Whether a deadline has been set. */
bool msxbus_has_deadline(const msxbus *bus);
/* Stops time for good. */
void msxbus_stop(msxbus *bus);
/* Whether that, the deadline or a sink has stopped it. */
bool msxbus_stopped(const msxbus *bus);

/* The most bytes that a device's state takes, or 0 if its plugin has no states. */
size_t msxbus_state_size(const msxbus_device *device);
/* Writes its state at the present tick. Returns the size, or 0 if it does not fit. */
size_t msxbus_save(msxbus *bus, msxbus_device *device, uint8_t *state, size_t capacity);
/* Loads a state. The bus's time jumps to that of the state, so load all devices from states of one
 * moment. Sound that the sink has not had yet is dropped. A refused state changes nothing. */
bool msxbus_load(msxbus *bus, msxbus_device *device, const uint8_t *state, size_t size,
                 msx_error *error);

typedef enum msxbus_event_kind { MSXBUS_OUT, MSXBUS_IN, MSXBUS_RESET } msxbus_event_kind;

typedef struct msxbus_event {
    msxbus_event_kind kind;
    msx_ticks time;
    uint8_t port, value;
} msxbus_event;

/* Sees each access after it has happened. */
typedef void (*msxbus_observer)(void *context, const msxbus_event *event);
/* Adds one. False if the bus has too many. */
bool msxbus_add_observer(msxbus *bus, msxbus_observer observer, void *context);
/* Removes the one with this function and context, if it is there. */
void msxbus_remove_observer(msxbus *bus, msxbus_observer observer, void *context);

/* Fills in up to MSX_MAX_VOICES states, and returns how many: 0 if the plugin has no voices. Unlike
 * the extension itself, it gives the pitches that are heard with the device's crystal. */
size_t msxbus_inspect_voices(msxbus *bus, msxbus_device *device, msx_voice_state *states);

/* Puts into words the event that an observer has just been given, such as "wave 3: key on". Pitches
 * and periods are those of the device's crystal. The text is cut to `size` bytes with its NUL. */
void msxbus_explain(const msxbus *bus, const msxbus_event *event, char *text, size_t size);

#ifdef __cplusplus
}
#endif

#endif
