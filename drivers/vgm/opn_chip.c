/* A YM2612, YM3438, YM2610 or YM2610B of a log, on an OPN device.
 *
 * A log often ends a note and starts the next at one instant. The chip looks at its FM keys once a
 * frame, and at its ADPCM-A keys every third, where a dump beats a key-on. So such a key-on is held
 * back until the chip has looked. Nothing else is: the order of writes within a frame is not heard.
 */
#include <stdio.h>

#include "drivers/vgm/chip.h"

enum { MASTER_CLOCK = 8000000, FM_CYCLES = 144, ADPCM_CYCLES = 3 * FM_CYCLES };
enum { FIRST_BASE = 0x14, PORTS = 4 };
enum { KEY_REGISTER = 0x28, KEY_CHANNELS = 8, KEY_OPERATORS = 0xF0 };
enum { ADPCM_BANK = 1, ADPCM_REGISTER = 0x00, ADPCM_DUMP = 0x80, ADPCM_CHANNELS = 0x3F };

/* One channel's operators, as in the key register. */
typedef struct fm_keys {
    uint8_t seen, sent, wanted;
} fm_keys;

typedef struct opn_chip {
    vgm_chip chip;
    uint8_t base;
    uint64_t second; /* the ticks in which the device makes MASTER_CLOCK cycles */

    fm_keys keys[KEY_CHANNELS];
    bool holds_keys;
    msx_ticks keys_seen_at;

    uint8_t unseen_dumps, held_samples;
    msx_ticks dumps_seen_at;
} opn_chip;

static uint64_t crystal_for(vgm_kind kind, uint32_t clock)
{
    (void)kind;
    return clock;
}

static bool set_options(const vgm_chip *chip, setup_device *device, msx_error *error)
{
    char base[sizeof "14"];
    snprintf(base, sizeof base, "%02X", (uint8_t)(FIRST_BASE + PORTS * chip->position));
    return setup_set_option(device, "base", base, 0, error) &&
           (chip->kind != VGM_YM2610 || !chip->is_variant ||
            setup_set_option(device, VGM_VARIANT_OPTION, VGM_VARIANT_VALUE, 0, error));
}

static void start(vgm_chip *chip, const msx_port *ports, uint64_t device_tick_rate)
{
    opn_chip *self = (opn_chip *)chip;
    self->base = ports[0].number;
    self->second = device_tick_rate;
}

/* The first tick of the next period of so many cycles. Whole seconds are set aside first, as many
 * as hold whole periods, so that no product overflows. */
static msx_ticks next_period(const opn_chip *self, uint64_t cycles)
{
    msx_ticks now = msxbus_now(self->chip.bus), rest = now % (cycles * self->second);
    uint64_t cycle = (rest * MASTER_CLOCK / self->second / cycles + 1) * cycles;
    return now - rest + (cycle * self->second + MASTER_CLOCK - 1) / MASTER_CLOCK;
}

static void send(const opn_chip *self, uint8_t bank, uint8_t reg, uint8_t value)
{
    msxbus_out(self->chip.bus, (uint16_t)(self->base + 2 * bank), reg);
    msxbus_out(self->chip.bus, (uint16_t)(self->base + 2 * bank + 1), value);
}

static void send_keys(opn_chip *self, unsigned channel, uint8_t operators)
{
    self->keys[channel].sent = operators;
    send(self, 0, KEY_REGISTER, (uint8_t)(operators | channel));
}

static void catch_up_keys(opn_chip *self)
{
    if (msxbus_now(self->chip.bus) < self->keys_seen_at)
        return;
    self->keys_seen_at = next_period(self, FM_CYCLES);
    self->holds_keys = false;
    for (unsigned channel = 0; channel < KEY_CHANNELS; channel++) {
        fm_keys *keys = &self->keys[channel];
        keys->seen = keys->sent;
        if (keys->wanted != keys->sent)
            send_keys(self, channel, keys->wanted);
    }
}

/* The operators that one write keys on start together, but its key-offs never wait. */
static void write_keys(opn_chip *self, uint8_t value)
{
    catch_up_keys(self);
    unsigned channel = value % KEY_CHANNELS;
    fm_keys *keys = &self->keys[channel];
    keys->wanted = value & KEY_OPERATORS;
    if (!(keys->wanted & keys->seen & ~keys->sent)) {
        send_keys(self, channel, keys->wanted);
        return;
    }
    self->holds_keys = true;
    if (keys->sent & ~keys->wanted)
        send_keys(self, channel, keys->sent & keys->wanted);
}

static void catch_up_samples(opn_chip *self)
{
    if (msxbus_now(self->chip.bus) < self->dumps_seen_at)
        return;
    if (self->held_samples)
        send(self, ADPCM_BANK, ADPCM_REGISTER, self->held_samples);
    self->unseen_dumps = self->held_samples = 0;
}

static void write_samples(opn_chip *self, uint8_t value)
{
    catch_up_samples(self);
    uint8_t channels = value & ADPCM_CHANNELS, held = 0;
    if (value & ADPCM_DUMP) {
        self->unseen_dumps |= channels;
        self->held_samples &= (uint8_t)~channels;
        self->dumps_seen_at = next_period(self, ADPCM_CYCLES);
    } else {
        held = channels & self->unseen_dumps;
        self->held_samples |= held;
    }
    if (!held || held != channels)
        send(self, ADPCM_BANK, ADPCM_REGISTER, value & (uint8_t)~held);
}

static void write_register(vgm_chip *chip, uint8_t bank, uint8_t reg, uint8_t value)
{
    opn_chip *self = (opn_chip *)chip;
    if (bank == 0 && reg == KEY_REGISTER)
        write_keys(self, value);
    else if (chip->kind == VGM_YM2610 && bank == ADPCM_BANK && reg == ADPCM_REGISTER)
        write_samples(self, value);
    else
        send(self, bank, reg, value);
}

/* A frame never ends later than the three that it is one of. */
static msx_ticks due(const vgm_chip *chip)
{
    const opn_chip *self = (const opn_chip *)chip;
    if (self->holds_keys)
        return self->keys_seen_at;
    return self->held_samples ? self->dumps_seen_at : MSX_NEVER;
}

static void release(vgm_chip *chip)
{
    opn_chip *self = (opn_chip *)chip;
    if (self->holds_keys)
        catch_up_keys(self);
    if (self->held_samples)
        catch_up_samples(self);
}

const vgm_family vgm_opn_family = {
    .size = sizeof(opn_chip),
    .master_clock = MASTER_CLOCK,
    .has_roms_of_zeros = true,
    .crystal = crystal_for,
    .set_options = set_options,
    .start = start,
    .write = write_register,
    .due = due,
    .release = release,
};
