/* Runs one program through hosts/player/, and hands what it gives to JavaScript. */
#include "drivers/basic/basic.h"
#include "hosts/player/player.h"
#include "hosts/player/voice_states.h"
#include "hosts/web/module/files.h"
#include "hosts/web/module/host.h"
#include "hosts/web/module/resampler.h"
#include "input/file_name.h"

static player_settings settings;
static player engine = {.settings = &settings};
static voice_states voices;
static bool is_stopped;

/* --- Settings. Their texts must stay. */

/* A flag of the command's, without its dashes. */
EXPORTED bool set_flag(const char *flag, char *value)
{
    word_list *list = !strcmp(flag, "mute")    ? &settings.muted
                      : !strcmp(flag, "solo")  ? &settings.soloed
                      : !strcmp(flag, "allow") ? &settings.allowed
                                               : NULL;
    if (list)
        return word_list_add(list, value) ||
               error_set(&module_error, "%s takes at most %d names", flag, WORD_LIST_SIZE);
    if (!strcmp(flag, "tap"))
        settings.tap = value;
    else if (!strcmp(flag, "seconds"))
        settings.has_seconds = duration_parse_number(value, &settings.seconds) != NULL;
    else
        return device_flags_take(&settings.devices, flag, value, &module_error);
    settings.seconds.unit = DURATION_SECONDS;
    return true;
}

EXPORTED void set_numbers(unsigned rate, unsigned loops, double volume_db)
{
    settings.rate = rate;
    settings.loops = loops;
    settings.volume_db = volume_db;
}

/* --- The player's hooks */

static void on_print(void *context, const char *text, size_t size)
{
    (void)context;
    host_print(text, size);
}

static void on_check_failed(void *context, const driver_fault *fault)
{
    (void)context;
    host_message("failure", (double)fault->line, fault->cause.text, false);
}

static bool on_proceed(void *context)
{
    (void)context;
    is_stopped = is_stopped || !host_pause();
    return !is_stopped;
}

static int on_next_key(void *context, bool waiting)
{
    (void)context, (void)waiting;
    return host_next_key();
}

static void on_notice(void *context, const char *text)
{
    (void)context;
    host_message("notice", 0, text, false);
}

static input *on_open_beside(void *context, const char *name, msx_error *error)
{
    (void)context;
    return open_companion(engine.host.program, name, error);
}

static bool on_frames(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    (void)stage, (void)error;
    host_frames(frames, count);
    return true;
}

static bool on_last_frame(sound_stage *stage, msx_error *error)
{
    (void)stage, (void)error;
    return true;
}

/* --- A run */

static void announce(void)
{
    const bus_setup *setup = &engine.setup;
    char title[SONG_HEADING_SIZE];
    song_tags_heading(&setup->tags, title);
    double length = engine.length == MSX_NEVER ? -1 : player_seconds(&engine, engine.length);
    double loop = player_seconds(&engine, setup->loop_length);
    double one_pass = setup->fade_length
                          ? player_seconds(&engine, setup->fade_start) - (settings.loops - 1) * loop
                          : length;
    voice_states_find(&voices, engine.devices.bus);
    host_opened(sound_plan_rate(&engine.plan), length, one_pass, loop, title,
                engine.driver == &basic_driver);
}

/* `name` and `kit`, which may be NULL, are among the job's files. It returns at the program's end,
 * and is suspended many times on the way. */
EXPORTED void play(const char *name, const char *kit, player_mode mode, bool wants_warnings)
{
    static sound_stage output = {.write = on_frames, .finish = on_last_frame};
    engine.host = (player_host){mode,
                                wants_warnings,
                                name,
                                &built_in_devices,
                                resampler_open,
                                .user = {NULL, on_print, on_check_failed, on_proceed, on_next_key,
                                         on_notice, .file_name = name_without_folder(name),
                                         .open_beside = on_open_beside, .kit_name = kit}};
    msx_error *error = &engine.fault.cause;
    input *source = open_companion("", name, error);
    bool good = source && (!kit || (engine.host.user.kit = open_companion("", kit, error)) != NULL);
    if (good && player_open(&engine, source) &&
        (mode == PLAYER_SILENT || player_connect(&engine, &output))) {
        announce();
        if (on_proceed(NULL) && player_run(&engine))
            player_finish(&engine);
    }
    if (!good || engine.failure)
        host_message("error", (double)engine.fault.line, error->text, false);
}

/* --- Between its steps */

EXPORTED double seconds_played(void)
{
    return player_seconds(&engine, msxbus_now(engine.devices.bus));
}

EXPORTED void skip_to(double seconds)
{
    player_skip_to(&engine, seconds);
}

EXPORTED void tell_voices(void)
{
    voice_states_inspect(&voices);
    for (size_t i = 0; i < voices.count; i++) {
        const msx_voice_state *state = &voices.states[i];
        const msx_tone *tone = device_tone(voices.devices[i], state->tone);
        unsigned key = state->key_on ? voice_key(state, tone) : VOICE_NO_PITCH;
        char note[VOICE_NAME_SIZE], instrument[VOICE_INSTRUMENT_SIZE];
        voice_key_name(key, state->sampled && !tone, note);
        voice_instrument(tone, instrument);
        host_voice(voices.names[i], (double)voice_level(state) / VOICE_FULL_LEVEL, key, note,
                   instrument);
    }
}

/* Silences exactly the voices whose byte is not 0, in tell_voices's order. */
EXPORTED void mute_voices(const uint8_t *is_muted)
{
    uint64_t sets[MSXBUS_MAX_DEVICES] = {0};
    for (size_t i = 0; i < engine.devices.count; i++) {
        const msx_voices_extension *table =
            cartridge_extension(engine.devices.cartridges[i], MSX_EXTENSION_VOICES);
        for (size_t voice = 0; table && voice < table->count; voice++)
            sets[i] |= (uint64_t)(*is_muted++ != 0) << voice;
    }
    cartridge_set_mute(&engine.devices, sets);
}

EXPORTED void tell_warnings(void)
{
    const warning_log *log = &engine.warnings;
    for (const logged_warning *entry = log->entries; entry < log->entries + log->count; entry++) {
        /* A BASIC program's place has its caller's line above its own. */
        uint64_t line = engine.driver == &basic_driver ? (uint32_t)entry->place : entry->place;
        host_message(entry->is_remark ? "remark" : "warning",
                     engine.driver->is_song ? 0 : (double)line,
                     player_describe_warning(&engine, entry).text, true);
    }
}
