#include "hosts/player/warnings.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "hosts/player/device_names.h"

/* --- Watching */

void warning_watch_report(const warning_watch *watch, size_t device, msx_warning warning)
{
    const device_prefix prefix = device_names_prefix(watch->bus, device);
    short_text cause = {""};
    if (*prefix.text) {
        short_text_add(&cause, "device %s %s", prefix.text, warning.cause);
        warning.cause = cause.text;
    }
    watch->warn(watch->context, device, &warning);
}

static void on_warning(void *context, const msx_warning *warning)
{
    const struct watched_device *device = context;
    warning_watch_report(device->watch, device->index, *warning);
}

static uint64_t on_place(void *context)
{
    const warning_watch *watch = ((struct watched_device *)context)->watch;
    return watch->place(watch->context);
}

void warning_watch_set(warning_watch *watch, const msxbus *bus, bool on)
{
    watch->bus = bus;
    for (size_t i = 0; bus && i < msxbus_device_count(bus); i++) {
        const msxbus_device *device = msxbus_device_at(bus, i);
        const msx_warnings_extension *warnings =
            msxbus_device_extension(device, MSX_EXTENSION_REMARKS);
        if (!warnings)
            warnings = msxbus_device_extension(device, MSX_EXTENSION_WARNINGS);
        watch->devices[i] = (struct watched_device){watch, i};
        const msx_watcher watcher = {&watch->devices[i], on_place, on_warning};
        if (warnings)
            warnings->watch(msxbus_device_instance(device), on ? &watcher : NULL);
    }
}

bool warning_is_remark(const msxbus *bus, size_t device, const msx_warning_tag *tag)
{
    const msx_warnings_extension *remarks =
        msxbus_device_extension(msxbus_device_at(bus, device), MSX_EXTENSION_REMARKS);
    for (size_t i = 0; remarks && i < remarks->tag_count; i++)
        if (tag == &remarks->tags[i])
            return true;
    return tag == &no_device_tag;
}

/* --- The log */

/* The end of the log is kept for new kinds, so that a frequent fault cannot hide a rare one. */
enum { KEPT_FOR_NEW_KINDS = 64 };

const logged_warning *warning_log_add(warning_log *log, size_t device, const msx_warning *warning,
                                      bool is_remark)
{
    const char *tag = warning->tag->name;
    logged_warning *entry = log->entries, *last = NULL;
    size_t places = 0;
    for (; entry < log->entries + log->count; entry++) {
        if (entry->device != device || entry->variant != warning->variant ||
            strncmp(entry->tag, tag, sizeof entry->tag - 1) != 0)
            continue;
        if (entry->place == warning->place) {
            entry->count++;
            return NULL;
        }
        last = entry;
        places++;
    }
    if (last &&
        (places == WARNING_LOG_PLACES || log->count >= WARNING_LOG_SIZE - KEPT_FOR_NEW_KINDS)) {
        last->elsewhere++;
        return NULL;
    }
    if (log->count == WARNING_LOG_SIZE)
        return NULL;
    log->count++;
    *entry = (logged_warning){.device = device,
                              .variant = warning->variant,
                              .is_remark = is_remark,
                              .place = warning->place,
                              .count = 1};
    snprintf(entry->tag, sizeof entry->tag, "%s", tag);
    snprintf(entry->text, sizeof entry->text, "%s%.200s; %.150s [%.31s]",
             is_remark ? "remark: " : "", warning->cause, warning->remedy, tag);
    return entry;
}

short_text warning_repeats(const logged_warning *entry)
{
    short_text text = {""};
    if (entry->count > 1)
        short_text_add(&text, " (%" PRIu64 " times)", entry->count);
    if (entry->elsewhere)
        short_text_add(&text, " (and %" PRIu64 " more at other places)", entry->elsewhere);
    return text;
}

/* --- Ports with no device */

const msx_warning_tag no_device_tag = {"no-device", false};

void stray_writes_observe(void *context, const msxbus_event *event)
{
    stray_writes *self = context;
    if (event->kind != MSXBUS_OUT)
        return;
    if (msxbus_port(self->bus, event->port)) {
        self->reached_a_device = true;
        return;
    }
    if (self->count++ == 0)
        self->first = (msx_warning){&no_device_tag, .time = event->time,
                                    .place = self->watch->place(self->watch->context)};
    self->written[event->port] = true;
}

/* Where programs expect our devices. C0h is MSX-AUDIO's, which a MoonSound has with a jumper. */
static const struct usual_place {
    unsigned first, count;
    const char *device, *base;
    bool is_default;
} usual_places[] = {
    {0xC4, 4, "moonsound", "C4,7E", true},
    {0x7E, 2, "moonsound", "C4,7E", true},
    {0xC0, 4, "moonsound", "C0,7E", false},
    {0x14, 4, "opn2c", "14", true},
};

static void advise_flag(const msxbus *bus, const struct usual_place *usual, short_text *remedy)
{
    bool is_alone =
        msxbus_device_count(bus) == 1 && !strcmp(device_names_kind(bus, 0), usual->device);
    if (!is_alone)
        short_text_add(remedy, "--device %s ", usual->device);
    if (is_alone || !usual->is_default)
        short_text_add(remedy, "--option base=%s ", usual->base);
    short_text_add(remedy, "would put one there");
}

bool stray_writes_describe(const stray_writes *writes, short_text *cause, short_text *remedy)
{
    enum { MOST_NAMED = 12 };
    unsigned count = 0;
    short_text_add(cause, "no device has the ports that the program writes to:");
    for (unsigned port = 0; port <= UINT8_MAX; port++)
        if (writes->written[port] && count++ < MOST_NAMED)
            short_text_add(cause, "%s %02Xh", count > 1 ? "," : "", port);
    if (count > MOST_NAMED)
        short_text_add(cause, " and %u more", count - MOST_NAMED);
    for (size_t i = 0; i < sizeof usual_places / sizeof *usual_places; i++) {
        const struct usual_place *usual = &usual_places[i];
        if (memchr(writes->written + usual->first, true, usual->count)) {
            advise_flag(writes->bus, usual, remedy);
            return true;
        }
    }
    short_text_add(remedy, "--device and --option base=PORT can put one there");
    return !writes->reached_a_device;
}
