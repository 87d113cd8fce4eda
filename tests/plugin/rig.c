#include "tests/plugin/rig.h"

#include <check.h>
#include <dlfcn.h>
#include <stdlib.h>

#include "opl4/opl4.h"
#include "tests/support/random.h"

const msx_plugin *rig_plugin(void)
{
    static const msx_plugin *plugin;
    if (!plugin) {
        void *module = dlopen(BUILD_DIR "/plugin/.libs/moonsound.so", RTLD_NOW);
        ck_assert_msg(module, "%s", dlerror());
        plugin = ((msx_plugin_entry_function)dlsym(module, MSX_PLUGIN_ENTRY_NAME))();
    }
    return plugin;
}

static uint64_t tick_rate(const rig_setup *setup)
{
    return setup->tick_rate ? setup->tick_rate : RIG_CLOCK;
}

msx_instance *rig_create(const rig_setup *setup)
{
    msx_option options[] = {{"kernels", setup->kernels ? setup->kernels : "best"},
                            {"sram", setup->sram}};
    msx_rom rom = {"rom", setup->rom ? setup->rom : traffic_rom(), TRAFFIC_ROM_SIZE};
    msx_config config = {.size = sizeof config,
                         .open_streams = (1 << RIG_STREAMS) - 1,
                         .tick_rate = tick_rate(setup),
                         .options = options,
                         .option_count = setup->sram ? 2 : 1,
                         .roms = &rom,
                         .rom_count = 1};
    msx_error error;
    msx_instance *instance = rig_plugin()->create(&config, &error);
    ck_assert_msg(instance, "%s", error.text);
    return instance;
}

rig_result rig_allocate(uint64_t cycles)
{
    rig_result result = {.count = {cycles / 768, cycles / 684, cycles / 768}};
    for (int stream = 0; stream < RIG_STREAMS; stream++)
        result.frames[stream] = calloc(result.count[stream] + 4096, 4);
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
    for (uint32_t stream = 0; stream < RIG_STREAMS; stream++) {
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
        uint64_t slice = host->backlog;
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

    do
        host->setup.kernels = opl4_kernels_name(random_below(&host->setup.cutting_seed, 8));
    while (!host->setup.kernels || !opl4_kernels_find(host->setup.kernels));
    host->instance = rig_create(&host->setup);
    if (host->result.cuts++ % 2) { /* also into one that is ahead, with sound waiting */
        rig_plugin()->write(host->instance, 0, 0xC4, 0xBD);
        rig_plugin()->write(host->instance, 70000, 0xC5, 0x3F);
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

rig_result rig_play(const traffic *program, const rig_setup *setup)
{
    const msx_plugin *plugin = rig_plugin();
    player host = {.instance = rig_create(setup),
                   .setup = *setup,
                   .longest_between_cuts = setup->cutting_seed ? program->end / 6 : 0,
                   .seed = setup->slicing_seed,
                   .backlog = tick_rate(setup) * plugin->backlog_ms / 1000,
                   .result = rig_allocate(program->end * RIG_CLOCK / tick_rate(setup))};
    for (size_t i = 0; i < program->count; i++) {
        const traffic_event *event = &program->event[i];
        approach(&host, event->cycle);
        if (setup->meddle)
            setup->meddle(host.instance, event->cycle);
        unsigned seen = plugin->irq(host.instance, event->cycle);
        if (event->kind == TRAFFIC_OUT)
            plugin->write(host.instance, event->cycle, event->port, event->value);
        else if (event->kind == TRAFFIC_IN)
            seen += 2U * plugin->read(host.instance, event->cycle, event->port);
        else
            plugin->reset(host.instance, event->cycle);
        host.result.seen = host.result.seen * 1000003 + seen;
    }
    approach(&host, program->end);
    pull_all(&host, program->end);
    plugin->destroy(host.instance);
    for (int stream = 0; stream < RIG_STREAMS; stream++)
        ck_assert_uint_eq(host.count[stream], host.result.count[stream]);
    return host.result;
}

void rig_expect_sound(const rig_result *wanted, rig_result actual)
{
    for (int stream = RIG_STREAMS; stream--;) {
        ck_assert_uint_eq(actual.count[stream], wanted->count[stream]);
        for (size_t i = 0; i < 2 * wanted->count[stream]; i++)
            if (actual.frames[stream][i] != wanted->frames[stream][i])
                ck_abort_msg("%s frame %zu is %d, not %d", rig_plugin()->streams[stream].name,
                             i / 2, actual.frames[stream][i], wanted->frames[stream][i]);
    }
    rig_free(actual);
}

void rig_expect(const rig_result *wanted, rig_result actual)
{
    ck_assert_uint_eq(actual.seen, wanted->seen);
    rig_expect_sound(wanted, actual);
}

void rig_free(rig_result result)
{
    for (int stream = 0; stream < RIG_STREAMS; stream++)
        free(result.frames[stream]);
}
