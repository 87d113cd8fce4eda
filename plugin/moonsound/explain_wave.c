/* The wave registers in words. */
#include "plugin/moonsound/instance.h"

static void explain_key(words *out, const wave_registers *wave, unsigned voice)
{
    static const char *const pans[16] = {
        "centre", "right 1", "right 2", "right 3", "right 4", "right 5", "right 6", "right",
        "off",    "left",    "left 6",  "left 5",  "left 4",  "left 3",  "left 2",  "left 1"};
    say(out, "key %s, pan %s%s%s%s", wave_key(wave, voice) ? "on" : "off",
        pans[wave_pan(wave, voice)], wave_damp(wave, voice) ? ", damped" : "",
        wave_lfo_held(wave, voice) ? ", LFO held" : "",
        wave_other_output(wave, voice) ? ", to the unconnected output" : "");
}

static void explain_voice(words *out, const wave_registers *wave, unsigned row, unsigned voice)
{
    unsigned millibels = 375U * wave_target_total_level(wave, voice);
    float rate = opl4_samples_per_frame(wave, voice) * ((float)OPL4_CLOCK / OPL4_WAVE_FRAME_CYCLES);
    if (row == WAVE_TONE)
        say(out, "tone %u", wave_tone(wave, voice));
    else if (row <= WAVE_PITCH_HIGH)
        say(out, "octave %d, F-number %u (%u samples a second)%s%s", wave_octave(wave, voice),
            wave_f_number(wave, voice), words_rate(out, rate),
            row == WAVE_PITCH_LOW && wave_tone_high(wave, voice) ? ", tones from 256" : "",
            row == WAVE_PITCH_HIGH && wave_pseudo_reverb(wave, voice) ? ", pseudo-reverb" : "");
    else if (row == WAVE_LEVEL)
        say(out, "level %s%u.%03u dB, %s", millibels ? "-" : "", millibels / 1000, millibels % 1000,
            wave_level_direct(wave, voice) ? "at once" : "gliding");
    else if (row == WAVE_KEY)
        explain_key(out, wave, voice);
    else if (row == WAVE_LFO)
        say(out, "LFO speed %u, vibrato %u", wave_lfo_speed(wave, voice),
            wave_vibrato(wave, voice));
    else if (row == WAVE_ATTACK_DECAY)
        say(out, "attack %u, first decay %u", wave_attack_rate(wave, voice),
            wave_decay_1_rate(wave, voice));
    else if (row == WAVE_DECAY_2)
        say(out, "decay level %u, second decay %u", wave_decay_level(wave, voice),
            wave_decay_2_rate(wave, voice));
    else if (row == WAVE_RELEASE)
        say(out, "rate correction %u, release %u", wave_rate_correction(wave, voice),
            wave_release_rate(wave, voice));
    else
        say(out, "tremolo %u", wave_tremolo(wave, voice));
}

static void explain_setting(words *out, opl4_view chip, unsigned number, uint8_t value)
{
    static const char *const levels[] = {"0 dB",   "-3 dB",  "-6 dB",  "-9 dB",
                                         "-12 dB", "-15 dB", "-18 dB", "off"};
    const wave_registers *wave = chip.wave;
    if (number == WAVE_MEMORY_MODE)
        say(out, "access %s, type %u, header area %u", wave_memory_access(wave) ? "on" : "off",
            wave_memory_type(wave), wave_header_area(wave));
    else if (number == WAVE_ADDRESS_LOW)
        say(out, "%06lXh", (unsigned long)wave_memory_address(wave));
    else if (number < WAVE_ADDRESS_LOW)
        say(out, "%02Xh", value);
    else if (number != WAVE_MEMORY_DATA)
        say(out, "left %s, right %s", levels[value % 8], levels[value / 8 % 8]);
    else if (wave_memory_access(wave))
        say(out, "%02Xh at %06lXh", value,
            (unsigned long)((chip.memory_address - 1) % (OPL4_PAGES * OPL4_PAGE_SIZE)));
    else
        say(out, "access is off");
}

void explain_wave(words *out, opl4_view chip, const uint8_t *value)
{
    static const char *const rows[] = {
        "tone",        "fine pitch", "octave and pitch",       "level",
        "key and pan", "LFO",        "attack and first decay", "second decay",
        "release",     "tremolo"};
    static const char *const settings[256] = {[WAVE_MEMORY_MODE] = "memory mode",
                                              [WAVE_ADDRESS_HIGH] = "memory address, high byte",
                                              [WAVE_ADDRESS_MIDDLE] = "memory address, middle byte",
                                              [WAVE_ADDRESS_LOW] = "memory address",
                                              [WAVE_MEMORY_DATA] = "memory data",
                                              [WAVE_FM_MIX] = "FM mix",
                                              [WAVE_WAVE_MIX] = "wave mix"};
    unsigned number = chip.wave_selected;
    if (wave_is_voice_register(number)) {
        unsigned voice = wave_register_voice(number);
        say(out, "wave %u: %s", voice + 1, value ? "" : rows[(number - WAVE_TONE) / WAVE_VOICES]);
        if (value)
            explain_voice(out, chip.wave, number - voice, voice);
    } else if (settings[number]) {
        say(out, "%s%s", settings[number], value ? ": " : "");
        if (value)
            explain_setting(out, chip, number, *value);
    } else {
        say(out, "unused");
    }
}
