/* Lays out the image: headers, the notice, the samples and the version. */
#include "roms-manifest/free/builder.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "roms-manifest/free/header.h"
#include "roms-manifest/free/sample.h"
#include "util/error.h"

enum {
    SAMPLES_AT = 0x1800,
    VERSION_AT = FREE_ROM_SIZE - 2,
    SAMPLE_BUDGET = (VERSION_AT - SAMPLES_AT) / 3 * 2 - SILENT_LOOP,
    NEVER_SHORTENED = 6000,
    SHORTEST_PITCHED = 900, /* room to tune a loop */
};

static const char mit_licence[] = "Permission is hereby granted, free of charge, to any person "
                                  "obtaining a copy of this software and associated "
                                  "documentation files (the \"Software\"), to deal in the Software "
                                  "without restriction, including without limitation "
                                  "the rights to use, copy, modify, merge, publish, distribute, "
                                  "sublicense, and/or sell copies of the Software, and to "
                                  "permit persons to whom the Software is furnished to do so, "
                                  "subject to the following conditions: The above copyright "
                                  "notice and this permission notice shall be included in all "
                                  "copies or substantial portions of the Software. THE "
                                  "SOFTWARE IS PROVIDED \"AS IS\", WITHOUT WARRANTY OF ANY KIND, "
                                  "EXPRESS OR IMPLIED, INCLUDING BUT NOT LIMITED TO THE "
                                  "WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE "
                                  "AND NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR "
                                  "COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER "
                                  "LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR "
                                  "OTHERWISE, ARISING FROM, OUT OF OR IN CONNECTION WITH THE "
                                  "SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.";

/* Some players look for the first word. Those that want Yamaha's name after it must not find it. */
static void write_notice(uint8_t *image, const soundfont_credits *credits)
{
    snprintf((char *)image + FREE_ROM_NOTICE_AT, SAMPLES_AT - FREE_ROM_NOTICE_AT,
             "Copyright (c) %s. " FREE_ROM_MARK
             ", made from the SoundFont \"%s\". It is not by Yamaha. %s %s",
             *credits->copyright ? credits->copyright : "the SoundFont's authors", credits->name,
             credits->comment, strstr(credits->comment, "MIT Licen") ? mit_licence : "");
}

static bool reuses_data(const tone_facts *tone)
{
    return tone->flags & (TONE_LOOP_OF | TONE_COPY_OF);
}

/* Short tones grow, and the longest keep `thousandths` of their excess to pay for that. */
static size_t length_of(const tone_facts *tone, size_t thousandths)
{
    size_t length = tone->samples;
    if (timbre_table[tone->number].source == SINE_PULSE)
        return 2 * length; /* it must be even */
    if (length > NEVER_SHORTENED)
        length = NEVER_SHORTENED + (length - NEVER_SHORTENED) * thousandths / 1000;
    if (tone->flags & TONE_SUSTAINS) {
        size_t cycles = tone->kind == MELODIC ? (size_t)(4 / sample_fundamental(tone)) : 0;
        length = length > SHORTEST_PITCHED ? length : SHORTEST_PITCHED;
        length = length > cycles ? length : cycles;
    }
    return reuses_data(tone) ? 0 : length / 2 * 2;
}

static size_t thousandths_that_fit(void)
{
    for (size_t thousandths = 1000;; thousandths--) {
        size_t total = 0;
        for (size_t i = 0; i < TONE_COUNT; i++)
            total += length_of(&tone_table[i], thousandths);
        if (total <= SAMPLE_BUDGET)
            return thousandths;
    }
}

/* The first sample of a pair has the low nibble of the middle byte. */
static void pack(const sample *made, uint8_t *to)
{
    for (size_t i = 0; i < made->length; i += 2) {
        unsigned first = (unsigned)lrintf(made->data[i] * 2047),
                 second = (unsigned)lrintf(made->data[i + 1] * 2047);
        *to++ = (uint8_t)(first >> 4);
        *to++ = (uint8_t)((second & 15) << 4 | (first & 15));
        *to++ = (uint8_t)(second >> 4);
    }
}

static placement reuse(const tone_facts *tone, placement original)
{
    if (tone->flags & TONE_COPY_OF)
        return original;
    return (placement){original.address + original.loop / 2 * 3, original.length - original.loop,
                       0};
}

static bool make_tones(const free_rom_job *job, soundfont *font, sample *made, fitter *room,
                       uint8_t *image, msx_error *error)
{
    placement places[HEADER_COUNT] = {{0}};
    size_t address = SAMPLES_AT + SILENT_LOOP / 2 * 3, thousandths = thousandths_that_fit();
    for (unsigned i = 0; i < TONE_COUNT; i++) {
        const tone_facts *tone = &tone_table[i];
        if (reuses_data(tone)) {
            places[tone->number] = reuse(tone, places[tone->original]);
        } else {
            msx_error lack;
            sample_plan(made, tone, length_of(tone, thousandths));
            if (!sample_record(made, font, &lack))
                return error_set(error,
                                 "%s: the SoundFont lacks %s, which tone %u (%s) needs; give a "
                                 "whole General MIDI one",
                                 job->soundfont, lack.text, tone->number, tone_name(tone));
            sample_make_loop(made);
            sample_fit(made, room);
            pack(made, image + address);
            places[tone->number] = (placement){address, made->length, made->loop};
            address += made->length / 2 * 3;
        }
        header_write(image + (size_t)tone->number * HEADER_SIZE, tone, places[tone->number]);
        if (job->progress && !job->progress(job->context, i + 1, TONE_COUNT))
            return error_set(error, "stopped");
    }
    return true;
}

bool free_rom_build(const free_rom_job *job, uint8_t image[FREE_ROM_SIZE], msx_error *error)
{
    soundfont_credits credits;
    soundfont *font = soundfont_open(job->soundfont, &credits, error);
    sample *made = font ? allocate_zeroed(sizeof *made, error) : NULL;
    fitter *room = made ? fitter_create(error) : NULL;
    if (room) {
        memset(image, 0, FREE_ROM_SIZE);
        for (size_t number = 0; number < HEADER_COUNT; number++)
            header_write(image + number * HEADER_SIZE, NULL,
                         (placement){SAMPLES_AT, SILENT_LOOP, 0});
        write_notice(image, &credits);
        image[VERSION_AT] = 1;
    }
    bool built = room && make_tones(job, font, made, room, image, error);
    fitter_free(room);
    free(made);
    soundfont_close(font);
    return built;
}
