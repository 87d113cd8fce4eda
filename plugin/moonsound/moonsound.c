/* The MoonSound cartridge: an OPL4 with 2 MiB of ROM and some SRAM, behind the plugin ABI. */
#include <stdlib.h>
#include <string.h>

#include "opl4/options.h"
#include "plugin/config.h"
#include "plugin/moonsound/instance.h"
#include "plugin/moonsound/memory_map.h"
#include "util/error.h"
#include "util/free_rom.h"

#define MOONSOUND_BASE "C4,7E"

enum { SRAM_OPTION, KERNELS_OPTION, BASE_OPTION, MISSED_NOTES_OPTION, BALANCE_OPTION };

static const msx_option_info options[] = {
    [SRAM_OPTION] = {"sram", "128", "sample RAM in KiB: " MOONSOUND_SRAM_SIZES},
    [KERNELS_OPTION] = CONFIG_KERNELS_OPTION,
    [BASE_OPTION] = {"base", MOONSOUND_BASE,
                     "the first FM port and the first wave port, for a second chip"},
    [MISSED_NOTES_OPTION] = {"missed-notes", "off",
                             "on: a wave voice looks at its key only once a frame"},
    [BALANCE_OPTION] = CONFIG_BALANCE_OPTION("wave and FM"),
};

static const msx_rom_info roms[] = {
    {"rom", "the wave ROM, Yamaha's YRW801", MOONSOUND_ROM_SIZE, MOONSOUND_ROM_SIZE},
};

static const msx_stream_info streams[] = {
    [OPL4_MIX] = {"mix", 1, OPL4_WAVE_FRAME_CYCLES},
    [OPL4_FM_TAP] = {"fm", 1, OPL4_FM_FRAME_CYCLES},
    [OPL4_WAVE_TAP] = {"wave", 1, OPL4_WAVE_FRAME_CYCLES},
};

static const char *const status_bits[8] = {"BUSY", "LD", NULL, NULL, NULL, "FT2", "FT1", "IRQ"};

static const msx_port default_ports[MOONSOUND_PORTS] = {
    {0x7E, "wave register", NULL},
    {0x7F, "wave data", NULL},
    {0xC4, "FM register in bank 0, status", status_bits},
    {0xC5, "FM data", NULL},
    {0xC6, "FM register in bank 1, status", status_bits},
    {0xC7, "FM data", NULL},
};

static bool place_ports(const char *base, msx_port ports[MOONSOUND_PORTS], msx_error *error)
{
    static const char digits[] = "0123456789ABCDEFabcdef";
    bool well_formed =
        strspn(base, digits) == 2 && base[2] == ',' && strspn(base + 3, digits) == 2 && !base[5];
    unsigned long fm = well_formed ? strtoul(base, NULL, 16) : 0;
    unsigned long wave = well_formed ? strtoul(base + 3, NULL, 16) : 0;
    if (fm % 4 || wave % 2 || wave / 4 == fm / 4)
        return error_set(
            error,
            "'%.100s' is no base; give the first of four FM ports and of two other wave "
            "ports, each a multiple of that number, as in " MOONSOUND_BASE,
            base);
    for (unsigned i = 0; i < MOONSOUND_PORTS; i++) {
        ports[i] = default_ports[i];
        ports[i].number = (uint8_t)(i < FIRST_FM_PORT ? wave + i : fm + i - FIRST_FM_PORT);
    }
    return true;
}

static void tone_started(void *context, uint32_t header, uint32_t samples)
{
    msx_instance *self = context;
    if (header < MOONSOUND_ROM_SIZE || samples < MOONSOUND_ROM_SIZE)
        rom_was_played(&self->rom);
    if (self->advisor.advise)
        advice_note_tone(self, header);
}

static const char *runnable_kernels(size_t index)
{
    for (size_t i = 0; opl4_kernels_name(i); i++)
        if (opl4_kernels_find(opl4_kernels_name(i)) && !index--)
            return opl4_kernels_name(i);
    return NULL;
}

static bool choose_kernels(const char *name, opl4_description *chip, msx_error *error)
{
    chip->kernels = opl4_kernels_find(name);
    return config_check_kernels(name, runnable_kernels, error);
}

static size_t pull_mix(msx_instance *self, msx_ticks now, int16_t *frames, size_t capacity)
{
    return opl4_pull(self->chip, timebase_advance(&self->time, now), OPL4_MIX, frames, capacity);
}

static size_t render_for_mixer(msx_instance *self, msx_ticks now, int16_t *frames, size_t count)
{
    timebase_advance(&self->time, now);
    return mixer_render(self->feed, now, frames, count);
}

const msx_mixer_extension plugin_mixer = {render_for_mixer};

static void destroy(msx_instance *self)
{
    if (self) {
        opl4_destroy(self->chip);
        free(self->feed);
    }
    free(self);
}

static msx_instance *create(const msx_config *config, msx_error *error)
{
    opl4_description chip = {.tone_started = tone_started};
    msx_port placed[MOONSOUND_PORTS];
    bool misses_notes;
    unsigned levels[2];
    if (!config_check(msx_plugin_entry(), config, error) ||
        !place_ports(config_option(config, &options[BASE_OPTION]), placed, error) ||
        !config_switch(config, &options[MISSED_NOTES_OPTION], &misses_notes, error) ||
        !config_parse_balance(config_option(config, &options[BALANCE_OPTION]), levels, error) ||
        !choose_kernels(config_option(config, &options[KERNELS_OPTION]), &chip, error))
        return NULL;

    const char *sram = config_option(config, &options[SRAM_OPTION]);
    size_t sram_size;
    if (!moonsound_parse_sram_size(sram, &sram_size)) {
        error_set(error, "no MoonSound has '%.100s' KiB of SRAM; choose " MOONSOUND_SRAM_SIZES,
                  sram);
        return NULL;
    }

    msx_instance *self = calloc(1, sizeof *self + sram_size);
    if (self) {
        self->rom = rom_from(config, &roms[0]);
        self->has_free_rom = is_free_rom(self->rom.data, self->rom.size);
        memcpy(self->ports, placed, sizeof placed);
        self->sram_size = sram_size;
        moonsound_map_memory(&chip, self->rom.data, self->sram, sram_size);
        chip.open_streams = config->open_streams;
        chip.context = self;
        self->chip = opl4_create(&chip);
        self->time = timebase_make(config->tick_rate, OPL4_CLOCK);
    }
    if (!self || !self->chip ||
        !mixer_create(&self->feed, msx_plugin_entry(), config, pull_mix, self)) {
        destroy(self);
        error_set(error, "out of memory");
        return NULL;
    }
    if (misses_notes)
        opl4_sample_wave_keys(self->chip);
    opl4_render_ahead(self->chip);
    opl4_set_balance(self->chip, levels[0], levels[1]);
    return self;
}

static const msx_port *ports(const msx_instance *self, size_t *count)
{
    *count = MOONSOUND_PORTS;
    return self->ports;
}

static void reset(msx_instance *self, msx_ticks now)
{
    opl4_reset(self->chip, timebase_advance(&self->time, now));
    checker_restart(self);
}

static void write_port(msx_instance *self, msx_ticks now, uint8_t port, uint8_t value)
{
    uint64_t cycle = timebase_advance(&self->time, now);
    opl4_address address;
    if (!moonsound_decode(self, port, &address))
        return;
    if (address == OPL4_WAVE_DATA && self->advisor.advise)
        advice_note_upload(self);
    if (self->checker.watcher.warn)
        checker_write(self, cycle, address, value);
    else
        opl4_write(self->chip, cycle, address, value);
}

static uint8_t read_port(msx_instance *self, msx_ticks now, uint8_t port)
{
    uint64_t cycle = timebase_advance(&self->time, now);
    opl4_address address;
    if (!moonsound_decode(self, port, &address))
        return 0xFF;
    return self->checker.watcher.warn ? checker_read(self, cycle, address)
                                      : opl4_read(self->chip, cycle, address);
}

static uint8_t peek_port(const msx_instance *self, msx_ticks now, uint8_t port)
{
    uint64_t cycle = timebase_cycle(&self->time, now);
    opl4_address address;
    return moonsound_decode(self, port, &address) ? opl4_peek(self->chip, cycle, address) : 0xFF;
}

static bool irq(const msx_instance *self, msx_ticks now)
{
    return timebase_cycle(&self->time, now) >= opl4_irq_cycle(self->chip);
}

static msx_ticks next_irq_change(const msx_instance *self, msx_ticks now)
{
    /* Only a write or a reset releases the line. */
    return timebase_tick_to_come(&self->time, now, opl4_irq_cycle(self->chip));
}

static size_t pull(msx_instance *self, msx_ticks now, uint32_t stream, int16_t *frames,
                   size_t capacity)
{
    uint64_t cycle = timebase_advance(&self->time, now);
    if (stream >= COUNT(streams) || (stream == OPL4_MIX && self->feed))
        return 0;
    return opl4_pull(self->chip, cycle, (opl4_stream)stream, frames, capacity);
}

const msx_plugin *msx_plugin_entry(void)
{
    static const msx_plugin plugin = {
        PLUGIN_DESCRIPTION,
        .name = "moonsound",
        .title = "MoonSound (Yamaha OPL4)",
        .master_clock = OPL4_CLOCK,
        .backlog_ms = OPL4_BACKLOG_MS,
        .default_ports = default_ports,
        .default_port_count = MOONSOUND_PORTS,
        .options = options,
        .option_count = COUNT(options),
        .roms = roms,
        .rom_count = COUNT(roms),
        .streams = streams,
        .stream_count = COUNT(streams),
        .create = create,
        .destroy = destroy,
        .ports = ports,
        .reset = reset,
        .write = write_port,
        .read = read_port,
        .peek = peek_port,
        .irq = irq,
        .next_irq_change = next_irq_change,
        .pull = pull,
    };
    return &plugin;
}
