#include "drivers/driver.h"

#include "drivers/basic/basic.h"
#include "drivers/moonblaster/file.h"
#include "drivers/moonblaster/moonblaster.h"
#include "drivers/trace/trace.h"
#include "drivers/vgm/vgm.h"
#include "util/error.h"

const msx_warning_tag driver_timer_irq_tag = {DRIVER_TIMER_IRQ, false};

/* The trace driver takes any text, so it comes last. */
static const driver *const drivers[] = {&vgm_driver, &moonblaster_driver, &basic_driver,
                                        &trace_driver, NULL};

/* Files that people may well try. */
static const struct {
    const char *start, *message;
} other_files[] = {
    {"AB", "an MSX cartridge image; run it with 'moonsound openmsx -cart FILE'"},
    {"\x1F\xA6\xDE\xBA", "an MSX tape image; run it with 'moonsound openmsx -cassetteplayer FILE'"},
    {"\xFE", "machine code for BLOAD; put it on a disk, and run that with 'moonsound openmsx'"},
    {"MThd", "a MIDI file, which needs a player for the MSX, in 'moonsound openmsx'"},
    {"RIFF", "a sound file, not a program for the cartridge"},
    {"fLaC", "a sound file, not a program for the cartridge"},
    {"OggS", "a sound file, not a program for the cartridge"},
    {"ID3", "a sound file, not a program for the cartridge"},
};

/* NULL for a song, and for what is not MoonBlaster's. */
static const char *other_moonblaster_file(const uint8_t *head, size_t size)
{
    int type = mb_file_type(head, size);
    if (type < 0 || moonblaster_driver.recognise(head, size))
        return NULL;
    if (type == MB_KIT || type == MB_EDIT_KIT)
        return "a MoonBlaster sample kit; give its song, and name the kit with --kit";
    if (type == MB_EDIT_FM_SONG || type == MB_RAW_FM_SONG)
        return "a MoonBlaster FM song in edit or raw mode; save it in user mode";
    if (type == MB_ONE_WAVE)
        return "one MoonBlaster wave, not a song";
    return "a MoonBlaster file, but the type at offset 5h is not that of a song";
}

const driver *driver_for(const input *source, msx_error *error)
{
    size_t size;
    const uint8_t *head = input_head(source, &size);
    const char *other = other_moonblaster_file(head, size); /* its start may pass for text */
    if (other) {
        error_set(error, "this is %s", other);
        return NULL;
    }
    for (const driver *const *candidate = drivers; *candidate; candidate++)
        if ((*candidate)->recognise(head, size))
            return *candidate;
    for (size_t i = 0; i < sizeof other_files / sizeof *other_files; i++) {
        size_t length = strlen(other_files[i].start);
        if (size >= length && memcmp(head, other_files[i].start, length) == 0) {
            error_set(error, "this is %s", other_files[i].message);
            return NULL;
        }
    }
    error_set(
        error,
        "this is binary data; give a trace, an MSX-BASIC program, a VGM log or a MoonBlaster song");
    return NULL;
}
