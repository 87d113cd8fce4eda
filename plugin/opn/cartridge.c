/* An OPN chip behind the plugin ABI. */
#include <stdlib.h>
#include <string.h>

#include "opn/options.h"
#include "plugin/opn/instance.h"
#include "util/error.h"

const msx_stream_info cartridge_streams[OPN_STREAMS] = {
    [OPN_MIX] = {"mix", OPN_MIX_FRAMES, OPN_MIX_CYCLES},
    [OPN_FM_TAP] = {"fm", 1, OPN_FM_FRAME_CYCLES},
    [OPN_SSG_TAP] = {"ssg", 1, OPN_SSG_FRAME_CYCLES},
};

const char *const cartridge_status_bits[8] = {"FTA", "FTB", [7] = "BUSY"};

/* As 14, 0x14, &H14, $14 or 14h. */
static bool parse_base(const char *text, uint8_t *base, msx_error *error)
{
    bool two_marks =
        (text[0] == '0' && (text[1] | 0x20) == 'x') || (text[0] == '&' && (text[1] | 0x20) == 'h');
    const char *digits = text + (two_marks ? 2 : text[0] == '$');
    size_t count = strspn(digits, "0123456789ABCDEFabcdef");
    bool suffix = digits == text && (digits[count] | 0x20) == 'h';
    unsigned long port = strtoul(digits, NULL, 16);
    *base = (uint8_t)port;
    return (count && !digits[count + suffix] && port <= 0x100 - CARTRIDGE_PORTS) ||
           error_set(error,
                     "'%.100s' is no base; give the first of four ports in hexadecimal, from 00 "
                     "to FC",
                     text);
}

static void sample_started(void *context, opn_adpcm unit)
{
    msx_instance *self = context;
    rom_was_played(&self->roms[unit]);
}

static size_t pull_mix(msx_instance *self, msx_ticks now, int16_t *frames, size_t capacity)
{
    return opn_pull(self->chip, timebase_advance(&self->time, now), OPN_MIX, frames, capacity);
}

static size_t render_for_mixer(msx_instance *self, msx_ticks now, int16_t *frames, size_t count)
{
    timebase_advance(&self->time, now);
    return mixer_render(self->feed, now, frames, count);
}

const msx_mixer_extension plugin_mixer = {render_for_mixer};

static void set_up(msx_instance *self, const msx_config *config, opn_description chip, uint8_t base)
{
    const msx_plugin *plugin = msx_plugin_entry();
    for (unsigned i = 0; i < CARTRIDGE_PORTS; i++) {
        self->ports[i] = plugin->default_ports[i];
        self->ports[i].number = (uint8_t)(base + i);
    }
    for (size_t i = 0; i < plugin->rom_count; i++) {
        self->roms[i] = rom_from(config, &plugin->roms[i]);
        chip.memory[i] = (opn_memory){self->roms[i].data, self->roms[i].size};
    }
    chip.open_streams = config->open_streams;
    chip.context = self;
    self->model = chip.model;
    self->time = timebase_make(config->tick_rate, OPN_CLOCK);
    self->chip = opn_create(&chip);
}

msx_instance *cartridge_create(const msx_config *config, msx_error *error)
{
    const msx_plugin *plugin = msx_plugin_entry();
    if (!config_check(plugin, config, error))
        return NULL;
    const char *kernels = config_option(config, &plugin->options[KERNELS_OPTION]);
    opn_description chip = {.kernels = strcmp(kernels, "best") != 0 ? kernels : NULL,
                            .sample_started = sample_started};
    const char *balance = plugin->option_count > BALANCE_OPTION
                              ? config_option(config, &plugin->options[BALANCE_OPTION])
                              : "off";
    unsigned levels[2];
    uint8_t base;
    if (!parse_base(config_option(config, &plugin->options[BASE_OPTION]), &base, error) ||
        !config_check_kernels(kernels, opn_kernels_name, error) ||
        !config_parse_balance(balance, levels, error) ||
        !cartridge_choose_model(config, &chip.model, error))
        return NULL;

    msx_instance *self = calloc(1, sizeof *self);
    if (self)
        set_up(self, config, chip, base);
    if (self && self->chip && mixer_create(&self->feed, plugin, config, pull_mix, self)) {
        opn_render_ahead(self->chip);
        opn_set_balance(self->chip, levels[0], levels[1]);
        return self;
    }
    cartridge_destroy(self);
    error_set(error, "out of memory");
    return NULL;
}

void cartridge_destroy(msx_instance *self)
{
    if (self) {
        opn_destroy(self->chip);
        free(self->feed);
    }
    free(self);
}

const msx_port *cartridge_ports(const msx_instance *self, size_t *count)
{
    *count = CARTRIDGE_PORTS;
    return self->ports;
}

void cartridge_reset(msx_instance *self, msx_ticks now)
{
    opn_reset(self->chip, timebase_advance(&self->time, now));
    checker_restart(self);
}

void cartridge_write(msx_instance *self, msx_ticks now, uint8_t port, uint8_t value)
{
    uint64_t cycle = timebase_advance(&self->time, now);
    opn_address address;
    if (!cartridge_decode(self, port, &address))
        return;
    if (self->checker.watcher.warn)
        checker_before_write(self, cycle, address, value);
    opn_write(self->chip, cycle, address, value);
}

uint8_t cartridge_peek(const msx_instance *self, msx_ticks now, uint8_t port)
{
    opn_address address;
    return cartridge_decode(self, port, &address)
               ? opn_read(self->chip, timebase_cycle(&self->time, now), address)
               : 0xFF;
}

uint8_t cartridge_read(msx_instance *self, msx_ticks now, uint8_t port)
{
    timebase_advance(&self->time, now);
    uint8_t value = cartridge_peek(self, now, port);
    if (self->checker.watcher.warn && port == self->ports[OPN_SELECT_0].number)
        checker_after_status(self, value);
    return value;
}

bool cartridge_irq(const msx_instance *self, msx_ticks now)
{
    return timebase_cycle(&self->time, now) >= opn_irq_cycle(self->chip);
}

msx_ticks cartridge_next_irq_change(const msx_instance *self, msx_ticks now)
{
    return timebase_tick_to_come(&self->time, now, opn_irq_cycle(self->chip));
}

size_t cartridge_pull(msx_instance *self, msx_ticks now, uint32_t stream, int16_t *frames,
                      size_t capacity)
{
    uint64_t cycle = timebase_advance(&self->time, now);
    if (stream >= msx_plugin_entry()->stream_count || (stream == OPN_MIX && self->feed))
        return 0;
    return opn_pull(self->chip, cycle, (opn_stream)stream, frames, capacity);
}
