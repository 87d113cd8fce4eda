#include "hosts/player/warnings.h"

#include <stdio.h>
#include <string.h>

#include "hosts/player/device_names.h"
#include "util/short_text.h"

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
            msxbus_device_extension(device, MSX_EXTENSION_WARNINGS);
        watch->devices[i] = (struct watched_device){watch, i};
        const msx_watcher watcher = {&watch->devices[i], on_place, on_warning};
        if (warnings)
            warnings->watch(msxbus_device_instance(device), on ? &watcher : NULL);
    }
}

const logged_warning *warning_log_add(warning_log *log, size_t device, const msx_warning *warning)
{
    const char *tag = warning->tag->name;
    logged_warning *entry = log->kinds;
    for (; entry < log->kinds + log->count; entry++) {
        if (entry->device == device && entry->variant == warning->variant &&
            !strncmp(entry->tag, tag, sizeof entry->tag - 1)) {
            entry->count++;
            return NULL;
        }
    }
    if (log->count == WARNING_LOG_KINDS)
        return NULL;
    log->count++;
    *entry = (logged_warning){
        .device = device, .variant = warning->variant, .place = warning->place, .count = 1};
    snprintf(entry->tag, sizeof entry->tag, "%s", tag);
    snprintf(entry->text, sizeof entry->text, "%.200s; %.150s [%.31s]", warning->cause,
             warning->remedy, tag);
    return entry;
}
