#include "tests/opl4/traffic.h"

#include <stdlib.h>

#include "tests/support/random.h"

static void make_header(uint8_t *header, uint64_t *seed)
{
    static const uint32_t longest[] = {4, 40, 3000, 65536};
    uint32_t length = 1 + random_below(seed, longest[random_below(seed, 4)]);
    if (!random_below(seed, 16))
        length = 65536 - random_below(seed, 3);
    uint32_t loop = random_below(seed, random_below(seed, 8) ? length : 65536);
    /* Mostly in the ROM; else in the SRAM, or across the end of a page. */
    uint32_t start = random_below(seed, TRAFFIC_ROM_SIZE);
    if (!random_below(seed, 4))
        start = (14 + random_below(seed, 4)) * 0x20000 - random_below(seed, 2) * (length / 2);
    uint32_t format = random_below(seed, 30) ? random_below(seed, 3) : 3;
    uint32_t fields[] = {
        format << 6 | start >> 16, start >> 8, start, loop >> 8, loop, -length >> 8, -length};
    for (int i = 0; i < 7; i++)
        header[i] = (uint8_t)fields[i];
    header[8] |= 0x80; /* an attack that is over in time to be heard */
}

const uint8_t *traffic_rom(void)
{
    static uint8_t rom[TRAFFIC_ROM_SIZE];
    static uint64_t seed;
    if (!seed) {
        for (size_t i = 0; i < sizeof rom; i++)
            rom[i] = (uint8_t)random_bits(&seed);
        for (int tone = 0; tone < 512; tone++)
            make_header(rom + 12 * tone, &seed);
    }
    return rom;
}

static void add(traffic *program, traffic_kind kind, uint32_t port, uint32_t value)
{
    if (program->count < TRAFFIC_EVENTS)
        program->event[program->count++] =
            (traffic_event){program->end, kind, (uint8_t)port, (uint8_t)value};
}

static void fm(traffic *program, uint32_t number, uint32_t value)
{
    add(program, TRAFFIC_OUT, number & 0x100 ? 0xC6 : 0xC4, number);
    add(program, TRAFFIC_OUT, 0xC5, value);
}

static void wave(traffic *program, uint32_t number, uint32_t value)
{
    add(program, TRAFFIC_OUT, 0x7E, number);
    add(program, TRAFFIC_OUT, 0x7F, value);
}

static void fm_step(traffic *program, uint64_t *seed, int loud)
{
    uint32_t number = random_below(seed, 0x200), value = random_bits(seed) & 0xFF;
    if (!random_below(seed, 40))
        number = random_below(seed, 2) ? 0xBD : 0x104;
    if (number == 0x105 && random_below(seed, 2))
        value = 3;
    if ((number & 0xE0) == 0x40)
        value &= loud ? 0 : 0xCF;
    if ((number & 0xE0) == 0x60)
        value = loud ? 0xF0 : value | random_below(seed, 2) << 7;
    if (loud && ((number & 0xE0) == 0x80 || number == 0xBD || number == 0x104))
        value = 0;
    if (loud && (number & 0xE0) == 0xE0)
        value = 2; /* never negative, so that the sum passes 16 bits */
    if (loud && (number & 0xF0) == 0xC0)
        value |= 0x31;
    if (loud && (number & 0xF0) == 0xB0 && number != 0xBD)
        value |= 0x20;
    fm(program, number, value);
}

static void wave_note(traffic *program, uint64_t *seed)
{
    uint32_t voice = random_below(seed, 24);
    wave(program, 0x20 + voice, random_bits(seed));
    wave(program, 0x38 + voice,
         random_below(seed, 3) ? random_below(seed, 0x40) - 0x10 : random_bits(seed));
    wave(program, 0x50 + voice, random_below(seed, 0x40));
    wave(program, 0x08 + voice, random_bits(seed));
    wave(program, 0x68 + voice, 0x80 | random_below(seed, 16));
}

static void upload(traffic *program, uint64_t *seed)
{
    wave(program, 2, 1);
    wave(program, 3, 0x20);
    wave(program, 4, 0);
    wave(program, 5, random_bits(seed));
    for (int i = 0; i < 8; i++) {
        program->end += random_below(seed, 9000);
        wave(program, 6, random_bits(seed));
    }
    add(program, TRAFFIC_IN, 0x7F, 0);
    wave(program, 2, random_below(seed, 4) ? 0 : random_bits(seed) & 0x1E);
}

static void let_time_pass(traffic *program, uint64_t *seed)
{
    static const uint32_t longest[] = {1, 100, 3000, 60000};
    program->end +=
        random_below(seed, random_below(seed, 150) ? longest[random_below(seed, 4)] : 5000000);
}

traffic *traffic_music(uint64_t seed)
{
    traffic *program = calloc(1, sizeof *program);
    int loud = seed % 4 == 3;
    fm(program, 0x105, 3);
    while (program->count < TRAFFIC_EVENTS) {
        uint32_t choice = random_below(&seed, 3000);
        if (choice == 0 && !loud) {
            add(program, TRAFFIC_RESET, 0, 0);
            let_time_pass(program, &seed);
            fm(program, 0x105, 3);
        } else if (choice < 12) {
            upload(program, &seed);
        } else if (choice < 30) {
            fm(program, 2 + random_below(&seed, 3), random_bits(&seed) & 0x83);
        } else if (choice < 50) {
            fm(program, 0x105, 3);
        } else if (choice < 200) {
            wave_note(program, &seed);
        } else if (choice < 700) {
            wave(program, 8 + random_below(&seed, 248), random_bits(&seed));
        } else if (choice < 900) {
            add(program, TRAFFIC_IN, 0xC4 + random_below(&seed, 4), 0);
        } else {
            fm_step(program, &seed, loud);
        }
        let_time_pass(program, &seed);
    }
    return program;
}

traffic *traffic_noise(uint64_t seed)
{
    static const uint8_t ports[] = {0x7E, 0x7F, 0x7E, 0x7F, 0xC4, 0xC5, 0xC6, 0xC7};
    traffic *program = calloc(1, sizeof *program);
    while (program->count < TRAFFIC_EVENTS) {
        uint32_t choice = random_below(&seed, 2000);
        if (choice < 10 || !program->count)
            fm(program, 0x105, 3);
        traffic_kind kind = choice == 10 ? TRAFFIC_RESET : choice % 8 ? TRAFFIC_OUT : TRAFFIC_IN;
        add(program, kind, choice < 100 ? random_bits(&seed) : ports[random_below(&seed, 8)],
            random_bits(&seed));
        program->end += random_below(&seed, 4000);
    }
    return program;
}
