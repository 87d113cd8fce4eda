#include "hosts/player/checker.h"

#include <inttypes.h>

#include "hosts/common/message.h"
#include "hosts/player/device_names.h"
#include "util/error.h"

enum { MS_PER_SECOND = 1000, MS_PER_MINUTE = 60 * MS_PER_SECOND };

static const msx_warnings_extension *warnings_of(const msxbus *bus, size_t device)
{
    return msxbus_device_extension(msxbus_device_at(bus, device), MSX_EXTENSION_WARNINGS);
}

static bool refuse_tag(const char *word, const word_list *tags, msx_error *error)
{
    error_set(error, "--allow: there is no tag '%.100s'; choose from ", word);
    word_list_describe(tags, error);
    return false;
}

bool checker_knows_tags(const word_list *allowed, const msxbus *bus, msx_error *error)
{
    word_list tags = {0};
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        const msx_warnings_extension *warnings = warnings_of(bus, i);
        for (size_t tag = 0; warnings && tag < warnings->tag_count; tag++)
            word_list_include(&tags, warnings->tags[tag].name);
    }
    word_list_include(&tags, driver_timer_irq_tag.name);
    for (size_t i = 0; i < allowed->count; i++)
        if (!word_list_has(&tags, allowed->words[i]))
            return refuse_tag(allowed->words[i], &tags, error);
    return true;
}

static bool has_true_times(const checker *self)
{
    const driver *kind = self->driver;
    return !kind->is_log && !(kind->is_untimed && kind->is_untimed(self->program));
}

static void take_warning(checker *self, size_t device, const msx_warning *warning)
{
    if ((warning->tag->timing && !has_true_times(self)) ||
        word_list_has(self->allowed, warning->tag->name))
        return;
    warning_log_add(&self->log, device, warning);
    if (self->chart)
        timeline_warn(self->chart, warning);
}

void checker_warn(checker *self, const msx_warning *warning)
{
    take_warning(self, 0, warning);
}

static void on_warning(void *context, const msx_warning *warning)
{
    const checker_probe *probe = context;
    msx_error room;
    const msx_warning named =
        device_names_add_to_warning(probe->owner->bus, probe->device, *warning, &room);
    take_warning(probe->owner, probe->device, &named);
}

static uint64_t on_place(void *context)
{
    const checker *self = ((const checker_probe *)context)->owner;
    return self->driver->place(self->program);
}

static void watch(checker *self, bool watching)
{
    for (size_t i = 0; i < msxbus_device_count(self->bus); i++) {
        const msx_warnings_extension *warnings = warnings_of(self->bus, i);
        const msx_watcher watcher = {&self->probes[i], on_place, on_warning};
        self->probes[i] = (checker_probe){self, i};
        if (warnings)
            warnings->watch(msxbus_device_instance(msxbus_device_at(self->bus, i)),
                            watching ? &watcher : NULL);
    }
}

void checker_start(checker *self)
{
    watch(self, true);
}

void checker_stop(checker *self)
{
    if (self->bus)
        watch(self, false);
}

void checker_print(const checker *self, const char *name)
{
    for (size_t i = 0; i < self->log.count; i++) {
        const logged_warning *kind = &self->log.kinds[i];
        char place[48], repeats[48] = "";
        if (self->driver->is_log)
            snprintf(place, sizeof place, "%" PRIu64 ":%02" PRIu64 ".%03" PRIu64,
                     kind->place / MS_PER_MINUTE, kind->place % MS_PER_MINUTE / MS_PER_SECOND,
                     kind->place % MS_PER_SECOND);
        else
            snprintf(place, sizeof place, "%" PRIu64, kind->place);
        if (kind->count > 1)
            snprintf(repeats, sizeof repeats, " (%" PRIu64 " times)", kind->count);
        message("%s:%s: %s%s", name, place, kind->text, repeats);
    }
}
