#include "hosts/openmsx/slot.h"

#include "hosts/openmsx/environment.h"
#include "hosts/openmsx/stowage.h"
#include "hosts/openmsx/user.h"

/* The Y8950's buffer-ready flag is set while it idles, so its mask works as the IRQ pin. */
enum { IRQ_MASK_REGISTER = 4, IRQ_ASSERTED = 0x70, IRQ_RELEASED = 0x78 };

static void drive_irq(cartridge_slot *slot, bool asserted)
{
    if (!slot->replaying)
        emulator_write(slot->emu, EMULATOR_IRQ_REGISTERS, IRQ_MASK_REGISTER,
                       asserted ? IRQ_ASSERTED : IRQ_RELEASED);
    slot->irq = asserted;
}

static void drive_latch(cartridge_slot *slot, uint8_t value)
{
    if (!slot->replaying)
        emulator_write(slot->emu, EMULATOR_LATCH_REGISTERS, 0, value);
    slot->latch = value;
}

static bool take_pins(cartridge_slot *slot, msx_error *error)
{
    slot->replaying = false;
    msxbus_flush(slot->devices.bus); /* drops the frames from before now */
    if (!ring_start(&slot->ring, slot->devices.bus, slot->speed, error))
        return false;
    slot_hide(slot, false);
    return true;
}

static void follow_time(cartridge_slot *slot)
{
    bool replay_ended = slot->replaying && !emulator_is_replaying(slot->emu);
    if (replay_ended)
        history_truncate(&slot->history, msxbus_now(slot->devices.bus));
    msx_ticks machine = emulator_time(slot->emu);
    msx_ticks passed = msxbus_now(slot->devices.bus) - slot->bus_origin;
    if (machine > slot->machine_origin + passed)
        msxbus_advance(slot->devices.bus, machine - slot->machine_origin - passed);
    msx_error error;
    if (replay_ended && !take_pins(slot, &error))
        emulator_fail(slot->emu, error.text);
}

static void follow_irq(cartridge_slot *slot)
{
    if (msxbus_irq(slot->devices.bus) != slot->irq)
        drive_irq(slot, !slot->irq);
    msx_ticks deadline = msxbus_next_irq_change(slot->devices.bus);
    if (deadline == slot->irq_deadline)
        return;
    slot->irq_deadline = deadline;
    if (deadline == MSX_NEVER)
        emulator_cancel_alarm(slot->emu, &slot->irq_alarm);
    else
        emulator_set_alarm(slot->emu, &slot->irq_alarm, deadline - msxbus_now(slot->devices.bus));
}

static void detach(cartridge_slot *slot)
{
    if (slot->attached)
        user_detach();
    slot->attached = false;
}

void slot_empty(cartridge_slot *slot)
{
    detach(slot);
    history_stop(&slot->history);
    ring_abandon(&slot->ring);
    rack_empty(&slot->devices);
}

bool slot_power_on(cartridge_slot *slot, cartridge_request request, msx_error *error)
{
    slot_disconnect(slot);
    slot_empty(slot);
    request.stream = "mix";
    request.sink = ring_feed;
    cartridge_request wiring[MSXBUS_MAX_DEVICES];
    for (size_t i = 0; i < MSXBUS_MAX_DEVICES; i++) {
        wiring[i] = request;
        wiring[i].sink_context = &slot->ring.lanes[i];
    }
    device_flags flags = {0};
    return environment_read_flags(&flags, error) &&
           rack_fill(&slot->devices, RING_TICK_RATE, &flags, wiring, error);
}

static void run_from_now(cartridge_slot *slot)
{
    slot->machine_origin = emulator_time(slot->emu);
    slot->bus_origin = msxbus_now(slot->devices.bus);
    slot->connected = true;
    if (!slot->attached)
        user_attach(&slot->devices);
    slot->attached = true;
    follow_irq(slot);
    emulator_set_alarm(slot->emu, &slot->feed_alarm, slot->ring.feed_period);
}

bool slot_connect(cartridge_slot *slot, double speed, msx_error *error)
{
    slot_disconnect(slot);
    slot->speed = speed;
    history_truncate(&slot->history, msxbus_now(slot->devices.bus));
    if (!take_pins(slot, error))
        return false;
    run_from_now(slot);
    return true;
}

bool slot_unstow(cartridge_slot *slot, msx_error *error)
{
    slot_disconnect(slot);
    detach(slot);
    history_stop(&slot->history);
    return stowage_take(slot->emu, slot->devices.bus, error);
}

void slot_start_history(cartridge_slot *slot, uint64_t limit)
{
    slot_catch_up(slot);
    history_start(&slot->history, slot->devices.bus);
    slot->history_limit = limit;
    slot->logged_before_history = emulator_logged_bytes(slot->emu);
}

bool slot_history_is_full(const cartridge_slot *slot)
{
    uint64_t logged = emulator_logged_bytes(slot->emu) - slot->logged_before_history;
    return slot->history.latest && !slot->replaying &&
           logged + slot->history.bytes > slot->history_limit;
}

bool slot_seek(cartridge_slot *slot, msx_error *error)
{
    slot_disconnect(slot);
    detach(slot);
    msx_ticks sum = slot->bus_origin + emulator_time(slot->emu);
    msx_ticks time = sum > slot->machine_origin ? sum - slot->machine_origin : 0;
    if (!history_seek(&slot->history, slot->devices.bus, time, error))
        return false;
    slot->replaying = true; /* if it is not, the next access or alarm finds out */
    run_from_now(slot);
    return true;
}

void slot_disconnect(cartridge_slot *slot)
{
    emulator_cancel_alarm(slot->emu, &slot->irq_alarm);
    emulator_cancel_alarm(slot->emu, &slot->feed_alarm);
    ring_abandon(&slot->ring);
    slot->irq_deadline = MSX_NEVER;
    slot->connected = false;
}

static void finish_access(cartridge_slot *slot, msxbus_event_kind kind, uint8_t port, uint8_t value)
{
    if (!slot->replaying)
        history_note(&slot->history,
                     (msxbus_event){kind, msxbus_now(slot->devices.bus), port, value});
    follow_irq(slot);
}

void slot_write(cartridge_slot *slot)
{
    uint8_t port = (uint8_t)emulator_access_address(slot->emu);
    uint8_t value = emulator_access_value(slot->emu);
    follow_time(slot);
    msxbus_out(slot->devices.bus, port, value);
    finish_access(slot, MSXBUS_OUT, port, value);
}

uint8_t slot_read_port(cartridge_slot *slot, uint8_t port)
{
    follow_time(slot);
    uint8_t value = msxbus_in(slot->devices.bus, port);
    finish_access(slot, MSXBUS_IN, port, value);
    return value;
}

void slot_read(cartridge_slot *slot)
{
    uint8_t value = slot_read_port(slot, (uint8_t)emulator_access_address(slot->emu));
    if (value != slot->latch)
        drive_latch(slot, value);
}

void slot_irq_due(cartridge_slot *slot)
{
    emulator_alarm_rang(&slot->irq_alarm);
    slot->irq_deadline = MSX_NEVER;
    follow_time(slot);
    follow_irq(slot);
}

void slot_catch_up(cartridge_slot *slot)
{
    follow_time(slot);
    msxbus_flush(slot->devices.bus);
}

void slot_feed_due(cartridge_slot *slot)
{
    emulator_alarm_rang(&slot->feed_alarm);
    slot_catch_up(slot);
    if (!slot->replaying)
        history_keep_up(&slot->history, slot->devices.bus);
    emulator_set_alarm(slot->emu, &slot->feed_alarm, slot->ring.feed_period);
}

void slot_hide(cartridge_slot *slot, bool hidden)
{
    drive_latch(slot, 0xFF);
    drive_irq(slot, !hidden && msxbus_irq(slot->devices.bus));
    if (!slot->replaying)
        ring_mute(&slot->ring, hidden);
}
