/* The writes that bring a fresh chip to this one's registers. */
#include "opn/chip.h"

typedef struct recreation {
    const opn_registers *registers;
    opn_writer *write;
    void *context;
} recreation;

static void select_register(const recreation *to, unsigned number)
{
    to->write(to->context, number < OPN_BANK_SIZE ? OPN_SELECT_0 : OPN_SELECT_1, (uint8_t)number);
}

static void put(const recreation *to, unsigned number, unsigned value)
{
    select_register(to, number);
    to->write(to->context, number < OPN_BANK_SIZE ? OPN_DATA_0 : OPN_DATA_1, (uint8_t)value);
}

static void copy(const recreation *to, unsigned number)
{
    put(to, number, to->registers->value[number]);
}

/* Of registers that a reset clears. */
static void copy_range(const recreation *to, unsigned first, unsigned end)
{
    for (unsigned number = first; number < end; number++)
        if (to->registers->value[number])
            copy(to, number);
}

static void recreate_fm(const recreation *to)
{
    copy_range(to, OPN_LFO, OPN_KEY);
    for (unsigned bank = 0; bank < OPN_REGISTERS; bank += OPN_BANK_SIZE) {
        copy_range(to, bank + OPN_MULTIPLE, bank + OPN_FREQUENCY_LOW);
        copy_range(to, bank + OPN_CONNECTION, bank + OPN_PAN);
    }
    for (unsigned channel = 0; channel < OPN_CHANNELS; channel++) {
        unsigned offset = opn_channel_offset(channel);
        copy(to, OPN_PAN + offset);
        copy(to, OPN_FREQUENCY_HIGH + offset);
        copy(to, OPN_FREQUENCY_LOW + offset);
        if (offset < OPN_BANK_SIZE) {
            copy(to, OPN_SPECIAL_HIGH + offset);
            copy(to, OPN_SPECIAL_LOW + offset);
        }
    }
    put(to, OPN_FREQUENCY_HIGH, to->registers->frequency_latch);
    put(to, OPN_SPECIAL_HIGH, to->registers->special_latch);
    for (unsigned channel = 0; channel < OPN_CHANNELS; channel++)
        if (to->registers->keys[channel])
            put(to, OPN_KEY, 16U * to->registers->keys[channel] + channel + channel / 3);
    copy(to, OPN_KEY);
}

static void recreate_samples(const recreation *to, const adpcm_units *units)
{
    copy_range(to, OPN_B_PAN, OPN_FLAG_CONTROL + 1);
    copy_range(to, OPN_A_TOTAL_LEVEL, OPN_BANK_SIZE + OPN_MULTIPLE);
    /* RESET keeps a START whose sample is over from playing it again. */
    unsigned control = to->registers->value[OPN_B_CONTROL];
    if (units->b.stage == B_STOPPED && control & OPN_B_START_BIT)
        put(to, OPN_B_CONTROL, control | OPN_B_RESET_BIT);
    copy(to, OPN_B_CONTROL);

    unsigned playing = units->a.waiting_keys;
    for (unsigned channel = 0; channel < OPN_A_CHANNELS; channel++)
        playing |= (unsigned)units->a.channel[channel].is_playing << channel;
    put(to, OPN_A_CONTROL, playing & ~(unsigned)units->a.waiting_dumps);
}

void opn_recreate(const opn *chip, uint64_t cycle, opn_writer *write, void *context)
{
    const recreation to = {&chip->registers, write, context};
    recreate_fm(&to);
    if (opn_is_ym2610(chip)) {
        copy_range(&to, OPN_SSG_TONE, OPN_SSG_SHAPE + 1);
        adpcm_units units = opn_adpcm_at(chip, cycle);
        recreate_samples(&to, &units);
    } else {
        copy(&to, OPN_DAC_VALUE);
        copy(&to, OPN_DAC_SWITCH);
    }
    select_register(&to, chip->selected);
}
