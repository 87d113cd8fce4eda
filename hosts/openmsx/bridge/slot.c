#include "hosts/openmsx/bridge/slot.h"

#include <string.h>

#include "hosts/common/devices/installed_devices.h"
#include "hosts/openmsx/bridge/savestate.h"
#include "hosts/openmsx/environment.h"
#include "util/error.h"

/* The Y8950's buffer-ready flag is set while it idles, so its mask works as the IRQ pin. */
enum { IRQ_MASK_REGISTER = 4, IRQ_ASSERTED = 0x70, IRQ_RELEASED = 0x78 };

enum { LATCH_REGISTERS = 4 };

/* An interrupt that stays raised while the CPU takes it this often, for this long, is a freeze. */
enum { FREEZE_ACCEPTS = 100 };
#define FREEZE_TICKS (EMULATOR_TICK_RATE / 4)

/* After this many equal reads, dropping the watchpoint costs less than keeping it. */
enum { LONG_POLL = 32 };
/* An alarm rings between instructions, so it is set earlier by more than the slowest one takes. */
#define POLL_MARGIN (EMULATOR_TICK_RATE / 25000)

static void drive_irq(cartridge_slot *slot, bool asserted)
{
    if (!slot->replaying)
        emulator_write(slot->emu, EMULATOR_IRQ_REGISTERS, IRQ_MASK_REGISTER,
                       asserted ? IRQ_ASSERTED : IRQ_RELEASED);
    if (asserted != slot->irq) {
        slot->irq_since = msxbus_now(slot->devices.bus);
        slot->irq_accepts = 0;
    }
    slot->irq = asserted;
}

/* Writes to FCh-FFh and resets change the registers too, so only the device knows what they hold.
 * Each write stays in openMSX's reverse log, so a needless one is left out. */
static void drive_latch(cartridge_slot *slot, uint8_t port, uint8_t value)
{
    int number = port % LATCH_REGISTERS;
    if (!slot->replaying && emulator_read(slot->emu, EMULATOR_LATCH_REGISTERS, number) != value)
        emulator_write(slot->emu, EMULATOR_LATCH_REGISTERS, number, value);
}

static void watch_polled_port(cartridge_slot *slot)
{
    if (slot->poll.unwatched)
        emulator_call(slot->emu, "watch_reads", slot->poll.port);
    slot->poll.unwatched = false;
}

static void end_poll(cartridge_slot *slot)
{
    emulator_cancel_alarm(slot->emu, &slot->poll_alarm);
    watch_polled_port(slot);
    slot->poll.count = 0;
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
        controls_detach(&slot->controls);
    slot->attached = false;
}

void slot_empty(cartridge_slot *slot)
{
    detach(slot);
    history_stop(&slot->history);
    ring_abandon(&slot->ring);
    cartridge_set_empty(&slot->devices);
}

static bool on_sound(void *context, size_t device, const int16_t *frames, size_t count)
{
    return ring_feed(&((cartridge_slot *)context)->ring.lanes[device], frames, count);
}

static void on_notice(void *context, const char *text)
{
    const controls *user = &((cartridge_slot *)context)->controls;
    user->notice(user->context, text);
}

bool slot_power_on(cartridge_slot *slot, msx_error *error)
{
    slot_disconnect(slot);
    slot_empty(slot);
    device_flags flags = {0};
    const cartridge_set_request request = {&installed_devices, &flags,
                                           .stream = "mix",    .context = slot,
                                           .sound = on_sound,  .notice = on_notice};
    bus_setup setup = SETUP_DEFAULT;
    setup.tick_rate = RING_TICK_RATE;
    driver_fault fault = {0};
    bool good = environment_read_flags(&flags, &fault.cause) &&
                cartridge_set_build(&slot->devices, &setup, &request, &fault);
    setup_free(&setup);
    return good || error_set(error, "%s", fault.cause.text);
}

static void run_from_now(cartridge_slot *slot)
{
    slot->machine_origin = emulator_time(slot->emu);
    slot->bus_origin = msxbus_now(slot->devices.bus);
    slot->irq_since = slot->bus_origin;
    slot->connected = true;
    if (!slot->attached)
        controls_attach(&slot->controls, &slot->devices);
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

bool slot_restore_state(cartridge_slot *slot, msx_error *error)
{
    slot_disconnect(slot);
    detach(slot);
    history_stop(&slot->history);
    return savestate_restore(slot->emu, slot->devices.bus, error);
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
    emulator_cancel_alarm(slot->emu, &slot->poll_alarm);
    slot->poll = (status_poll){0}; /* the script watches all ports when it connects again */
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
    end_poll(slot);
    follow_time(slot);
    msxbus_out(slot->devices.bus, port, value);
    finish_access(slot, MSXBUS_OUT, port, value);
}

/* Whether reading the port again changes nothing, and a bit that changes stays changed until the
 * next access. The ABI does not promise that, so it is assumed of our own plugins only. */
static bool is_steady_status(const cartridge_slot *slot, uint8_t port)
{
    for (size_t i = 0; i < slot->devices.count; i++) {
        const char *name = slot->devices.cartridges[i]->plugin->name;
        size_t count = 0;
        for (const msx_port *ports = cartridge_ports(slot->devices.cartridges[i], &count); count--;)
            if (ports[count].number == port)
                return ports[count].status_bits &&
                       (!strcmp(name, "moonsound") || !strcmp(name, "opn2c") ||
                        !strcmp(name, "opnb"));
    }
    return false;
}

void slot_read(cartridge_slot *slot)
{
    uint8_t port = (uint8_t)emulator_access_address(slot->emu);
    status_poll *poll = &slot->poll;
    follow_time(slot);
    uint8_t value = msxbus_in(slot->devices.bus, port);
    drive_latch(slot, port, value);
    if (poll->count && port == poll->port && value == poll->value) {
        /* Not at once: openMSX reads freed memory if a watchpoint removes itself. */
        if (++poll->count == LONG_POLL)
            emulator_set_alarm(slot->emu, &slot->poll_alarm, 0);
        return;
    }
    end_poll(slot);
    if (!slot->replaying && is_steady_status(slot, port))
        *poll = (status_poll){.port = port, .value = value, .count = 1};
    finish_access(slot, MSXBUS_IN, port, value);
}

/* How long the polled port keeps its value, to within the margin, and at most a second. */
static msx_ticks steady_ticks(const cartridge_slot *slot)
{
    const msxbus *bus = slot->devices.bus;
    msx_ticks same = 0, other = EMULATOR_TICK_RATE;
    while (other - same > POLL_MARGIN / 8) {
        msx_ticks middle = same + (other - same) / 2;
        if (msxbus_peek_at(bus, slot->poll.port, msxbus_now(bus) + middle) == slot->poll.value)
            same = middle;
        else
            other = middle;
    }
    return same;
}

/* A read through Tcl is slow, so while the status cannot change, the latch answers alone. */
void slot_poll_due(cartridge_slot *slot)
{
    emulator_alarm_rang(&slot->poll_alarm);
    follow_time(slot);
    msx_ticks steady = steady_ticks(slot);
    if (steady < 2 * POLL_MARGIN) {
        watch_polled_port(slot);
        return;
    }
    if (!slot->poll.unwatched)
        emulator_call(slot->emu, "unwatch_reads", slot->poll.port);
    slot->poll.unwatched = true;
    emulator_set_alarm(slot->emu, &slot->poll_alarm, steady - POLL_MARGIN);
}

/* All mappers' answers are ANDed, so FFh leaves the machine's own. */
void slot_mapper_read(cartridge_slot *slot)
{
    uint8_t port = (uint8_t)emulator_access_address(slot->emu);
    end_poll(slot);
    if (slot->replaying)
        follow_time(slot); /* the replay may have ended */
    drive_latch(slot, port, 0xFF);
}

void slot_mapper_written(cartridge_slot *slot)
{
    end_poll(slot);
}

void slot_irq_accepted(cartridge_slot *slot)
{
    if (!slot->irq || slot->irq_accepts > FREEZE_ACCEPTS)
        return;
    if (slot->irq_accepts < FREEZE_ACCEPTS) {
        slot->irq_accepts++;
    } else if (msxbus_now(slot->devices.bus) - slot->irq_since > FREEZE_TICKS) {
        slot->irq_accepts++;
        controls_warn_of_freeze(&slot->controls);
    }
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

void slot_align_sound(cartridge_slot *slot)
{
    slot_catch_up(slot);
    if (!slot->replaying)
        ring_align(&slot->ring, slot->devices.bus);
}

void slot_feed_due(cartridge_slot *slot)
{
    emulator_alarm_rang(&slot->feed_alarm);
    slot_catch_up(slot);
    if (!slot->replaying)
        history_keep_up(&slot->history, slot->devices.bus);
    if (ring_is_idle(&slot->ring)) /* for losses that the script cannot see */
        slot_align_sound(slot);
    emulator_set_alarm(slot->emu, &slot->feed_alarm, slot->ring.feed_period);
}

void slot_hide(cartridge_slot *slot, bool hidden)
{
    end_poll(slot);
    for (int number = 0; number < LATCH_REGISTERS; number++)
        drive_latch(slot, (uint8_t)number, 0xFF);
    drive_irq(slot, !hidden && msxbus_irq(slot->devices.bus));
    if (!slot->replaying)
        ring_mute(&slot->ring, hidden);
}
