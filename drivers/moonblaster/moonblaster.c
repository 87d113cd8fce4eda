/* A song and its kit are read whole and checked when they are opened, so running cannot fail. */
#include "drivers/moonblaster/moonblaster.h"

#include <strings.h>

#include "drivers/moonblaster/replayer.h"
#include "util/error.h"
#include "util/short_text.h"

#define KIT_ENDING ".MWK"
enum { TICKS_PER_POLL = 8, MOST_KIT_NAMES = 2 };

typedef struct player {
    const driver_host *host;
    mb_song song;
    mb_kit kit;
    short_text kit_names[MOST_KIT_NAMES]; /* to look for, in order */
    size_t kit_name_count;
    mb_replayer replayer;
    msx_ticks length;
    bool fades;
} player;

/* --- The kit */

static bool names_a_kit(const mb_song *song)
{
    return *song->kit_name && strcasecmp(song->kit_name, "NONE") != 0;
}

static void list_kit_names(player *self)
{
    if (names_a_kit(&self->song))
        short_text_add(&self->kit_names[self->kit_name_count++], "%s" KIT_ENDING,
                       self->song.kit_name);
    const char *own = self->host->file_name;
    if (!own)
        return;
    const char *dot = strrchr(own, '.');
    short_text name = {""};
    short_text_add(&name, "%.*s" KIT_ENDING, (int)(dot ? (size_t)(dot - own) : strlen(own)), own);
    if (strcasecmp(name.text, self->kit_names[0].text) != 0)
        self->kit_names[self->kit_name_count++] = name;
}

static bool blame_kit(const char *name, msx_error *error)
{
    short_text place = {"its kit"};
    if (name)
        short_text_add(&place, " %s", name);
    return error_prefix(error, place.text);
}

/* Finding none is no failure. */
static bool find_kit(player *self, bus_setup *setup, msx_error *error)
{
    const driver_host *host = self->host;
    if (host->kit) {
        setup->kit = host->kit_name;
        if (input_can_rewind(host->kit))
            input_rewind(host->kit);
        return mb_kit_read(&self->kit, host->kit, error) || blame_kit(host->kit_name, error);
    }
    list_kit_names(self);
    for (size_t i = 0; i < self->kit_name_count && host->open_beside; i++) {
        const char *name = self->kit_names[i].text;
        if (strpbrk(name, "/\\")) /* a header must not lead to another folder */
            continue;
        *error->text = '\0';
        input *source = host->open_beside(host->context, name, error);
        if (!source && !*error->text)
            continue;
        setup->kit = name;
        bool fine = source && mb_kit_read(&self->kit, source, error);
        input_close(source);
        return fine || blame_kit(name, error);
    }
    return true;
}

static void report_missing_kit(const player *self, bus_setup *setup, bool is_played)
{
    if (self->kit.wave_count || (!is_played && !names_a_kit(&self->song)))
        return;
    setup->kit = self->kit_name_count ? self->kit_names[0].text : NULL;
    setup->kit_is_missing = true;
    short_text text = {"its sample kit"};
    for (size_t i = 0; i < self->kit_name_count; i++)
        short_text_add(&text, i ? " (or %.150s)" : " %.150s", self->kit_names[i].text);
    short_text_add(&text, " is missing, %s",
                   is_played
                       ? "so some notes are left out; put it beside the song, or name it with --kit"
                       : "but no note needs it");
    self->host->notice(self->host->context, text.text);
}

static bool add_device(const player *self, bus_setup *setup, msx_error *error)
{
    static const unsigned sizes[] = {128, 256, 512, 640, 1024, 2048};
    const unsigned *kib = sizes;
    while (*kib * 1024 < self->kit.ram_size)
        kib++;
    short_text size = {""};
    short_text_add(&size, "%u", *kib);
    return setup_add_device(setup, SETUP_DEFAULT_DEVICE, 0, error) &&
           setup_set_option(&setup->devices[0], "sram", size.text, 0, error);
}

/* --- The length, from a run without a bus */

/* Goes on from a tick that has been awaited to the next one that ends a pass. */
static void skim_pass(mb_replayer *replayer, mb_milestone reached, msx_ticks *loop_start)
{
    do {
        if (reached != MB_ON_THE_WAY)
            *loop_start = replayer->port.now;
        mb_replayer_play_tick(replayer);
        reached = mb_replayer_await_tick(replayer);
    } while (reached != MB_PASS_IS_OVER);
}

/* The loop may start at another speed the second time. All passes after that are as long. */
static bool plan_time(player *self, bus_setup *setup, msx_error *error)
{
    mb_replayer *replayer = &self->replayer;
    msx_ticks loop_start = 0;
    mb_replayer_start(replayer, &self->song, &self->kit, NULL, MSX_NEVER);
    skim_pass(replayer, mb_replayer_await_tick(replayer), &loop_start);
    if (self->song.loop_position == MB_NO_LOOP) {
        mb_replayer_play_tick(replayer);
        self->length = replayer->port.now;
        return true;
    }
    self->length = replayer->port.now;
    self->fades = self->host->loops > 0;
    if (self->fades)
        skim_pass(replayer, MB_PASS_IS_OVER, &loop_start);
    setup->loop_length = replayer->port.now - loop_start;
    return setup_plan_loops(setup, self->host->loops, &self->length, error);
}

/* --- The driver */

static void moonblaster_close(void *opened)
{
    player *self = opened;
    mb_song_free(&self->song);
    mb_kit_free(&self->kit);
    free(self);
}

static void *moonblaster_open(input *source, const driver_host *host, bus_setup *setup,
                              driver_fault *fault)
{
    msx_error *error = &fault->cause;
    player *self = allocate_zeroed(sizeof *self, error);
    if (!self)
        return NULL;
    self->host = host;
    setup->tick_rate = MB_CLOCK;
    if (!mb_song_read(&self->song, source, error) || !find_kit(self, setup, error) ||
        !add_device(self, setup, error) || !plan_time(self, setup, error)) {
        setup->kit = NULL;
        moonblaster_close(self);
        return NULL;
    }
    setup->tags.text[TAG_TITLE] = self->song.title;
    report_missing_kit(self, setup, mb_replayer_has_asked_for_kit(&self->replayer));
    self->replayer.port.now = 0;
    return self;
}

static bool moonblaster_measure(void *opened, uint64_t tick_rate, msx_ticks *length,
                                driver_fault *fault)
{
    *length = ((const player *)opened)->length;
    return tick_rate == MB_CLOCK ||
           error_set(&fault->cause, "a song needs a bus of %u Hz", MB_CLOCK);
}

static bool moonblaster_run(void *opened, msxbus *bus, driver_fault *fault)
{
    (void)fault;
    player *self = opened;
    mb_replayer *replayer = &self->replayer;
    mb_replayer_start(replayer, &self->song, &self->kit, bus, self->length);
    for (unsigned tick = 1; !replayer->port.has_stopped; tick++) {
        bool is_last = mb_replayer_await_tick(replayer) == MB_PASS_IS_OVER && !self->fades;
        if (!is_last || self->song.loop_position == MB_NO_LOOP)
            mb_replayer_play_tick(replayer);
        if (is_last || (tick % TICKS_PER_POLL == 0 && !self->host->proceed(self->host->context)))
            break;
    }
    return true;
}

static uint64_t moonblaster_place(const void *opened)
{
    msx_ticks now = ((const player *)opened)->replayer.port.now;
    return now / MB_CLOCK * 1000 + now % MB_CLOCK * 1000 / MB_CLOCK;
}

const driver moonblaster_driver = {
    mb_song_recognise, moonblaster_open, moonblaster_measure,       moonblaster_run,
    moonblaster_close, .is_song = true,  .place = moonblaster_place};
