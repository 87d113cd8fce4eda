/* The warnings extension: its tags and its remedies. */
#include <stdio.h>

#include "plugin/moonsound/instance.h"

enum { LOCKED, BUSY, LOADING, MODE_OFF, MODE_ON, NO_MEMORY, NOT_WIRED, RETRIGGER, BAD_HEADER };

static const msx_warning_tag tags[] = {
    [LOCKED] = {"locked", false},          [BUSY] = {"busy", true},
    [LOADING] = {"loading", true},         [MODE_OFF] = {"memory-mode-off", false},
    [MODE_ON] = {"memory-mode-on", false}, [NO_MEMORY] = {"no-memory", false},
    [NOT_WIRED] = {"not-wired", false},    [RETRIGGER] = {"retrigger", true},
    [BAD_HEADER] = {"bad-header", false},
};

const warning_rule warning_rules[] = {
    [LOCKED_WAVE] = {LOCKED, "first write 3 to FM register 105h (OUT &HC6,5:OUT &HC5,3)"},
    [LOCKED_BANK_1] = {LOCKED, "first set bit 0 of FM register 105h (OUT &HC6,5:OUT &HC5,3)"},
    [TOO_EARLY] = {BUSY, "wait until bit 0 of the status is clear"},
    [STILL_LOADING] = {LOADING, "wait until bit 1 of the status is clear, about 300 microseconds"},
    [MEMORY_MODE_OFF] = {MODE_OFF, "first set bit 0 of wave register 02h"},
    [MEMORY_MODE_ON] = {MODE_ON, "clear bit 0 of wave register 02h when the transfer is done"},
    [ROM_WRITE] = {NO_MEMORY, "SRAM starts at 200000h, and only a write to 05h sets the address"},
    [ACCESS_BEYOND_SRAM] = {NO_MEMORY, "measure the SRAM first, and stay within it"},
    [TONE_BEYOND_SRAM] =
        {NO_MEMORY, "keep headers and samples within the SRAM, and the header area in 02h at 4"},
    [FM_NOT_WIRED] = {NOT_WIRED,
                      "set bit 4 (left) or 5 (right) of the channel's register in C0h-C8h"},
    [WAVE_NOT_WIRED] = {NOT_WIRED, "clear bit 4 of the voice's register in 68h-7Fh"},
    [FM_RETRIGGER] = {RETRIGGER, "leave 21 microseconds between them"},
    [WAVE_RETRIGGER] = {RETRIGGER, "leave 23 microseconds between them"},
    [BAD_FORMAT] = {BAD_HEADER,
                    "the top two bits of its first byte must be 0, 1 or 2, for 8, 12 or 16 bits"},
    [BAD_LOOP] = {BAD_HEADER,
                  "the header holds the loop's first sample, and then 65536 less the length"},
    [BAD_STEP] = {BAD_HEADER, "make the loop longer or the note lower"},
};

void warn_about_stray(const msx_instance *self, const stray *bytes)
{
    char cause[100];
    snprintf(cause, sizeof cause, "a %s %06lXh is beyond the %zu KiB of SRAM",
             bytes->written ? "write to" : "read of", (unsigned long)bytes->address,
             self->sram_size / 1024);
    warning_deliver(&self->checker.watcher, ACCESS_BEYOND_SRAM, bytes->time, bytes->place, cause);
}

static void watch(msx_instance *self, const msx_watcher *watcher)
{
    checker_restart(self);
    self->checker.watcher = watcher ? *watcher : (msx_watcher){0};
}

const msx_warnings_extension plugin_warnings = {tags, COUNT(tags), watch};
