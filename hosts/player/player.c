#include "hosts/player/player.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "drivers/basic/basic.h"
#include "hosts/player/device_names.h"
#include "input/limits.h"
#include "util/error.h"

enum { SECONDS_PER_HOUR = 3600, MS_PER_SECOND = 1000, MS_PER_MINUTE = 60 * MS_PER_SECOND };
enum { CRYSTAL_MIX_RATE = 44100, VOLUME_STEPS_PER_DOUBLING = 32 };
enum { LEAST_VGM_VOLUME = -64, MOST_VGM_VOLUME = 192 };

static bool fail(player *self, player_failure failure)
{
    self->failure = failure;
    return false;
}

double player_seconds(const player *self, msx_ticks ticks)
{
    return (double)ticks / (double)msxbus_tick_rate(self->devices.bus);
}

bool player_hears(const player *self, size_t device)
{
    return msxbus_device_stream(self->devices.cartridges[device]->device) != NULL;
}

int player_vgm_volume(const player *self)
{
    double steps =
        self->setup.volume + log2(10) * self->settings->volume_db / 20 * VOLUME_STEPS_PER_DOUBLING;
    return (int)lround(fmin(fmax(steps, LEAST_VGM_VOLUME), MOST_VGM_VOLUME));
}

/* --- Warnings */

static void on_warning(void *context, size_t device, const msx_warning *warning)
{
    player *self = context;
    const driver *kind = self->driver;
    bool has_true_times = !kind->is_log && !(kind->is_untimed && kind->is_untimed(self->program));
    if ((warning->tag->timing && !has_true_times) ||
        word_list_has(&self->settings->allowed, warning->tag->name))
        return;
    warning_log_add(&self->warnings, device, warning,
                    warning_is_remark(self->devices.bus, device, warning->tag));
    if (self->host.warned)
        self->host.warned(self->host.user.context, warning);
}

static void on_driver_warning(void *context, const msx_warning *warning)
{
    on_warning(context, 0, warning);
}

static uint64_t on_place(void *context)
{
    const player *self = context;
    return self->driver->place(self->program);
}

short_text player_describe_warning(const player *self, const logged_warning *entry)
{
    short_text text = {""};
    uint64_t place = entry->place, caller = 0;
    if (self->driver == &basic_driver) {
        caller = place >> BASIC_CALLER_SHIFT;
        place -= caller << BASIC_CALLER_SHIFT;
    }
    if (self->driver->is_song)
        short_text_add(&text, "%" PRIu64 ":%02" PRIu64 ".%03" PRIu64, place / MS_PER_MINUTE,
                       place % MS_PER_MINUTE / MS_PER_SECOND, place % MS_PER_SECOND);
    else
        short_text_add(&text, "%" PRIu64, place);
    short_text_add(&text, ": %s", entry->text);
    if (caller)
        short_text_add(&text, " (from line %" PRIu64 ")", caller - 1);
    short_text_add(&text, "%s", warning_repeats(entry).text);
    return text;
}

/* What only the whole run shows. Without warnings, a listener still gets a notice. */
static void report_at_end(player *self)
{
    const driver_host *user = &self->host.user;
    for (size_t i = 0; i < self->devices.count && self->devices.request.holds_advice; i++)
        if (*self->devices.cartridges[i]->advice.text)
            user->notice(user->context, self->devices.cartridges[i]->advice.text);
    if (!self->strays.count)
        return;
    short_text cause = {""}, remedy = {""};
    bool matters = stray_writes_describe(&self->strays, &cause, &remedy);
    msx_warning warning = self->strays.first;
    warning.cause = cause.text;
    warning.remedy = remedy.text;
    if (self->host.wants_warnings) {
        on_warning(self, 0, &warning);
    } else if (matters) {
        short_text_add(&cause, "; %s", remedy.text);
        user->notice(user->context, cause.text);
    }
}

static void include_tags(const player *self, const char *extension, word_list *tags)
{
    for (size_t i = 0; i < self->devices.count; i++) {
        const msx_warnings_extension *table =
            cartridge_extension(self->devices.cartridges[i], extension);
        for (size_t tag = 0; table && tag < table->tag_count; tag++)
            word_list_include(tags, table->tags[tag].name);
    }
}

static bool check_allowed_tags(player *self)
{
    word_list tags = {0};
    include_tags(self, MSX_EXTENSION_WARNINGS, &tags);
    word_list_include(&tags, driver_timer_irq_tag.name);
    include_tags(self, MSX_EXTENSION_REMARKS, &tags);
    word_list_include(&tags, no_device_tag.name);
    const word_list *allowed = &self->settings->allowed;
    for (size_t i = 0; i < allowed->count; i++) {
        if (word_list_has(&tags, allowed->words[i]))
            continue;
        error_set(&self->fault.cause, "--allow: there is no tag '%.100s'; choose from ",
                  allowed->words[i]);
        word_list_describe(&tags, &self->fault.cause);
        return false;
    }
    return true;
}

/* --- Muting */

static bool find_voices(player *self, const char *flag, const word_list *names, uint64_t *sets)
{
    for (size_t i = 0; i < names->count; i++)
        if (!device_names_find_voices(self->devices.bus, names->words[i], sets, &self->fault.cause))
            return error_prefix(&self->fault.cause, flag);
    return true;
}

static bool mute_voices(player *self)
{
    const player_settings *settings = self->settings;
    uint64_t soloed[MSXBUS_MAX_DEVICES] = {0};
    if (!find_voices(self, "--mute", &settings->muted, self->muted) ||
        !find_voices(self, "--solo", &settings->soloed, soloed))
        return false;
    for (size_t i = 0; settings->soloed.count > 0 && i < self->devices.count; i++) {
        const msx_voices_extension *voices =
            cartridge_extension(self->devices.cartridges[i], MSX_EXTENSION_VOICES);
        self->muted[i] |= voices ? voice_list_all(voices) & ~soloed[i] : 0;
    }
    cartridge_set_mute(&self->devices, self->muted);
    return true;
}

/* --- The length */

/* Only work that grows with emulated time has a limit. */
static unsigned most_hours(const player *self)
{
    if (self->settings->has_seconds || self->host.mode == PLAYER_LIVE)
        return 0;
    if (self->host.mode == PLAYER_SILENT)
        return self->driver->is_song ? LIMIT_HOURS : 0;
    return self->driver == &basic_driver ? LIMIT_LISTING_HOURS : LIMIT_HOURS;
}

static bool is_too_long(const player *self, msx_ticks time)
{
    return self->most_hours &&
           time > msxbus_tick_rate(self->devices.bus) * SECONDS_PER_HOUR * self->most_hours;
}

static bool refuse_length(player *self)
{
    self->fault.line = 0;
    error_set(&self->fault.cause,
              "it lasts more than %u hour%s; give --seconds to say how much of it is wanted",
              self->most_hours, self->most_hours == 1 ? "" : "s");
    return fail(self, PLAYER_BAD_PROGRAM);
}

static bool rings_out(const player *self)
{
    return self->host.mode != PLAYER_SILENT && (!self->driver || self->driver->rings_out);
}

static bool limit_length(player *self)
{
    self->most_hours = most_hours(self);
    if (self->length != MSX_NEVER && is_too_long(self, self->length))
        return refuse_length(self);
    if (rings_out(self))
        self->length = MSX_NEVER;
    msx_ticks limit;
    if (self->settings->has_seconds &&
        duration_to_ticks(&self->settings->seconds, msxbus_tick_rate(self->devices.bus), &limit)) {
        msxbus_set_deadline(self->devices.bus, limit);
        self->length = limit < self->length ? limit : self->length;
    }
    return true;
}

/* --- The ring-out */

enum {
    STEPS_PER_SECOND = 100,
    MAX_STEPS = 3 * STEPS_PER_SECOND,
    SILENT_STEPS = 5,
    /* An FM operator that has faded still gives -1, and a drum twice that. */
    SILENT_SWING = 80,
};

/* A level that stands still, as that of a DAC does, counts as silence. */
static void detect_sound(struct silence_detector *silence, size_t device, const int16_t *frames,
                         size_t count)
{
    for (size_t i = 0; silence->listening && !silence->heard && i < count * SOUND_CHANNELS; i++) {
        struct sample_range *range = &silence->ranges[device][i % SOUND_CHANNELS];
        if (!range->begun || frames[i] < range->low)
            range->low = frames[i];
        if (!range->begun || frames[i] > range->high)
            range->high = frames[i];
        range->begun = true;
        silence->heard = range->high - range->low > SILENT_SWING;
    }
}

static void ring_out(struct silence_detector *silence, msxbus *bus)
{
    msxbus_flush(bus);
    silence->listening = true;
    for (int i = 0, silent = 0; i < MAX_STEPS && silent < SILENT_STEPS && !msxbus_stopped(bus);
         i++) {
        if (silent == 0)
            memset(silence->ranges, 0, sizeof silence->ranges);
        silence->heard = false;
        msxbus_advance(bus, msxbus_tick_rate(bus) / STEPS_PER_SECOND);
        msxbus_flush(bus);
        silent = silence->heard ? 0 : silent + 1;
    }
    silence->listening = false;
}

/* --- The sound */

static bool on_sound(void *context, size_t device, const int16_t *frames, size_t count)
{
    player *self = context;
    detect_sound(&self->silence, device, frames, count);
    if (self->mixer &&
        !mixer_write(self->mixer, self->sources[device], frames, count, &self->fault.cause))
        return fail(self, PLAYER_BAD_OUTPUT);
    /* Without a program, the host's own work must outlast whatever stops a run. */
    const driver_host *user = &self->host.user;
    return !self->program || (!is_too_long(self, msxbus_now(self->devices.bus)) &&
                              (!self->host.after_sound || self->host.after_sound(user->context)) &&
                              user->proceed(user->context));
}

static bool write_through_gate(sound_stage *stage, const int16_t *frames, size_t count,
                               msx_error *error)
{
    struct sound_gate *gate = (struct sound_gate *)stage;
    uint64_t early = gate->opens_at > gate->position ? gate->opens_at - gate->position : 0;
    gate->position += count;
    return early >= count || gate->output->write(gate->output, frames + early * SOUND_CHANNELS,
                                                 count - (size_t)early, error);
}

static bool finish_through_gate(sound_stage *stage, msx_error *error)
{
    sound_stage *output = ((struct sound_gate *)stage)->output;
    return output->finish(output, error);
}

void player_skip_to(player *self, double seconds)
{
    self->gate.opens_at = seconds > 0 ? (uint64_t)(seconds * self->plan.rate) : 0;
}

bool player_is_skipping(const player *self)
{
    return self->gate.position < self->gate.opens_at;
}

static void plan_sound(player *self)
{
    sound_plan *plan = &self->plan;
    bool has_crystal = false, rates_differ = false, is_mix = false;
    for (size_t i = 0; i < self->devices.count; i++) {
        const cartridge *each = self->devices.cartridges[i];
        if (!player_hears(self, i))
            continue;
        self->sources[i] = plan->source_count;
        plan->source_rates[plan->source_count++] = msxbus_device_frame_rate(each->device);
        rates_differ |= msxbus_device_frame_rate(each->device) != plan->source_rates[0];
        has_crystal |= each->clock != each->plugin->master_clock;
        is_mix |= msxbus_device_stream(each->device) == each->plugin->streams;
        const setup_device *wanted = &self->setup.devices[i];
        for (size_t side = 0; side < SOUND_CHANNELS; side++)
            plan->source_gains[self->sources[i]][side] =
                is_mix && wanted->has_gains ? wanted->gains[side] : 1;
    }
    plan->rate = is_mix && has_crystal ? CRYSTAL_MIX_RATE : plan->source_rates[0];
    if (self->settings->rate)
        plan->rate = self->settings->rate;
    plan->timed = rates_differ || (has_crystal && plan->rate != plan->source_rates[0]);
    plan->gain = pow(10, self->settings->volume_db / 20);
    if (is_mix) {
        plan->gain *= exp2((double)self->setup.volume / VOLUME_STEPS_PER_DOUBLING);
        plan->fade_start = player_seconds(self, self->setup.fade_start);
        plan->fade_length = player_seconds(self, self->setup.fade_length);
    }
}

static bool refuse_tap(player *self, const char *tap)
{
    word_list taps = {0};
    for (size_t i = 0; i < self->devices.count; i++) {
        const msx_plugin *plugin = self->devices.cartridges[i]->plugin;
        for (size_t n = 0; n < plugin->stream_count; n++)
            word_list_include(&taps, plugin->streams[n].name);
    }
    error_set(&self->fault.cause, "none of its devices has a stream '%.100s'; they have ", tap);
    word_list_describe(&taps, &self->fault.cause);
    return false;
}

/* --- A run */

static void on_notice(void *context, const char *text)
{
    const driver_host *user = &((player *)context)->host.user;
    user->notice(user->context, text);
}

static bool read_program(player *self, input *source)
{
    driver_host *user = &self->host.user;
    user->loops = self->settings->loops;
    user->warn = self->host.wants_warnings ? on_driver_warning : NULL;
    user->warn_context = self;
    self->driver = driver_for(source, &self->fault.cause);
    if (self->driver)
        self->program = self->driver->open(source, user, &self->setup, &self->fault);
    return self->program != NULL;
}

static bool build_bus(player *self)
{
    const char *tap = self->settings->tap ? self->settings->tap : "mix";
    const cartridge_set_request request = {
        .catalog = self->host.catalog,
        .flags = &self->settings->devices,
        .program = self->host.program,
        .stream = self->host.mode == PLAYER_SILENT ? NULL : tap,
        .stream_is_optional = true,
        .context = self,
        .sound = on_sound,
        .notice = on_notice,
        .holds_advice = self->host.mode != PLAYER_LIVE, /* so that one line has the final size */
    };
    if (!cartridge_set_build(&self->devices, &self->setup, &request, &self->fault))
        return false;
    plan_sound(self);
    return self->plan.source_count > 0 || !request.stream || refuse_tap(self, tap);
}

bool player_open(player *self, input *source)
{
    self->setup = SETUP_DEFAULT;
    self->length = MSX_NEVER;
    if ((source && !read_program(self, source)) || !build_bus(self) ||
        (source && !self->driver->measure(self->program, msxbus_tick_rate(self->devices.bus),
                                          &self->length, &self->fault)))
        return fail(self, PLAYER_BAD_PROGRAM);
    if (!check_allowed_tags(self) || !mute_voices(self))
        return fail(self, PLAYER_BAD_SETTINGS);
    if (source && self->driver->is_refused && self->driver->is_refused(self->program)) {
        player_run(self); /* which only reports it */
        return false;
    }
    return !source || limit_length(self);
}

bool player_connect(player *self, sound_stage *output)
{
    self->gate.stage = (sound_stage){.write = write_through_gate, .finish = finish_through_gate};
    self->gate.output = output;
    self->mixer =
        mixer_create(&self->plan, &self->gate.stage, self->host.open_resampler, &self->fault.cause);
    return self->mixer || fail(self, PLAYER_BAD_OUTPUT);
}

bool player_run(player *self)
{
    msxbus *bus = self->devices.bus;
    self->watch = (warning_watch){self, on_place, .warn = on_warning};
    warning_watch_set(&self->watch, bus, self->host.wants_warnings);
    self->strays = (stray_writes){bus, .watch = &self->watch};
    bool is_observed = self->host.wants_warnings || self->host.mode != PLAYER_SILENT;
    if (is_observed)
        msxbus_add_observer(bus, stray_writes_observe, &self->strays);
    driver_fault fault = {0};
    bool usable = self->driver->run(self->program, bus, &fault);
    warning_watch_set(&self->watch, bus, false);
    if (is_observed)
        report_at_end(self);
    /* A read that the host cut short is no fault of the program's. */
    if (!usable && self->host.user.proceed(self->host.user.context)) {
        self->fault = fault;
        return fail(self, PLAYER_BAD_PROGRAM);
    }
    if (is_too_long(self, msxbus_now(bus)))
        return refuse_length(self);
    self->most_hours = 0; /* the last notes may ring out */
    msxbus_flush(bus);
    return !self->failure;
}

bool player_finish(player *self)
{
    if (rings_out(self))
        ring_out(&self->silence, self->devices.bus);
    if (self->failure)
        return false;
    double seconds = player_seconds(self, msxbus_now(self->devices.bus));
    return !self->mixer || mixer_finish(self->mixer, seconds, &self->fault.cause) ||
           fail(self, PLAYER_BAD_OUTPUT);
}

void player_close(player *self)
{
    mixer_free(self->mixer);
    cartridge_set_empty(&self->devices);
    if (self->program)
        self->driver->close(self->program);
    setup_free(&self->setup);
}
