#include "tests/fuzz/steps.h"

#include <stdlib.h>
#include <string.h>

#include "tests/opn/traffic.h"

/* The actions below OUT write a register through one pair of ports, which takes one step for what
 * would else be two that must stay together. */
enum { OUT = 7, IN, ANY_PORT, WAIT, PULL, INSPECT, MUTE, RESET, RELOAD };
enum { ACTIONS = 16, MOST_RELOADS = 2 };

static uint8_t port_at(const twins *pair, size_t index)
{
    return pair->plugin->default_ports[index % pair->plugin->default_port_count].number;
}

static void perform(twins *pair, unsigned action, uint8_t first, uint8_t second)
{
    switch (action) {
    case OUT:
        twins_write(pair, port_at(pair, first), second);
        break;
    case IN:
        twins_read(pair, port_at(pair, first));
        break;
    case ANY_PORT:
        twins_write(pair, first, second);
        twins_read(pair, first);
        break;
    case WAIT:
        twins_wait(pair, (msx_ticks)first << second % 64);
        break;
    case PULL:
        twins_pull_observed(pair, first);
        break;
    case INSPECT:
        twins_inspect(pair);
        break;
    case MUTE:
        twins_mute(pair, (uint64_t)(int8_t)first << second % 64);
        break;
    case RESET:
        twins_reset(pair);
        break;
    case RELOAD:
        twins_reload_plain(pair);
        break;
    default:
        twins_write(pair, port_at(pair, 2 * action), first);
        twins_write(pair, port_at(pair, 2 * action + 1), second);
    }
}

void steps_play(twins *pair, const uint8_t *bytes, size_t size)
{
    unsigned reloads = 0;
    for (; size >= STEP_SIZE; bytes += STEP_SIZE, size -= STEP_SIZE) {
        unsigned action = bytes[0] % ACTIONS, pause = bytes[0] / ACTIONS;
        twins_wait(pair, (1U << pause) - 1);
        if (action != RELOAD || reloads++ < MOST_RELOADS)
            perform(pair, action, bytes[1], bytes[2]);
    }
}

static uint8_t index_of(const twins *pair, uint8_t port)
{
    uint8_t index = 0;
    while (index < pair->plugin->default_port_count && port_at(pair, index) != port)
        index++;
    return index;
}

size_t steps_compose(const twins *pair, uint64_t seed, uint8_t *bytes, size_t capacity)
{
    enum { PAUSE = 9 * ACTIONS };
    const char *name = pair->plugin->name;
    traffic *music = strcmp(name, "moonsound") == 0
                         ? traffic_music(seed)
                         : opn_traffic_music(seed, strcmp(name, "opnb") == 0);
    size_t size = 0;
    for (size_t i = 0; i + 1 < music->count && size + STEP_SIZE <= capacity; i++) {
        const traffic_event *event = &music->event[i], *next = event + 1;
        uint8_t index = index_of(pair, event->port);
        uint8_t step[STEP_SIZE] = {event->kind == TRAFFIC_OUT ? OUT : IN, index, event->value};
        if (event->kind == TRAFFIC_OUT && index % 2 == 0 && next->port == event->port + 1) {
            memcpy(step, (uint8_t[]){PAUSE + index / 2, event->value, next->value}, STEP_SIZE);
            i++;
        }
        memcpy(bytes + size, step, STEP_SIZE);
        size += STEP_SIZE;
    }
    free(music);
    return size;
}
