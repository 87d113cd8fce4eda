/* Long renders go an operator at a time and single frames a layer at a time. The two must agree. */
#include "opl4/fm.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

enum { SONGS = 12, STRETCHES = 250, LONGEST = 600 };

static uint64_t seed;
static opl4_fm whole, stepped;

static void write_both(unsigned number, unsigned value)
{
    opl4_fm *both[] = {&whole, &stepped};
    for (int i = 0; i < 2; i++) {
        both[i]->stale_slots |= opl4_fm_slots_affected(both[i], number);
        both[i]->registers.value[number] = (uint8_t)value;
    }
}

/* Leans to what blocks treat specially: drums, and phases that creep or stand. */
static void write_something(void)
{
    unsigned number = random_below(&seed, 2 * FM_BANK_SIZE), value = random_below(&seed, 256);
    unsigned channel = fm_channel_offset(random_below(&seed, FM_CHANNELS));
    switch (random_below(&seed, 16)) {
    case 0:
        write_both(FM_RHYTHM, value);
        break;
    case 1:
        write_both(FM_CHANNEL_PITCH + channel, value % 3);
        write_both(FM_CHANNEL_KEY + channel, value & 0x3C);
        break;
    case 2:
        write_both(FM_CHANNEL_KEY + channel, value);
        break;
    default:
        write_both(number, value);
    }
}

static bool slot_agrees(unsigned slot)
{
    unsigned depth = whole.layer[slot], lane = whole.lane[slot];
    const fm_layer *a = &whole.operators.layer[depth], *b = &stepped.operators.layer[depth];
    return a->phase[lane] == b->phase[lane] && a->attenuation[lane] == b->attenuation[lane] &&
           whole.envelopes.level[slot] == stepped.envelopes.level[slot] &&
           whole.envelopes.stage[slot] == stepped.envelopes.stage[slot] &&
           whole.notes[lane] == stepped.notes[lane] &&
           (depth % 2 ||
            (a->last[lane] == b->last[lane] && a->before_last[lane] == b->before_last[lane]));
}

static bool stretch_agrees(const opl4_kernels *kernels)
{
    static int32_t sums[2][LONGEST + KERNEL_SLACK];
    unsigned count = 1 + random_below(&seed, LONGEST);
    opl4_fm_render(&whole, kernels, sums[0], sums[1], count);
    bool same = true;
    for (unsigned i = 0; i < count; i++) {
        int32_t left, right;
        opl4_fm_render(&stepped, kernels, &left, &right, 1);
        same &= left == sums[0][i] && right == sums[1][i];
    }
    for (unsigned slot = 0; slot < FM_SLOTS; slot++)
        same &= slot_agrees(slot);
    return same && whole.rhythm.cymbal_phase == stepped.rhythm.cymbal_phase;
}

START_TEST(blocks_equal_single_frames)
{
    const opl4_kernels *kernels = opl4_kernels_find(_i % 2 ? "portable" : NULL);
    seed = _i;
    opl4_fm_init(&whole);
    opl4_fm_init(&stepped);
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
        for (unsigned writes = random_below(&seed, 8U << _i % 3); writes; writes--)
            write_something();
        ck_assert_msg(stretch_agrees(kernels), "stretch %d differs", stretch);
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("fm_block");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, blocks_equal_single_frames, 0, SONGS);
    return run_case("fm_block", tests);
}
