/* Both views, on two devices whose voices the tests set. */
#include <stdlib.h>
#include <string.h>

#include "hosts/cli/output/timeline.h"
#include "hosts/cli/terminal/meters.h"
#include "tests/support/suite.h"

#define HOSTILE "<a>&]]>\x1B[2J\xFF\xC2\x9B\xEF\xBF\xBF\xC3\xA9"
#define HOSTILE_AS_XML "&#60;a&#62;&#38;]]&#62;\\x1B[2J\\xFF\\xC2\\x9B&#xFFFD;\xC3\xA9<"

enum { SECOND = 1000000, VOICES = 21, DEVICES = 2 };

struct msx_instance {
    msx_voice_state voices[VOICES];
};

static msx_instance devices[DEVICES];
static msx_voice_state *const voice = &devices[0].voices[0];
static const char *names[VOICES];
static msxbus *bus;
static timeline *chart;
static char *text;
static size_t text_size;

static msx_instance *create(const msx_config *config, msx_error *error)
{
    return &devices[msxbus_device_count(bus)];
}

static void destroy(msx_instance *self)
{
    *self = (msx_instance){0};
}

static const msx_port *ports(const msx_instance *self, size_t *count)
{
    *count = 0;
    return NULL;
}

static void inspect(msx_instance *self, msx_ticks now, msx_voice_state *states)
{
    memcpy(states, self->voices, sizeof self->voices);
}

static const void *extension(const char *name)
{
    static const msx_voices_extension voices = {names, VOICES, NULL, inspect};
    return strcmp(name, MSX_EXTENSION_VOICES) == 0 ? &voices : NULL;
}

static void setup(void)
{
    static const msx_plugin plugin = {
        sizeof plugin,    MSX_ABI_MAJOR,      .name = "puppet", .master_clock = SECOND,
        .create = create, .destroy = destroy, .ports = ports,   .extension = extension};
    msx_error error;
    for (size_t i = 0; i < VOICES; i++)
        names[i] = i ? "fm2" : "fm1";
    bus = msxbus_create(SECOND, &error);
    for (size_t i = 0; i < DEVICES; i++)
        ck_assert_ptr_nonnull(msxbus_attach(bus, &plugin, &(msxbus_device_config){0}, &error));
    chart = timeline_open(bus, &error);
}

static void teardown(void)
{
    timeline_close(chart);
    msxbus_destroy(bus);
    free(text);
    text = NULL;
}

/* A write changes a voice, and time passes. A pitch of 0 is a key-off. */
static void hold(msx_voice_state *state, float pitch, msx_ticks duration)
{
    state->notes += pitch > 0 && !state->key_on;
    state->key_on = pitch > 0;
    state->level = state->key_on ? 1.0F : 0.0F;
    state->pitch = state->key_on ? pitch : state->pitch;
    msxbus_out(bus, 0, 0);
    msxbus_advance(bus, duration);
    timeline_sample(chart);
}

static void draw(const char *title)
{
    FILE *file = open_memstream(&text, &text_size);
    timeline_write(chart, title, file);
    fclose(file);
}

static size_t count_of(const char *part)
{
    size_t count = 0;
    for (const char *at = text; (at = strstr(at, part)); at++)
        count++;
    return count;
}

static void expect(const char *part)
{
    ck_assert_msg(strstr(text, part), "no \"%s\"", part);
}

START_TEST(notes_have_their_place_name_and_level)
{
    hold(voice, 0, SECOND);
    hold(voice, 440, SECOND);
    hold(voice, 0, 0);
    hold(voice, 277.2F, SECOND);
    hold(voice, 0, 6 * (msx_ticks)SECOND);
    draw("");
    expect("d=\"M0 72h100v-72h201v72z\"");
    expect("d=\"M0 0m100 25h101m-1 32h101\"");
    expect("<text x=\"102\" y=\"22\">A4<");
    expect("<text x=\"202\" y=\"54\">C#4<");
    expect(">2 notes");
    expect(">0:09.00, 1 voice.");
}
END_TEST

START_TEST(the_shortest_note_shows_in_the_longest_run)
{
    hold(voice, 0, UINT64_C(1) << 61);
    hold(voice, 440, 1);
    hold(voice, 0, UINT64_C(1) << 61);
    draw("");
    expect("d=\"M0 0m450 41h1\"");
}
END_TEST

START_TEST(a_note_that_is_counted_late_is_one_bar)
{
    *voice = (msx_voice_state){.key_on = true, .pitch = 440};
    timeline_sample(chart);
    msxbus_advance(bus, SECOND / 20);
    voice->notes++;
    hold(voice, 440, SECOND);
    draw("");
    expect("d=\"M0 0m0 41h900\"");
}
END_TEST

START_TEST(half_a_pitch_is_not_a_note)
{
    hold(voice, 440, SECOND);
    hold(voice, 1760, 20);
    hold(voice, 880, SECOND);
    draw("");
    expect(">A5<");
    ck_assert_uint_eq(count_of("A6"), 0);
}
END_TEST

START_TEST(each_device_has_lanes_for_what_is_heard)
{
    devices[0].voices[1].muted = true;
    devices[1].voices[0] = (msx_voice_state){.sampled = true, .tone = 384};
    hold(&devices[0].voices[1], 440, 0);
    hold(&devices[1].voices[0], 22050, SECOND);
    draw("");
    ck_assert_uint_eq(count_of("class=\"lane\""), 1);
    expect(">2:fm1<");
    expect(">1 note, #384<");
    expect(">-12<");
}
END_TEST

START_TEST(warnings_are_marked_and_texts_stay_text)
{
    static const msx_warning_tag tag = {HOSTILE};
    for (msx_ticks time = SECOND; time <= SECOND * 2; time += SECOND)
        timeline_warn(chart, &(msx_warning){&tag, .time = time, .cause = "c", .remedy = HOSTILE});
    hold(voice, 0, 9 * (msx_ticks)SECOND);
    draw(HOSTILE);
    expect("d=\"M220.5 90l-4-9h8zM320.5 90l-4-9h8z\"");
    expect("2 times, first at 0:01.000");
    ck_assert_uint_eq(count_of(HOSTILE_AS_XML), 3);
    ck_assert_uint_eq(count_of("<a>") + count_of("\x1B") + count_of("\xFF"), 0);
}
END_TEST

START_TEST(a_long_text_is_cut_between_characters)
{
    char title[3 * SAFE_TEXT_SIZE + 1] = {0}, clean[SAFE_TEXT_SIZE];
    for (size_t i = 0; i < sizeof title - 1; i++)
        title[i] = "\xE6\x97\xA5"[i % 3];
    safe_text_clean(title, clean);
    ck_assert_uint_eq(strlen(clean), 510);
    ck_assert_uint_eq(safe_text_fit(clean, 5), 6);
}
END_TEST

START_TEST(a_crowded_lane_stays_small)
{
    for (unsigned i = 0; i < 20000; i++)
        hold(voice, (float)(30 + i * i % 4001), SECOND / 10);
    draw("");
    ck_assert_uint_lt(text_size, 24000);
    expect(">33:20.00, 1 voice.");
}
END_TEST

static size_t draw_panel(size_t columns, size_t rows)
{
    static voice_states voices;
    static const panel_meter meters[DEVICES * VOICES] = {{VOICE_FULL_LEVEL, 105}, {127}};
    voice_states_find(&voices, bus);
    const panel shown = {&voices, meters, "A title", 61, 600, .columns = columns, .rows = rows};
    free(text);
    FILE *file = open_memstream(&text, &text_size);
    size_t lines = panel_draw(&shown, file);
    fclose(file);
    return lines;
}

START_TEST(the_panel_shows_every_voice_in_80_by_24)
{
    draw_panel(79, 23);
    expect("playing 1:01 / 10:00  A title");
    expect("fm1 A4  ############### ");
    expect("fm2     ########....... ");
    ck_assert_uint_eq(count_of("fm"), DEVICES * VOICES);
}
END_TEST

START_TEST(the_panel_fits_any_window)
{
    for (size_t size = 0; size < 100 * 24; size += 7) {
        size_t columns = size % 100, rows = size / 100, lines = draw_panel(columns, rows);
        size_t widest = 0;
        for (const char *at = text; (at = strchr(at, '\n')); at++) {
            size_t width = strcspn(at + 1, "\x1B");
            widest = width > widest ? width : widest;
        }
        ck_assert(lines <= rows && lines == count_of("\n") && widest <= columns);
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("views");
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, notes_have_their_place_name_and_level);
    tcase_add_test(tests, the_shortest_note_shows_in_the_longest_run);
    tcase_add_test(tests, a_note_that_is_counted_late_is_one_bar);
    tcase_add_test(tests, half_a_pitch_is_not_a_note);
    tcase_add_test(tests, each_device_has_lanes_for_what_is_heard);
    tcase_add_test(tests, warnings_are_marked_and_texts_stay_text);
    tcase_add_test(tests, a_long_text_is_cut_between_characters);
    tcase_add_test(tests, a_crowded_lane_stays_small);
    tcase_add_test(tests, the_panel_shows_every_voice_in_80_by_24);
    tcase_add_test(tests, the_panel_fits_any_window);
    return run_case("views", tests);
}
