#include "hosts/cli/checker.h"

#include <inttypes.h>

#include "hosts/common/message.h"
#include "msxbus/error.h"

enum { MS_PER_SECOND = 1000, MS_PER_MINUTE = 60 * MS_PER_SECOND };

static const msx_warnings_extension *warnings_of(const msxbus *bus, size_t device)
{
    return msxbus_device_extension(msxbus_device_at(bus, device), MSX_EXTENSION_WARNINGS);
}

static void add_tag(word_list *tags, const msx_warning_tag *tag)
{
    if (tags->count < WORD_LIST_SIZE && !word_list_has(tags, tag->name))
        tags->words[tags->count++] = tag->name;
}

static bool refuse_tag(const char *word, const word_list *tags, msx_error *error)
{
    char names[sizeof error->text] = "";
    for (size_t i = 0, used = 0; i < tags->count && used < sizeof names; i++)
        used += (size_t)snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "",
                                 tags->words[i]);
    return msxbus_fail(error, "--allow: there is no tag '%.100s'; choose from %s", word, names);
}

bool checker_knows_tags(const word_list *allowed, const msxbus *bus, msx_error *error)
{
    word_list tags = {0};
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        const msx_warnings_extension *warnings = warnings_of(bus, i);
        for (size_t tag = 0; warnings && tag < warnings->tag_count; tag++)
            add_tag(&tags, &warnings->tags[tag]);
    }
    add_tag(&tags, &driver_timer_irq_tag);
    for (size_t i = 0; i < allowed->count; i++)
        if (!word_list_has(&tags, allowed->words[i]))
            return refuse_tag(allowed->words[i], &tags, error);
    return true;
}

void checker_warn(checker *self, const msx_warning *warning)
{
    if ((warning->tag->timing && self->driver->is_log) ||
        word_list_has(self->allowed, warning->tag->name))
        return;
    warning_log_add(&self->log, warning);
    if (self->chart)
        timeline_warn(self->chart, warning);
}

static void on_warning(void *context, const msx_warning *warning)
{
    checker_warn(context, warning);
}

static uint64_t on_place(void *context)
{
    const checker *self = context;
    return self->driver->place(self->program);
}

static void watch(const msxbus *bus, const msx_watcher *watcher)
{
    for (size_t i = 0; i < msxbus_device_count(bus); i++) {
        const msx_warnings_extension *warnings = warnings_of(bus, i);
        if (warnings)
            warnings->watch(msxbus_device_instance(msxbus_device_at(bus, i)), watcher);
    }
}

void checker_start(checker *self)
{
    watch(self->bus, &(msx_watcher){self, on_place, on_warning});
}

void checker_stop(checker *self)
{
    if (self->bus)
        watch(self->bus, NULL);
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
