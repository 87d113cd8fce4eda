/* Prints a trace to time. Usage: make-load NAME SECONDS
 *
 * full     18 FM channels and 24 wave voices all sound, with a new note in each part at 60 Hz
 * chatty   the same, and in each of those ticks 32 more writes and 16 status reads over 2 ms
 * silence  nothing sounds, and a timer is acknowledged at 60 Hz
 *
 * wave-song  16 wave voices and no FM
 * fm-song    six four-operator voices and two others
 * drum-song  two four-operator voices and the FM drums
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/random.h"

enum { TICK_CYCLES = 33868800 / 60, PACE = 100, FM_CHANNELS = 18, WAVE_VOICES = 24 };

static uint64_t seed, now;

static unsigned between(unsigned low, unsigned high)
{
    return low + random_below(&seed, high - low + 1);
}

static void pause_for(uint64_t cycles)
{
    printf("wait %llu\n", (unsigned long long)cycles);
    now += cycles;
}

static void set(unsigned port, unsigned number, unsigned value)
{
    printf("out %02X %02X\nout %02X %02X\n", port, number, port == 0x7E ? 0x7F : 0xC5, value);
    now += 2 * (uint64_t)PACE;
}

static void set_channel(unsigned channel, unsigned row, unsigned value)
{
    set(channel < 9 ? 0xC4 : 0xC6, row + channel % 9, value);
}

static void read_status(void)
{
    puts("in C4 00/1C");
    now += PACE;
}

static void fm_patch(unsigned channel)
{
    for (unsigned second = 0; second < 2; second++) {
        unsigned port = channel < 9 ? 0xC4 : 0xC6;
        unsigned slot = channel % 9 / 3 * 8 + channel % 3 + 3 * second;
        set(port, 0x20 + slot, second ? 0xE1 : between(0xE1, 0xE4));
        set(port, 0x40 + slot, between(8, second ? 16 : 31));
        set(port, 0x60 + slot, 0xD3 - second);
        set(port, 0x80 + slot, second ? 0x26 : 0x36);
        set(port, 0xE0 + slot, between(0, 7));
    }
    set_channel(channel, 0xC0, 0x30 + 2 * between(1, 6));
}

static void fm_note(unsigned channel)
{
    set_channel(channel, 0xA0, 0x46);
    set_channel(channel, 0xB0, 0x12);
    pause_for(1693);
    set_channel(channel, 0xA0, between(0, 255));
    set_channel(channel, 0xB0, 0x20 + 4 * between(2, 5) + between(1, 2));
}

static void wave_note(unsigned voice)
{
    unsigned pan = between(0, 6);
    set(0x7E, 0x68 + voice, pan);
    set(0x7E, 0x38 + voice, 16 * (between(15, 17) % 16) + between(0, 7));
    set(0x7E, 0x20 + voice, 2 * between(0, 127));
    set(0x7E, 0x08 + voice, between(0, 127));
    pause_for(10000);
    set(0x7E, 0x50 + voice, between(0x30, 0x5F) | 1);
    set(0x7E, 0x68 + voice, 0x80 + (between(0, 1) ? pan : (16 - pan) % 16));
}

static void chatter(void)
{
    static unsigned turn;
    for (unsigned i = 0; i < 16; i++, turn++) {
        set(0x7E, 0x50 + turn % WAVE_VOICES, 2 * between(0x18, 0x2F));
        read_status();
        set_channel(turn % FM_CHANNELS, 0xA0, between(0, 255));
        pause_for(3387);
    }
}

static void start(bool silence)
{
    printf("pace %d\n", PACE);
    set(0xC6, 5, 3);
    if (silence) {
        set(0xC4, 2, 256 - TICK_CYCLES / 2736);
        set(0xC4, 4, 3);
        return;
    }
    for (unsigned channel = 0; channel < FM_CHANNELS; channel++) {
        fm_patch(channel);
        fm_note(channel);
    }
    for (unsigned voice = 0; voice < WAVE_VOICES; voice++)
        wave_note(voice);
}

/* --- Loads like published songs. A tick's writes have one time, and many ticks have none. */

enum { ROW_TICKS = 6, SONG_VOICES = 16 };

static void set_at_once(unsigned port, unsigned number, unsigned value)
{
    set(port, number, value);
    now -= 2 * (uint64_t)PACE;
}

static void wave_song_tick(uint64_t tick)
{
    for (unsigned voice = 0; voice < SONG_VOICES; voice++) {
        if (tick % ROW_TICKS == 0 && between(0, 3) == 0) {
            set_at_once(0x7E, 0x68 + voice, 0);
            set_at_once(0x7E, 0x20 + voice, 2 * between(0, 127));
            set_at_once(0x7E, 0x08 + voice, between(0, 127));
            set_at_once(0x7E, 0x38 + voice, 16 * (between(14, 16) % 16) + between(0, 7));
            set_at_once(0x7E, 0x50 + voice, between(0x30, 0x5F) | 1);
            set_at_once(0x7E, 0x68 + voice, 0x80 + between(0, 6));
        } else if (voice == 0 && tick / 60 % 2) {
            set_at_once(0x7E, 0x20, 2 * between(0, 127)); /* a slide */
        }
    }
}

/* With `drums`, two four-operator voices and rhythm mode; else six such voices and two others. */
static void fm_song_start(bool drums)
{
    set(0xC6, 4, drums ? 0x03 : 0x3F);
    for (unsigned channel = 0; channel < 15; channel++)
        if (!drums || (channel < 9 && channel % 3 != 2) || channel == 8)
            fm_patch(channel);
    for (unsigned channel = 6; drums && channel < 9; channel++) {
        set_channel(channel, 0xA0, 0x57);
        set_channel(channel, 0xB0, 0x09);
    }
}

static void fm_song_tick(uint64_t tick, bool drums)
{
    static const unsigned channels[] = {0, 1, 2, 9, 10, 11, 6, 7};
    bool releases = tick % ROW_TICKS == ROW_TICKS - 1, starts = tick % ROW_TICKS == 0;
    for (unsigned i = 0; i < (drums ? 2U : 8U) && (releases || starts); i++) {
        unsigned port = channels[i] < 9 ? 0xC4 : 0xC6, place = channels[i] % 9;
        if (((tick + 1) / ROW_TICKS + i) % 3)
            continue;
        set_at_once(port, 0xA0 + place, between(0, 255));
        set_at_once(port, 0xB0 + place, (starts ? 0x20 : 0) + 4 * between(2, 5) + 1);
    }
    if (drums && (releases || starts))
        set_at_once(0xC4, 0xBD, 0x20 + (starts ? between(1, 31) : 0));
}

static void print_song(const char *name, uint64_t ticks)
{
    bool is_wave = !strcmp(name, "wave-song"), drums = !strcmp(name, "drum-song");
    printf("pace %d\n", PACE);
    set(0xC6, 5, 3);
    if (!is_wave)
        fm_song_start(drums);
    puts("pace 0");
    for (uint64_t tick = 1; tick <= ticks; tick++) {
        pause_for(tick * TICK_CYCLES - now);
        if (is_wave)
            wave_song_tick(tick);
        else
            fm_song_tick(tick, drums);
    }
}

int main(int argc, char **argv)
{
    bool chatty = argc == 3 && !strcmp(argv[1], "chatty");
    bool silence = argc == 3 && !strcmp(argv[1], "silence");
    if (argc == 3 && (!strcmp(argv[1], "wave-song") || !strcmp(argv[1], "fm-song") ||
                      !strcmp(argv[1], "drum-song"))) {
        print_song(argv[1], 60 * strtoull(argv[2], NULL, 10));
        return fflush(stdout) != 0;
    }
    if (argc != 3 || !(chatty || silence || !strcmp(argv[1], "full"))) {
        fputs("usage: make-load full|chatty|silence|wave-song|fm-song|drum-song SECONDS\n", stderr);
        return 2;
    }
    start(silence);
    uint64_t ticks = 60 * strtoull(argv[2], NULL, 10);
    for (uint64_t tick = 1; tick <= ticks; tick++) {
        if (silence) {
            read_status();
            set(0xC4, 4, 0x80);
        } else {
            fm_note((unsigned)(tick % FM_CHANNELS));
            wave_note((unsigned)(tick % WAVE_VOICES));
        }
        if (chatty)
            chatter();
        if (now < tick * TICK_CYCLES)
            pause_for(tick * TICK_CYCLES - now);
    }
    return fflush(stdout) != 0;
}
