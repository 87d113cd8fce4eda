#include "drivers/vgm/fm_port.h"

enum { CHANNELS_PER_BANK = 9, FIRST_KEY_REGISTER = 0xB0, KEY_ON = 0x20 };
enum { RHYTHM_REGISTER = 0xBD, RHYTHM_MODE = 0x20 };

static uint64_t drum_keys(uint8_t value)
{
    /* Hi-hat, cymbal, tom, snare and bass drum. */
    static const uint32_t operators[] = {1 << 14, 1 << 17, 1 << 16, 1 << 15, 3 << 12};
    uint64_t keys = 0;
    for (size_t drum = 0; drum < sizeof operators / sizeof *operators; drum++)
        if (value & RHYTHM_MODE && value >> drum & 1)
            keys |= operators[drum];
    return keys;
}

static void apply_keys(uint8_t mode, vgm_fm_write write, uint64_t *channels, uint64_t *drums)
{
    unsigned reg = mode & VGM_NEW ? write.reg : write.reg & 0xFFU;
    unsigned channel = (reg & 0xFF) - FIRST_KEY_REGISTER;
    if (reg == RHYTHM_REGISTER) {
        *drums = drum_keys(write.value);
    } else if (channel < CHANNELS_PER_BANK) {
        uint64_t operators = (uint64_t)3 << 2 * (channel + CHANNELS_PER_BANK * (reg >> 8));
        *channels = write.value & KEY_ON ? *channels | operators : *channels & ~operators;
    }
}

/* Where the frames of another crystal fall is the host's affair, so there a whole one passes. */
static msx_ticks end_of_frame(const vgm_fm_port *port, msx_ticks now)
{
    if (port->device_tick_rate == VGM_TICK_RATE)
        return now - now % VGM_FM_FRAME_CYCLES + VGM_FM_FRAME_CYCLES;
    return now + VGM_FM_FRAME_CYCLES * port->device_tick_rate / VGM_TICK_RATE + 1;
}

static void select_register(const vgm_fm_port *port, uint16_t reg)
{
    msxbus_out(port->bus, (uint16_t)(port->base + 2 * (reg >> 8)), (uint8_t)reg);
}

static void send(vgm_fm_port *port, uint16_t reg, uint8_t value)
{
    select_register(port, reg);
    msxbus_out(port->bus, (uint16_t)(port->base + 2 * (reg >> 8) + 1), value);
    if (reg == VGM_FM_MODE)
        port->mode = value;
}

/* False, with nothing sent, for a key-on that has to wait. */
static bool try_to_send(vgm_fm_port *port, vgm_fm_write write)
{
    msx_ticks now = msxbus_now(port->bus);
    if (now >= port->seen_at)
        port->unseen_key_offs = 0;
    uint64_t channels = port->channel_keys, drums = port->drum_keys, before = channels | drums;
    apply_keys(port->mode, write, &channels, &drums);
    uint64_t after = channels | drums;
    if (after & port->unseen_key_offs)
        return false;
    if (before & ~after) {
        port->unseen_key_offs |= before & ~after;
        port->seen_at = end_of_frame(port, now);
    }
    port->channel_keys = channels;
    port->drum_keys = drums;
    port->selected = write.reg;
    send(port, write.reg, write.value);
    return true;
}

static uint8_t with_new2_of(uint8_t mode, uint8_t other)
{
    return (uint8_t)((mode & ~VGM_NEW2) | (other & VGM_NEW2));
}

void vgm_fm_port_release(vgm_fm_port *port)
{
    while (port->held_count) {
        vgm_fm_write write = port->held[port->first_held];
        if (write.reg == VGM_FM_MODE)
            write.value = with_new2_of(write.value, port->mode);
        if (!try_to_send(port, write))
            return;
        port->first_held = (port->first_held + 1) % VGM_MAX_HELD;
        port->held_count--;
    }
}

void vgm_fm_port_write(vgm_fm_port *port, uint16_t reg, uint8_t value)
{
    vgm_fm_write write = {reg, value};
    if (port->held_count == VGM_MAX_HELD) {
        /* A lost note is better than a backlog without end. */
        port->unseen_key_offs = 0;
        vgm_fm_port_release(port);
    }
    if (!port->held_count && try_to_send(port, write))
        return;
    /* NEW2 decides whether wave writes count, and those never wait. */
    if (reg == VGM_FM_MODE && (value ^ port->mode) & VGM_NEW2)
        vgm_fm_port_set_mode(port, with_new2_of(port->mode, value));
    port->held[(port->first_held + port->held_count++) % VGM_MAX_HELD] = write;
}

msx_ticks vgm_fm_port_due(const vgm_fm_port *port)
{
    return port->held_count ? port->seen_at : MSX_NEVER;
}

void vgm_fm_port_set_mode(vgm_fm_port *port, uint8_t mode)
{
    send(port, VGM_FM_MODE, mode);
    select_register(port, port->selected);
}
