/* The CPU's side: the four ports, and what each register sets off. */
#include "opn/chip.h"
#include "opn/view.h"

void opn_update_timers(opn *chip, uint64_t cycle)
{
    opn_timers_advance(&chip->timers, &chip->registers, chip->description.model,
                       cycle / OPN_FM_FRAME_CYCLES - chip->reset_frame);
}

void opn_foresee_flags(opn *chip)
{
    for (unsigned timer = 0; timer < TIMERS; timer++) {
        uint64_t frame = opn_timers_next_overflow(&chip->timers, &chip->registers,
                                                  chip->description.model, timer);
        if (chip->timers.timer[timer].flag)
            chip->flag_from[timer] = 0;
        else if (frame == OPN_NEVER || !opn_timer_is_enabled(&chip->registers, timer))
            chip->flag_from[timer] = OPN_NEVER;
        else
            chip->flag_from[timer] = (chip->reset_frame + frame + 1) * OPN_FM_FRAME_CYCLES;
    }
}

uint64_t opn_irq_cycle(const opn *chip)
{
    uint64_t first = chip->flag_from[TIMER_A], second = chip->flag_from[TIMER_B];
    return first < second ? first : second;
}

static void write_timer(opn *chip, uint64_t cycle, unsigned number, uint8_t value)
{
    opn_update_timers(chip, cycle);
    chip->registers.value[number] = value;
    for (unsigned timer = 0; timer < TIMERS && number == OPN_TIMER_CONTROL; timer++)
        if (opn_timer_is_cleared(&chip->registers, timer))
            chip->timers.timer[timer].flag = 0;
    opn_foresee_flags(chip);
}

static void write_key(opn *chip, uint8_t value)
{
    unsigned channel = opn_keyed_channel(value);
    /* This is all that the YM2610 lacks beside the YM2610B. */
    if (channel == OPN_CHANNELS || (chip->description.model == OPN_YM2610 && channel % 3 == 0))
        return;
    uint8_t *keys = &chip->registers.keys[channel];
    chip->activity.notes[channel] += (value >> 4 & ~*keys) != 0;
    *keys = value >> 4;
}

static void write_frequency(opn_registers *registers, unsigned number, uint8_t value)
{
    unsigned row = number % OPN_BANK_SIZE & ~3U;
    uint8_t *latch =
        row < OPN_SPECIAL_LOW ? &registers->frequency_latch : &registers->special_latch;
    if (row == OPN_FREQUENCY_HIGH || row == OPN_SPECIAL_HIGH) {
        *latch = value;
    } else if (row == OPN_FREQUENCY_LOW || number < OPN_BANK_SIZE) {
        registers->value[number] = value;
        registers->value[number + OPN_FREQUENCY_HIGH - OPN_FREQUENCY_LOW] = *latch;
    }
}

static void write_fm(opn *chip, uint64_t cycle, unsigned number, uint8_t value)
{
    unsigned in_bank = number % OPN_BANK_SIZE;
    if (in_bank >= OPN_MULTIPLE && number % 4 == 3)
        return;
    opn_catch_up(chip, FM_PART, cycle);
    opn_catch_up(chip, DAC_PART, cycle);
    if (number >= OPN_TIMER_A_HIGH && number <= OPN_TIMER_CONTROL)
        write_timer(chip, cycle, number, value);
    else if (in_bank >= OPN_FREQUENCY_LOW && in_bank < OPN_CONNECTION)
        write_frequency(&chip->registers, number, value);
    else
        chip->registers.value[number] = value;

    if (number == OPN_KEY)
        write_key(chip, value);
    else if (number == OPN_LFO)
        opn_lfo_test(&chip->fm.lfo, &chip->registers);
}

/* The FM part need not catch up, which makes streaming cheap. */
static void write_dac(opn *chip, uint64_t cycle, uint8_t value)
{
    opn_catch_up(chip, DAC_PART, cycle);
    chip->registers.value[OPN_DAC_VALUE] = value;

    opn_activity *activity = &chip->activity;
    uint64_t interval = cycle - activity->dac_written;
    bool resumes = !activity->dac_interval || interval >= DAC_PAUSE_CYCLES;
    activity->notes[OPN_DAC_VOICE] += resumes;
    if (resumes || interval)
        activity->dac_interval = resumes ? DAC_PAUSE_CYCLES : interval;
    activity->dac_written = cycle;
}

static void write_ssg(opn *chip, uint64_t cycle, unsigned number, uint8_t value)
{
    /* Register 07 keeps the two bits of the I/O ports that the chip does not have. */
    static const uint8_t used_bits[OPN_B_CONTROL] = {0xFF, 0x0F, 0xFF, 0x0F, 0xFF, 0x0F, 0x1F,
                                                     0xFF, 0x1F, 0x1F, 0x1F, 0xFF, 0xFF, 0x0F};
    opn_catch_up(chip, SSG_PART, cycle);
    opn_registers *registers = &chip->registers;
    bool was_on[OPN_SSG_CHANNELS];
    for (unsigned channel = 0; channel < OPN_SSG_CHANNELS; channel++)
        was_on[channel] = opn_ssg_is_on(registers, channel) &&
                          !(number == OPN_SSG_SHAPE && opn_ssg_has_envelope(registers, channel));
    registers->value[number] = value & used_bits[number];
    if (number == OPN_SSG_SHAPE)
        chip->ssg.envelope.restarts = 1;
    for (unsigned channel = 0; channel < OPN_SSG_CHANNELS; channel++)
        chip->activity.notes[OPN_FIRST_SSG_VOICE + channel] +=
            !was_on[channel] && opn_ssg_is_on(registers, channel);
}

static void note_sample(opn *chip, opn_adpcm unit, unsigned voice)
{
    chip->activity.notes[voice]++;
    if (chip->description.sample_started)
        chip->description.sample_started(chip->description.context, unit);
}

static void write_adpcm(opn *chip, uint64_t cycle, unsigned number, uint8_t value)
{
    opn_catch_up(chip, ADPCM_PART, cycle);
    adpcm_units *units = &chip->adpcm;
    unsigned before = chip->registers.value[number];
    chip->registers.value[number] = value;
    if (number == OPN_A_CONTROL) {
        opn_adpcm_a_control(&units->a, value);
        for (unsigned channel = 0; channel < OPN_A_CHANNELS; channel++)
            if (!(value & OPN_A_DUMP_BIT) && bit_field(value, channel, 1))
                note_sample(chip, OPN_ADPCM_A, OPN_FIRST_ADPCM_A_VOICE + channel);
    } else if (number == OPN_B_CONTROL) {
        units->flags |= (uint8_t)opn_adpcm_b_control(&units->b, before, value);
        if (units->b.stage == B_ASKED && !(before & OPN_B_START_BIT))
            note_sample(chip, OPN_ADPCM_B, OPN_ADPCM_B_VOICE);
    }
    units->flags &= (uint8_t)~chip->registers.value[OPN_FLAG_CONTROL];
}

static void write_register(opn *chip, uint64_t cycle, unsigned number, uint8_t value)
{
    if (number == OPN_DAC_VALUE || number == OPN_DAC_SWITCH) {
        if (!opn_is_ym2610(chip) && number == OPN_DAC_VALUE)
            write_dac(chip, cycle, value);
        else if (!opn_is_ym2610(chip))
            write_fm(chip, cycle, number, value);
    } else if (number % OPN_BANK_SIZE >= OPN_MULTIPLE ||
               (number >= OPN_LFO && number < OPN_BANK_SIZE)) {
        write_fm(chip, cycle, number, value);
    } else if (opn_is_ym2610(chip)) {
        (number < OPN_B_CONTROL ? write_ssg : write_adpcm)(chip, cycle, number, value);
    }
}

void opn_write(opn *chip, uint64_t cycle, opn_address address, uint8_t value)
{
    if (address == OPN_SELECT_0 || address == OPN_SELECT_1) {
        chip->selected = (uint16_t)(address == OPN_SELECT_1 ? OPN_BANK_SIZE + value : value);
        return;
    }
    if (cycle >= chip->busy_until)
        chip->busy_until = cycle + OPN_BUSY_CYCLES;
    write_register(chip, cycle, chip->selected, value);
}

uint8_t opn_read(const opn *chip, uint64_t cycle, opn_address address)
{
    /* The YM3438's manual says that its other ports float; its die gives the status. */
    if (address == OPN_SELECT_0 || !opn_is_ym2610(chip))
        return (uint8_t)((cycle < chip->busy_until ? OPN_STATUS_BUSY : 0) |
                         (cycle >= chip->flag_from[TIMER_A] ? OPN_STATUS_TIMER_A : 0) |
                         (cycle >= chip->flag_from[TIMER_B] ? OPN_STATUS_TIMER_B : 0));
    if (address == OPN_SELECT_1)
        return opn_adpcm_at(chip, cycle).flags;
    bool reads_ssg = address == OPN_DATA_0 && chip->selected < OPN_B_CONTROL;
    return reads_ssg ? chip->registers.value[chip->selected] : 0;
}

opn_view opn_look(const opn *chip)
{
    return (opn_view){chip->description.model, &chip->registers, chip->busy_until, chip->selected};
}
