/* What the YM3438's and the YM2610's plugins share: all but their descriptions. */
#ifndef PLUGIN_OPN_INSTANCE_H
#define PLUGIN_OPN_INSTANCE_H

#include "opn/view.h"
#include "plugin/config.h"
#include "plugin/extensions.h"
#include "plugin/mixer.h"
#include "plugin/rom.h"
#include "plugin/timebase.h"
#include "plugin/warning.h"

enum { CARTRIDGE_PORTS = 4 };

typedef struct checker {
    msx_watcher watcher; /* `warn` is NULL while nobody watches */
    bool remarks;
    /* The cycles until which something is too early. */
    uint64_t address_until, data_until;
    uint64_t released_until[OPN_CHANNELS][OPN_OPERATORS], dumped_until[OPN_A_CHANNELS];
    bool adpcm_b_hangs;
} checker;

struct msx_instance {
    timebase time;
    opn *chip;
    opn_model model;
    msx_port ports[CARTRIDGE_PORTS];
    mixer_feed *feed; /* or NULL */
    checker checker;
    plugin_rom roms[OPN_ADPCM_UNITS];
};

static inline bool cartridge_decode(const msx_instance *self, uint8_t port, opn_address *address)
{
    unsigned offset = (uint8_t)(port - self->ports[0].number);
    *address = (opn_address)(offset % CARTRIDGE_PORTS);
    return offset < CARTRIDGE_PORTS;
}

void checker_before_write(msx_instance *self, uint64_t cycle, opn_address address, uint8_t value);
void checker_after_status(msx_instance *self, uint8_t status);

/* After a reset or a loaded state: forgets the past. */
void checker_restart(msx_instance *self);

/* Each plugin defines this. It is only given a configuration that config_check has passed. */
bool cartridge_choose_model(const msx_config *config, opn_model *model, msx_error *error);

/* The options that both have come first. */
enum { BASE_OPTION, KERNELS_OPTION, VARIANT_OPTION, BALANCE_OPTION };
#define CARTRIDGE_OPTIONS                                                                          \
    {"base", "14", "the first of the four ports, in hexadecimal"}, CONFIG_KERNELS_OPTION

/* In the order of opn_stream. */
extern const msx_stream_info cartridge_streams[OPN_STREAMS];
extern const char *const cartridge_status_bits[8];

msx_instance *cartridge_create(const msx_config *config, msx_error *error);
void cartridge_destroy(msx_instance *self);
const msx_port *cartridge_ports(const msx_instance *self, size_t *count);
void cartridge_reset(msx_instance *self, msx_ticks now);
void cartridge_write(msx_instance *self, msx_ticks now, uint8_t port, uint8_t value);
uint8_t cartridge_read(msx_instance *self, msx_ticks now, uint8_t port);
uint8_t cartridge_peek(const msx_instance *self, msx_ticks now, uint8_t port);
bool cartridge_irq(const msx_instance *self, msx_ticks now);
msx_ticks cartridge_next_irq_change(const msx_instance *self, msx_ticks now);
size_t cartridge_pull(msx_instance *self, msx_ticks now, uint32_t stream, int16_t *frames,
                      size_t capacity);
void cartridge_mute(msx_instance *self, msx_ticks now, uint64_t voices);
void cartridge_inspect(msx_instance *self, msx_ticks now, msx_voice_state *states);

/* The members of msx_plugin that are the same for both. */
#define CARTRIDGE_DESCRIPTION                                                                      \
    PLUGIN_DESCRIPTION, .master_clock = OPN_CLOCK, .backlog_ms = OPN_BACKLOG_MS,                   \
                        .default_port_count = CARTRIDGE_PORTS, .streams = cartridge_streams,       \
                        .create = cartridge_create, .destroy = cartridge_destroy,                  \
                        .ports = cartridge_ports, .reset = cartridge_reset,                        \
                        .write = cartridge_write, .read = cartridge_read, .peek = cartridge_peek,  \
                        .irq = cartridge_irq, .next_irq_change = cartridge_next_irq_change,        \
                        .pull = cartridge_pull

#endif
