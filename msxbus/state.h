/* The inside of a bus, for the library's own files. */
#ifndef MSXBUS_STATE_H
#define MSXBUS_STATE_H

#include "msxbus/msxbus.h"

enum { PORT_COUNT = 256, MAX_OBSERVERS = 8 };

struct msxbus_device {
    const msx_plugin *plugin;
    msx_instance *instance;
    const msx_stream_info *stream;
    double clock;       /* master cycles in a second of the bus */
    uint64_t tick_rate; /* as the instance was told */
    msxbus_sink sink;   /* NULL when the bus pulls nothing */
    void *sink_context;
};

typedef struct bus_observer {
    msxbus_observer see;
    void *context;
} bus_observer;

struct msxbus {
    msx_ticks now;
    /* Before this tick, advancing is only an addition. Never less than `now`. */
    msx_ticks horizon;
    msx_ticks deadline;
    msx_ticks slice;     /* 0 with no sink */
    msx_ticks slice_end; /* MSX_NEVER with no sink */
    uint64_t tick_rate;
    bool stopped, sink_refused;

    size_t observer_count;
    bus_observer observers[MAX_OBSERVERS];
    size_t device_count;
    msxbus_device devices[MSXBUS_MAX_DEVICES];
    msxbus_device *decoder[PORT_COUNT];
    const msx_port *ports[PORT_COUNT];
};

/* Makes the slices short enough that this device drops no sound between two pulls. */
void msxbus_fit_slices(msxbus *bus, const msxbus_device *device);

/* Sets the time, forwards or backwards, with no sound on the way. */
void msxbus_jump(msxbus *bus, msx_ticks tick);

#endif
