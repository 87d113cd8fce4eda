#include "roms-manifest/free/header.h"

#include <math.h>
#include <string.h>

#include "roms-manifest/free/timbres.h"

enum { TWELVE_BITS = 0x40, NO_CORRECTION = 15, FASTEST = 15, STAGES = 4 };

#define DECIBELS_PER_LEVEL (6.0206 / 64)
#define SLOWEST_ATTACK_MS 6222.95

/* In levels a second. Rate 4 takes one every 4,096 frames. */
static double speed_of(int rate)
{
    return fmin(4, (4 + rate % 4) * ldexp(1, rate / 4 - 15)) * 44100;
}

/* The register value that comes closest. */
static int nearest_value(double speed, int offset)
{
    int best = 0;
    double least = speed > 0 ? INFINITY : 0;
    for (int value = 1; value <= FASTEST && least > 0; value++) {
        int rate = 4 * value + offset;
        bool instant = value == FASTEST || rate >= 63;
        double miss = isinf(speed) ? !instant : fabs(log2(speed_of(instant ? 63 : rate) / speed));
        if (miss < least || (miss == least && value == FASTEST)) {
            least = miss;
            best = value;
        }
    }
    return isinf(speed) ? FASTEST : best;
}

/* The rate correction adds to each rate, by the pitch. The envelope is given for the usual key. */
static void write_envelope(uint8_t *bytes, const tone_facts *tone)
{
    const tone_envelope *wanted = &tone->envelope;
    const double speeds[STAGES] = {
        wanted->attack_ms > 0 ? speed_of(4) * SLOWEST_ATTACK_MS / wanted->attack_ms : INFINITY,
        wanted->decay_db_s / DECIBELS_PER_LEVEL,
        wanted->late_db_s / DECIBELS_PER_LEVEL,
        60 / DECIBELS_PER_LEVEL * 1000 / wanted->release_ms,
    };
    int octave;
    int high_pitch = frexp(tone->rate_hz / 44100, &octave) >= 0.75;
    int correction = timbre_table[tone->number].rate_correction, values[STAGES];
    int offset = correction == NO_CORRECTION
                     ? 0
                     : 2 * (octave + correction < 0 ? 0 : octave + correction) + high_pitch;
    for (int stage = 0; stage < STAGES; stage++)
        values[stage] = nearest_value(speeds[stage], offset);
    bytes[0] = (uint8_t)(values[0] << 4 | values[1]);
    bytes[1] = (uint8_t)(lround(wanted->knee_db / 3) << 4 | values[2]);
    bytes[2] = (uint8_t)(correction << 4 | values[3]);
}

void header_write(uint8_t header[HEADER_SIZE], const tone_facts *tone, placement place)
{
    size_t end = 0x10000 - place.length;
    const size_t fields[] = {TWELVE_BITS | place.address >> 16,
                             place.address >> 8,
                             place.address,
                             place.loop >> 8,
                             place.loop,
                             end >> 8,
                             end};
    memset(header, 0, HEADER_SIZE);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        header[i] = (uint8_t)fields[i];
    header[10] = NO_CORRECTION << 4 | FASTEST;
    if (!tone)
        return;
    write_envelope(header + 8, tone);
    const tone_lfo *lfo = &timbre_table[tone->number].lfo;
    header[7] = (uint8_t)(lfo->speed << 3 | lfo->vibrato);
    header[11] = lfo->tremolo;
}
