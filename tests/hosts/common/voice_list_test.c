/* Lists of voices, as users write them. */
#include "hosts/player/device_names.h"
#include "tests/support/suite.h"

static const char *const names[] = {"fm1", "fm2", "fm3", "wave1", "wave2", "wave3", "wave4"};
static const msx_voices_extension voices = {.names = names, .count = 7};

START_TEST(adds_the_named_voices)
{
    static const struct {
        const char *text;
        uint64_t set;
    } lists[] = {{"fm1", 0x01},     {"WAVE4", 0x40},       {"fm", 0x07},     {"all", 0x7F},
                 {"wave2-4", 0x70}, {"fm3,wave1-1", 0x0C}, {"fm2,fm2", 0x02}};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        uint64_t set = 0x100;
        ck_assert_msg(voice_list_parse(&voices, lists[i].text, &set, NULL), "%s", lists[i].text);
        ck_assert_uint_eq(set, 0x100 | lists[i].set);
    }
}
END_TEST

START_TEST(a_bad_list_changes_nothing)
{
    static const char *const lists[] = {"",
                                        ",",
                                        "fm1,",
                                        "fm0",
                                        "fm4",
                                        "fm1-4",
                                        "fm3-1",
                                        "fm2-1",
                                        "fm1-",
                                        "fm-2",
                                        "fm1-2x",
                                        "f1",
                                        "1",
                                        "all1",
                                        "fm 1",
                                        "fm1,x",
                                        "fm99999999999999999999",
                                        "fm0-99999999999999999999"};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        uint64_t set = 0x40;
        ck_assert_msg(!voice_list_parse(&voices, lists[i], &set, NULL), "%s", lists[i]);
        ck_assert_uint_eq(set, 0x40);
    }
}
END_TEST

START_TEST(says_what_there_is)
{
    msx_error error;
    uint64_t set = 0;
    ck_assert(!voice_list_parse(&voices, "fm1,pcm2,fm3", &set, &error));
    ck_assert_str_eq(error.text, "there is no voice 'pcm2'; choose from fm1-3, wave1-4");
}
END_TEST

START_TEST(all_fills_the_largest_set)
{
    ck_assert_uint_eq(voice_list_all(&(msx_voices_extension){.count = MSX_MAX_VOICES}), UINT64_MAX);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("voice list");
    tcase_add_test(tests, adds_the_named_voices);
    tcase_add_test(tests, a_bad_list_changes_nothing);
    tcase_add_test(tests, says_what_there_is);
    tcase_add_test(tests, all_fills_the_largest_set);
    return run_case("voice list", tests);
}
