/* Warnings and remarks: the accesses that would go wrong on a real chip, or are forbidden. */
#include "plugin/opn/instance.h"

enum { BUSY, RETRIGGER, NO_MEMORY, NOT_WIRED, NO_RESET };
enum { FIRST_REMARK = NO_RESET + 1, TEST = FIRST_REMARK, ADPCM_BANK };

static const msx_warning_tag tags[] = {
    [BUSY] = {"busy", true},
    [RETRIGGER] = {"retrigger", true},
    [NO_MEMORY] = {"no-memory", false},
    [NOT_WIRED] = {"not-wired", false},
    [NO_RESET] = {"no-reset", false},
    [TEST] = {"test-register", false},
    [ADPCM_BANK] = {"adpcm-bank", false},
};

enum {
    AFTER_ADDRESS,
    AFTER_DATA,
    FM_RETRIGGER,
    ADPCM_A_RETRIGGER,
    ADPCM_A_BEYOND,
    ADPCM_B_BEYOND,
    NO_CHANNEL,
    ADPCM_B_HANGS,
    TEST_WRITE,
    TWO_BANKS,
};

const warning_rule warning_rules[] = {
    [AFTER_ADDRESS] = {BUSY, "leave 17 cycles, about 2.2 microseconds, after selecting a register"},
    [AFTER_DATA] = {BUSY, "wait until bit 7 of the status is clear"},
    [FM_RETRIGGER] = {RETRIGGER, "leave 18 microseconds between them"},
    [ADPCM_A_RETRIGGER] = {RETRIGGER, "leave 54 microseconds between them"},
    [ADPCM_A_BEYOND] = {NO_MEMORY, "set the start and end pages first, and within 'rom-a'"},
    [ADPCM_B_BEYOND] = {NO_MEMORY, "set the start and end pages first, and within 'rom-b'"},
    [NO_CHANNEL] = {NOT_WIRED, "use channels 2, 3, 5 and 6, or a YM2610B (option variant b)"},
    [ADPCM_B_HANGS] = {NO_RESET, "stop a sample by writing 1 to register 10h"},
    [TEST_WRITE] = {TEST, "leave it at 0"},
    [TWO_BANKS] = {ADPCM_BANK, "keep each sample within one megabyte"},
};

/* The manuals' waits, in master cycles. All are shorter than BUSY. */
enum { ADDRESS_WAIT = 17, DATA_WAIT = 83, SHORT_DATA_WAIT = 47 };

enum { ADPCM_A_CYCLES = 3 * OPN_FM_FRAME_CYCLES, PAGE_BYTES = 256, BANK_PAGES = 0x1000 };

static unsigned wait_after_data(opn_view chip)
{
    bool is_channel_register = chip.selected % OPN_BANK_SIZE >= OPN_FREQUENCY_LOW;
    return chip.model == OPN_YM3438 && is_channel_register ? SHORT_DATA_WAIT : DATA_WAIT;
}

static void check_fm_key(msx_instance *self, opn_view chip, uint64_t cycle, uint8_t value)
{
    unsigned channel = opn_keyed_channel(value), keys = value >> 4;
    if (channel == OPN_CHANNELS)
        return;
    if (chip.model == OPN_YM2610 && channel % 3 == 0) {
        if (keys)
            WARN(self, NO_CHANNEL, "fm %u: key-on of a channel that the YM2610 does not have",
                 channel + 1);
        return;
    }
    unsigned before = chip.registers->keys[channel];
    uint64_t *released_until = self->checker.released_until[channel], ready = 0;
    for (unsigned slot = 0; slot < OPN_OPERATORS; slot++) {
        if (bit_field(before & ~keys, slot, 1))
            released_until[slot] = cycle + OPN_FM_FRAME_CYCLES;
        if (bit_field(keys & ~before, slot, 1) && released_until[slot] > ready)
            ready = released_until[slot];
    }
    if (cycle < ready)
        WARN(self, FM_RETRIGGER, "fm %u: " WARNING_EARLY_KEY, channel + 1,
             (unsigned)(cycle + OPN_FM_FRAME_CYCLES - ready));
}

/* `top` is the page after which addresses wrap. A missing ROM is not the program's fault. */
static void check_pages(const msx_instance *self, opn_adpcm unit, unsigned channel, unsigned start,
                        unsigned end, unsigned top)
{
    const plugin_rom *rom = &self->roms[unit];
    unsigned last = end < start ? top : end;
    if (rom->data && (size_t)last * PAGE_BYTES >= rom->size)
        WARN(self, unit == OPN_ADPCM_A ? ADPCM_A_BEYOND : ADPCM_B_BEYOND,
             "adpcm%c %u: the sample reaches page %04Xh, beyond the %zu bytes of its memory",
             unit == OPN_ADPCM_A ? 'a' : 'b', channel + 1, last, rom->size);
}

static void check_adpcm_a(msx_instance *self, opn_view chip, uint64_t cycle, unsigned channel,
                          bool dumps)
{
    uint64_t *dumped_until = &self->checker.dumped_until[channel];
    if (dumps) {
        *dumped_until = cycle + ADPCM_A_CYCLES;
        return;
    }
    if (cycle < *dumped_until)
        WARN(self, ADPCM_A_RETRIGGER,
             "adpcma %u: key-on comes %u cycles after a dump, which often stops the new sample too",
             channel + 1, (unsigned)(cycle + ADPCM_A_CYCLES - *dumped_until));
    unsigned start = opn_a_start_page(chip.registers, channel), bank = start - start % BANK_PAGES;
    if (opn_a_end_page(chip.registers, channel) / BANK_PAGES != start / BANK_PAGES)
        REMARK(
            self, TWO_BANKS,
            "adpcma %u: the start and the end are in different megabytes, and the end's is ignored",
            channel + 1);
    check_pages(self, OPN_ADPCM_A, channel, start,
                bank + opn_a_end_page(chip.registers, channel) % BANK_PAGES, bank + BANK_PAGES - 1);
}

static bool adpcm_b_is_playing(const msx_instance *self, uint64_t cycle)
{
    opn_voice voices[OPN_VOICES];
    opn_inspect(self->chip, cycle, voices);
    return voices[OPN_ADPCM_B_VOICE].key_on;
}

static void check_adpcm_b(msx_instance *self, opn_view chip, uint64_t cycle, uint8_t value)
{
    unsigned before = chip.registers->value[OPN_B_CONTROL];
    if (value & OPN_B_RESET_BIT) {
        self->checker.adpcm_b_hangs = false;
    } else if (before & ~value & OPN_B_START_BIT) {
        self->checker.adpcm_b_hangs |= adpcm_b_is_playing(self, cycle);
    } else if (value & ~before & OPN_B_START_BIT) {
        if (self->checker.adpcm_b_hangs)
            WARN(
                self, ADPCM_B_HANGS,
                "adpcmb 1: a real chip hangs, since START was cleared in mid-sample without RESET");
        check_pages(self, OPN_ADPCM_B, 0, opn_b_start_page(chip.registers),
                    opn_b_end_page(chip.registers), OPN_MEMORY_SIZE / PAGE_BYTES - 1);
    }
}

static void check_data(msx_instance *self, opn_view chip, uint64_t cycle, uint8_t value)
{
    enum { FM_TEST = 0x21, DAC_TEST = 0x2C, ADPCM_A_TEST = 0x102 };
    unsigned other_test = chip.model == OPN_YM3438 ? DAC_TEST : ADPCM_A_TEST;
    if (value && (chip.selected == FM_TEST || chip.selected == other_test))
        REMARK(self, TEST_WRITE, "register %02Xh is for the factory's tests", chip.selected);
    if (chip.selected == OPN_KEY)
        check_fm_key(self, chip, cycle, value);
    if (chip.model == OPN_YM3438)
        return;
    if (chip.selected == OPN_B_CONTROL)
        check_adpcm_b(self, chip, cycle, value);
    for (unsigned channel = 0; chip.selected == OPN_A_CONTROL && channel < OPN_A_CHANNELS;
         channel++)
        if (bit_field(value, channel, 1))
            check_adpcm_a(self, chip, cycle, channel, value & OPN_A_DUMP_BIT);
}

void checker_before_write(msx_instance *self, uint64_t cycle, opn_address address, uint8_t value)
{
    checker *past = &self->checker;
    bool after_data = cycle < past->data_until;
    warning_check_wait(&past->watcher, after_data ? AFTER_DATA : AFTER_ADDRESS, self->time.latest,
                       "write", cycle, after_data ? past->data_until : past->address_until);
    if (address == OPN_SELECT_0 || address == OPN_SELECT_1) {
        past->address_until = cycle + ADDRESS_WAIT;
        return;
    }
    opn_view chip = opn_look(self->chip);
    past->data_until = cycle + wait_after_data(chip);
    check_data(self, chip, cycle, value);
}

/* Ends the waits once the program has seen BUSY clear, which is all that it can do. BUSY can clear
 * before the manuals' wait is over, since a write does not extend it. */
void checker_after_status(msx_instance *self, uint8_t status)
{
    if (!(status & OPN_STATUS_BUSY))
        self->checker.address_until = self->checker.data_until = 0;
}

void checker_restart(msx_instance *self)
{
    self->checker = (checker){self->checker.watcher, .remarks = self->checker.remarks};
}

static void watch(msx_instance *self, const msx_watcher *watcher)
{
    self->checker = (checker){.watcher = warning_watcher(watcher)};
}

static void watch_with_remarks(msx_instance *self, const msx_watcher *watcher)
{
    watch(self, watcher);
    self->checker.remarks = true;
}

const msx_warnings_extension plugin_warnings = {tags, FIRST_REMARK, watch};
const msx_warnings_extension plugin_remarks = {tags + FIRST_REMARK, COUNT(tags) - FIRST_REMARK,
                                               watch_with_remarks};
const msx_advice_extension *const plugin_advice = NULL;
const msx_tones_extension *const plugin_tones = NULL;
