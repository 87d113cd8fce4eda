#include "hosts/openmsx/slot.h"

/* The Y8950's buffer-ready flag is set while it idles, so its mask works as the IRQ pin. */
enum { IRQ_MASK_REGISTER = 4, IRQ_ASSERTED = 0x70, IRQ_RELEASED = 0x78 };

static void drive_irq(cartridge_slot *slot, bool asserted)
{
    emulator_write(slot->emu, EMULATOR_IRQ_REGISTERS, IRQ_MASK_REGISTER,
                   asserted ? IRQ_ASSERTED : IRQ_RELEASED);
    slot->irq = asserted;
}

static void drive_latch(cartridge_slot *slot, uint8_t value)
{
    emulator_write(slot->emu, EMULATOR_LATCH_REGISTERS, 0, value);
    slot->latch = value;
}

static void follow_time(cartridge_slot *slot)
{
    msx_ticks machine = emulator_time(slot->emu);
    msx_ticks passed = msxbus_now(slot->bus) - slot->bus_origin;
    if (machine > slot->machine_origin + passed)
        msxbus_advance(slot->bus, machine - slot->machine_origin - passed);
}

static void follow_irq(cartridge_slot *slot)
{
    if (msxbus_irq(slot->bus) != slot->irq)
        drive_irq(slot, !slot->irq);
    msx_ticks deadline = msxbus_next_irq_change(slot->bus);
    if (deadline == slot->irq_deadline)
        return;
    slot->irq_deadline = deadline;
    if (deadline == MSX_NEVER)
        emulator_cancel_alarm(slot->emu, &slot->irq_alarm);
    else
        emulator_set_alarm(slot->emu, &slot->irq_alarm, deadline - msxbus_now(slot->bus));
}

void slot_empty(cartridge_slot *slot)
{
    ring_abandon(&slot->ring);
    msxbus_destroy(slot->bus);
    cartridge_free(slot->inserted);
    slot->bus = NULL;
    slot->inserted = NULL;
}

bool slot_power_on(cartridge_slot *slot, cartridge_request request, msx_error *error)
{
    slot_disconnect(slot);
    slot_empty(slot);
    request.stream = "mix";
    request.sink = ring_feed;
    request.sink_context = &slot->ring;
    slot->bus = msxbus_create(RING_TICK_RATE, error);
    if (slot->bus)
        slot->inserted = cartridge_insert(slot->bus, &request, NULL, error);
    return slot->inserted != NULL;
}

static double stream_rate(const cartridge *inserted)
{
    const msxbus_device *device = cartridge_device(inserted);
    const msx_stream_info *stream = msxbus_device_stream(device);
    return (double)msxbus_device_plugin(device)->master_clock * stream->frames / stream->cycles;
}

bool slot_connect(cartridge_slot *slot, double speed, msx_error *error)
{
    slot_disconnect(slot);
    msxbus_flush(slot->bus); /* drops the frames from before now */
    if (!ring_start(&slot->ring, stream_rate(slot->inserted), speed, error))
        return false;
    slot->machine_origin = emulator_time(slot->emu);
    slot->bus_origin = msxbus_now(slot->bus);
    slot->connected = true;
    slot_hide(slot, false);
    follow_irq(slot);
    emulator_set_alarm(slot->emu, &slot->feed_alarm, slot->ring.feed_period);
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

void slot_write(cartridge_slot *slot)
{
    follow_time(slot);
    msxbus_out(slot->bus, emulator_access_address(slot->emu), emulator_access_value(slot->emu));
    follow_irq(slot);
}

void slot_read(cartridge_slot *slot)
{
    follow_time(slot);
    uint8_t value = msxbus_in(slot->bus, emulator_access_address(slot->emu));
    if (value != slot->latch)
        drive_latch(slot, value);
    follow_irq(slot);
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
    msxbus_flush(slot->bus);
}

void slot_feed_due(cartridge_slot *slot)
{
    emulator_alarm_rang(&slot->feed_alarm);
    slot_catch_up(slot);
    emulator_set_alarm(slot->emu, &slot->feed_alarm, slot->ring.feed_period);
}

void slot_hide(cartridge_slot *slot, bool hidden)
{
    drive_latch(slot, 0xFF);
    drive_irq(slot, !hidden && msxbus_irq(slot->bus));
    ring_mute(&slot->ring, hidden);
}
