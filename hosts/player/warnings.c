#include "hosts/player/warnings.h"

#include <stdio.h>
#include <string.h>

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
