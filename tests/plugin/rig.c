#include "tests/plugin/rig.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/random.h"

static uint64_t tick_rate(const rig_setup *setup)
{
    return setup->tick_rate ? setup->tick_rate : rig_plugin()->master_clock;
}

msx_rom rig_rom(const rig_setup *setup, size_t index)
{
    msx_rom usual = rig_traffic_rom(index), given = setup->roms[index];
    return given.data ? (msx_rom){usual.key, given.data, given.size} : usual;
}

msx_instance *rig_create(const rig_setup *setup)
{
    bool is_b = rig_device_in_use() == RIG_OPNB_B;
    msx_option options[3] = {{"kernels", setup->kernels ? setup->kernels : "best"}};
    size_t option_count = 1;
    if (is_b || setup->sram)
        options[option_count++] = (msx_option){is_b ? "variant" : "sram", is_b ? "b" : setup->sram};
    if (setup->extra.key)
        options[option_count++] = setup->extra;
    msx_rom roms[RIG_ROMS] = {rig_rom(setup, 0), rig_rom(setup, 1)};
    msx_config config = {.size = sizeof config,
                         .open_streams =
                             setup->no_streams ? 0 : (1 << rig_plugin()->stream_count) - 1,
                         .tick_rate = tick_rate(setup),
                         .mixer_rate = setup->mixer_rate,
                         .options = options,
                         .option_count = option_count,
                         .roms = roms,
                         .rom_count = setup->no_roms ? 0 : rig_plugin()->rom_count};
    msx_error error;
    msx_instance *instance = rig_plugin()->create(&config, &error);
    ck_assert_msg(instance, "%s", error.text);
    return instance;
}

rig_result rig_allocate(uint64_t cycles)
{
    rig_result result = {0};
    for (size_t i = 0; i < rig_plugin()->stream_count; i++) {
        const msx_stream_info *stream = &rig_plugin()->streams[i];
        result.count[i] = cycles * stream->frames / stream->cycles;
        result.frames[i] = calloc(result.count[i] + 4096, 4);
    }
    return result;
}

typedef struct {
    msx_instance *instance;
    rig_setup setup;
    uint64_t seed, backlog, pulled_at, next_cut, longest_between_cuts;
    rig_result result;
    size_t count[RIG_STREAMS];
} player;

static void pull_all(player *host, msx_ticks now)
{
    for (uint32_t stream = 0; stream < rig_plugin()->stream_count; stream++) {
        size_t capacity, got;
        do {
            capacity = host->seed ? 1 + random_below(&host->seed, 700) : 4096;
            int16_t *frames = host->result.frames[stream] + 2 * host->count[stream];
            got = rig_plugin()->pull(host->instance, now, stream, frames, capacity);
            host->count[stream] += got;
        } while (got == capacity);
    }
    host->pulled_at = now;
}

static void pull_until(player *host, msx_ticks now)
{
    for (;;) {
        uint64_t slice = host->setup.pull_period ? host->setup.pull_period : host->backlog;
        if (host->seed)
            slice = random_below(&host->seed, (uint32_t)(slice >> random_below(&host->seed, 14)));
        if (host->pulled_at + slice > now)
            return;
        pull_all(host, host->pulled_at + slice);
    }
}

static void cut(player *host, msx_ticks now)
{
    const msx_state_extension *states = rig_plugin()->extension(MSX_EXTENSION_STATE);
    size_t size = states->size(host->instance);
    uint8_t *state = malloc(size);
    ck_assert_uint_eq(states->save(host->instance, now, state, size), size);
    pull_all(host, now);
    rig_plugin()->destroy(host->instance);

    uint32_t sets = 1;
    while (rig_kernels(sets))
        sets++;
    host->setup.kernels = rig_kernels(random_below(&host->setup.cutting_seed, sets));
    host->instance = rig_create(&host->setup);
    if (host->result.cuts++ % 2) { /* also into one that is ahead, with sound waiting */
        rig_plugin()->write(host->instance, 0, rig_status_port(), 0xBD);
        rig_plugin()->write(host->instance, 70000, rig_status_port() + 1, 0x3F);
        rig_plugin()->reset(host->instance, 90000);
    }
    msx_ticks then;
    ck_assert(states->load(host->instance, state, size, &then, NULL) && then == now);
    free(state);
}

static void approach(player *host, msx_ticks now)
{
    while (host->longest_between_cuts && host->next_cut <= now) {
        pull_until(host, host->next_cut);
        cut(host, host->next_cut);
        host->next_cut +=
            1 + random_below(&host->setup.cutting_seed, (uint32_t)host->longest_between_cuts);
    }
    pull_until(host, now);
}

void rig_see(rig_result *result, bool irq, unsigned value)
{
    result->seen = result->seen * 1000003 + irq + 2 * value;
}

rig_result rig_run(rig_program program, const rig_setup *setup)
{
    const msx_plugin *plugin = rig_plugin();
    player host = {.instance = rig_create(setup),
                   .setup = *setup,
                   .longest_between_cuts = setup->cutting_seed ? program.end / 6 : 0,
                   .seed = setup->slicing_seed,
                   .backlog = tick_rate(setup) * plugin->backlog_ms / 1000,
                   .result = rig_allocate(program.end * plugin->master_clock / tick_rate(setup))};
    for (size_t i = 0; i < program.count; i++) {
        const traffic_event *event = &program.event[i];
        approach(&host, event->cycle);
        if (setup->meddle)
            setup->meddle(host.instance, event->cycle);
        bool irq = plugin->irq(host.instance, event->cycle);
        unsigned value = 0;
        if (event->kind == TRAFFIC_OUT)
            plugin->write(host.instance, event->cycle, event->port, event->value);
        else if (event->kind == TRAFFIC_IN)
            value = plugin->read(host.instance, event->cycle, event->port);
        else
            plugin->reset(host.instance, event->cycle);
        rig_see(&host.result, irq, value);
    }
    approach(&host, program.end);
    pull_all(&host, program.end);
    plugin->destroy(host.instance);
    for (int stream = 0; stream < RIG_STREAMS; stream++)
        ck_assert_uint_eq(host.count[stream], setup->no_streams ? 0 : host.result.count[stream]);
    return host.result;
}

rig_result rig_play(const traffic *program, const rig_setup *setup)
{
    return rig_run((rig_program){program->event, program->count, program->end}, setup);
}

void rig_expect_sound(const rig_result *wanted, rig_result actual)
{
    for (int stream = RIG_STREAMS; stream--;) {
        ck_assert_uint_eq(actual.count[stream], wanted->count[stream]);
        if (!wanted->count[stream] ||
            !memcmp(actual.frames[stream], wanted->frames[stream], 4 * wanted->count[stream]))
            continue;
        for (size_t i = 0; i < 2 * wanted->count[stream]; i++)
            if (actual.frames[stream][i] != wanted->frames[stream][i])
                ck_abort_msg("%s frame %zu is %d, not %d", rig_plugin()->streams[stream].name,
                             i / 2, actual.frames[stream][i], wanted->frames[stream][i]);
    }
    rig_free(actual);
}

void rig_expect_reads(const rig_result *wanted, rig_result actual)
{
    ck_assert_uint_eq(actual.seen, wanted->seen);
    rig_free(actual);
}

void rig_expect(const rig_result *wanted, rig_result actual)
{
    rig_expect_sound(wanted, actual);
    ck_assert_uint_eq(actual.seen, wanted->seen);
}

void rig_free(rig_result result)
{
    for (int stream = 0; stream < RIG_STREAMS; stream++)
        free(result.frames[stream]);
}
