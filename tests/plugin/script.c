#include "tests/plugin/script.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static msx_instance *instance;
static msx_ticks now, pace;
static uint64_t step;
char heard[2048], explained[200];

static uint64_t place(void *context)
{
    return step;
}

static void note(void *context, const msx_warning *warning)
{
    size_t used = strlen(heard);
    snprintf(heard + used, sizeof heard - used, "%d %s: %s\n", (int)warning->place,
             warning->tag->name, warning->cause);
}

const msx_watcher script_watcher = {NULL, place, note};

static void make_access(bool written, unsigned long port, unsigned long value)
{
    const msx_explain_extension *words = rig_plugin()->extension(MSX_EXTENSION_EXPLAIN);
    if (written)
        rig_plugin()->write(instance, now, (uint8_t)port, (uint8_t)value);
    else
        value = rig_plugin()->read(instance, now, (uint8_t)port);
    words->explain(instance, written, (uint8_t)port, (uint8_t)value, explained, sizeof explained);
    now += pace;
}

static void create(const char *sram, bool with_roms)
{
    static const uint8_t blank[TRAFFIC_ROM_SIZE];
    rig_setup setup = {.sram = sram, .no_streams = true, .no_roms = !with_roms};
    for (size_t i = 0; i < RIG_ROMS; i++)
        setup.roms[i] = (msx_rom){NULL, blank, rig_traffic_rom(i).size};
    instance = rig_create(&setup);
}

void script_run(const char *script, const char *sram, bool with_roms)
{
    const msx_warnings_extension *warnings = rig_plugin()->extension(MSX_EXTENSION_WARNINGS);
    create(sram, with_roms);
    warnings->watch(instance, &script_watcher);
    *heard = 0;
    now = step = 0;
    pace = 100;
    for (char *at = (char *)script; *at; at += *at == ' ') {
        char kind = *at++;
        unsigned long number = kind == '!' ? 0 : strtoul(at, &at, strchr("+p", kind) ? 10 : 16);
        step = kind == '!' ? 0 : step + 1;
        now += kind == '+' ? number : 0;
        pace = kind == 'p' ? number : pace;
        unsigned long select = kind == 'w' ? 0x7E : rig_status_port() + number / 256 * 2;
        if (kind == 'f' || kind == 'w')
            make_access(true, select, number);
        if (kind == 'i')
            make_access(false, number, 0);
        while (*at == '=' || *at == ',')
            make_access(true, kind == 'o' ? number : select + 1, strtoul(at + 1, &at, 16));
    }
    warnings->watch(instance, NULL);
    rig_plugin()->destroy(instance);
}

void script_expect_warnings(const script_case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        script_run(cases[i].script, cases[i].sram, true);
        ck_assert_msg(!strcmp(heard, cases[i].warnings), "%s\ngave\n%s", cases[i].script, heard);
    }
}

void script_expect_words(const char *const (*pairs)[2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        script_run(pairs[i][0], NULL, true);
        ck_assert_str_eq(explained, pairs[i][1]);
    }
}
