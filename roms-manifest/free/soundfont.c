#include "roms-manifest/free/soundfont.h"

#include <dlfcn.h>
#include <errno.h>
#include <fluidsynth.h>
#include <stdlib.h>
#include <string.h>

#include "roms-manifest/free/signal.h"
#include "util/error.h"
#include "util/little_endian.h"

enum { VELOCITY = 110, BLOCK = 64, INFO_AT = 24 };

struct soundfont {
    fluid_settings_t *settings;
    fluid_synth_t *synth;
    int id;
};

static void copy_text(char *to, size_t room, const uint8_t *from, size_t size)
{
    size_t length = 0;
    for (; length < size && length + 1 < room && from[length]; length++)
        to[length] = (char)(from[length] >= ' ' && from[length] <= '~' ? from[length] : ' ');
    to[length] = 0;
}

static uint32_t chunk_size(const uint8_t *chunk)
{
    return little_endian_32(chunk + 4);
}

/* FluidSynth does not give these. They are chunks of the first list. */
static bool read_credits(const char *path, soundfont_credits *credits, msx_error *error)
{
    uint8_t head[0x4000];
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(head, 1, sizeof head, file) : 0;
    int failure = !file || ferror(file) ? errno : 0;
    off_t file_size = file && fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : -1;
    if (file)
        fclose(file);
    if (failure)
        return error_set(error, "%s: cannot read the SoundFont: %s", path, strerror(failure));
    if (size < INFO_AT || memcmp(head, "RIFF", 4) != 0 || memcmp(head + 8, "sfbk", 4) != 0)
        return error_set(error, "%s: this is not a SoundFont; give a General MIDI .sf2 file", path);

    if (file_size < 8 + (off_t)chunk_size(head))
        return error_set(error, "%s: the SoundFont is cut short", path);

    *credits = (soundfont_credits){0};
    for (size_t at = INFO_AT, length; at + 8 <= size && head[at] != 'L';
         at += 8 + length + length % 2) {
        length = chunk_size(head + at) < size ? chunk_size(head + at) : size;
        size_t present = length < size - at - 8 ? length : size - at - 8;
        if (!memcmp(head + at, "INAM", 4))
            copy_text(credits->name, sizeof credits->name, head + at + 8, present);
        else if (!memcmp(head + at, "ICOP", 4))
            copy_text(credits->copyright, sizeof credits->copyright, head + at + 8, present);
        else if (!memcmp(head + at, "ICMT", 4))
            copy_text(credits->comment, sizeof credits->comment, head + at + 8, present);
    }
    return true;
}

static fluid_settings_t *dry_settings(void)
{
    fluid_settings_t *settings = new_fluid_settings();
    if (settings) {
        fluid_settings_setnum(settings, "synth.sample-rate", FULL_RATE);
        fluid_settings_setint(settings, "synth.reverb.active", 0);
        fluid_settings_setint(settings, "synth.chorus.active", 0);
        fluid_settings_setint(settings, "synth.lock-memory", 0);
    }
    return settings;
}

/* FluidSynth gives the cause of a failure only in its log. */
static void note_lack_of_memory(int level, const char *message, void *lacks_memory)
{
    (void)level;
    if (strcasestr(message, "out of memory"))
        *(bool *)lacks_memory = true;
}

static void set_log(fluid_log_function_t function, void *context)
{
    for (int level = FLUID_PANIC; level < LAST_LOG_LEVEL; level++)
        fluid_set_log_function(level, function, context);
}

typedef void glib_logger(const char *domain, int level, const char *message, void *context);
typedef glib_logger *glib_set_logger(glib_logger *logger, void *context);

static void say_nothing(const char *domain, int level, const char *message, void *context)
{
    (void)domain, (void)level, (void)message, (void)context;
}

/* After a failure FluidSynth may try libinstpatch, which prints failed assertions through GLib. */
static void silence_glib(void)
{
    glib_set_logger *set = (glib_set_logger *)dlsym(RTLD_DEFAULT, "g_log_set_default_handler");
    if (set)
        set(say_nothing, NULL);
}

soundfont *soundfont_open(const char *path, soundfont_credits *credits, msx_error *error)
{
    soundfont *font =
        read_credits(path, credits, error) ? allocate_zeroed(sizeof *font, error) : NULL;
    if (!font)
        return NULL;
    silence_glib();
    bool lacks_memory = false;
    set_log(note_lack_of_memory, &lacks_memory);
    font->settings = dry_settings();
    font->synth = font->settings ? new_fluid_synth(font->settings) : NULL;
    font->id = font->synth ? fluid_synth_sfload(font->synth, path, 0) : FLUID_FAILED;
    set_log(NULL, NULL);
    if (font->id == FLUID_FAILED) {
        error_set(error, "%s: %s", path,
                  lacks_memory || !font->synth
                      ? "out of memory; the whole SoundFont must fit in it"
                      : "the SoundFont is damaged; FluidSynth cannot load it");
        soundfont_close(font);
        return NULL;
    }
    fluid_synth_set_interp_method(font->synth, -1, FLUID_INTERP_HIGHEST);
    return font;
}

void soundfont_close(soundfont *font)
{
    if (!font)
        return;
    delete_fluid_synth(font->synth);
    delete_fluid_settings(font->settings);
    free(font);
}

bool soundfont_play(soundfont *font, int bank, int program, int key, float *samples, size_t count)
{
    float left[BLOCK], right[BLOCK];
    fluid_synth_all_sounds_off(font->synth, 0);
    fluid_synth_write_float(font->synth, BLOCK, left, 0, 1, right, 0, 1);
    if (fluid_synth_program_select(font->synth, 0, font->id, bank, program) != FLUID_OK)
        return false;
    fluid_synth_noteon(font->synth, 0, key, VELOCITY);
    for (size_t i = 0; i < count; i++) {
        if (i % BLOCK == 0)
            fluid_synth_write_float(font->synth, BLOCK, left, 0, 1, right, 0, 1);
        samples[i] = left[i % BLOCK] + right[i % BLOCK];
    }
    return true;
}
