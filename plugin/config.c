#include "plugin/config.h"

#include <stdlib.h>
#include <string.h>

#include "util/error.h"

static bool check_option(const msx_plugin *plugin, const msx_option *option, msx_error *error)
{
    if (!option->key || !option->value)
        return error_set(error, "the host gave an option without a key or a value");
    for (size_t i = 0; i < plugin->option_count; i++)
        if (!strcmp(option->key, plugin->options[i].key))
            return true;

    error_set(error, "%s has no option '%.100s'; it has:", plugin->name, option->key);
    for (size_t i = 0; i < plugin->option_count; i++)
        error_append(error, " %s", plugin->options[i].key);
    for (size_t i = 0; i < plugin->rom_count; i++)
        error_append(error, " %s", plugin->roms[i].key);
    return false;
}

static bool check_rom(const msx_plugin *plugin, const msx_rom *rom, msx_error *error)
{
    if (!rom->key || !rom->data)
        return error_set(error, "the host gave a ROM without a key or data");
    for (size_t i = 0; i < plugin->rom_count; i++) {
        const msx_rom_info *wanted = &plugin->roms[i];
        if (strcmp(rom->key, wanted->key) != 0)
            continue;
        if (rom->size >= wanted->min_size && rom->size <= wanted->max_size)
            return true;
        bool too_short = rom->size < wanted->min_size;
        return error_set(error, "the image for '%s' has %zu bytes, but needs %s %lu", rom->key,
                         rom->size, too_short ? "at least" : "at most",
                         (unsigned long)(too_short ? wanted->min_size : wanted->max_size));
    }
    error_set(error, "%s has no ROM '%.100s'", plugin->name, rom->key);
    for (size_t i = 0; i < plugin->rom_count; i++)
        error_append(error, "%s'%s'", i ? ", " : "; it has ", plugin->roms[i].key);
    return false;
}

uint32_t config_mixer_rate(const msx_config *config)
{
    return MSX_HAS_MEMBER(msx_config, config, mixer_rate) ? config->mixer_rate : 0;
}

static bool check_mixer_rate(const msx_config *config, msx_error *error)
{
    uint32_t rate = config_mixer_rate(config);
    if (rate && (rate < MSX_MIN_MIXER_RATE || rate > MSX_MAX_MIXER_RATE))
        return error_set(error, "the mixer's rate must be from %d to %d Hz, not %lu",
                         MSX_MIN_MIXER_RATE, MSX_MAX_MIXER_RATE, (unsigned long)rate);
    return !rate || config->open_streams & 1 ||
           error_set(error, "the host gave a mixer_rate, so it must set bit 0 of open_streams");
}

bool config_check(const msx_plugin *plugin, const msx_config *config, msx_error *error)
{
    if (!config || !MSX_HAS_MEMBER(msx_config, config, rom_played))
        return error_set(error, "the host must set msx_config's size to sizeof(msx_config)");
    if (config->tick_rate == 0 || config->tick_rate > MSX_MAX_TICK_RATE)
        return error_set(error, "the tick rate must be from 1 Hz to 10 GHz");
    if (config->open_streams >> plugin->stream_count)
        return error_set(error, "%s has only %zu streams", plugin->name, plugin->stream_count);
    for (size_t i = 0; i < config->option_count; i++)
        if (!check_option(plugin, &config->options[i], error))
            return false;
    for (size_t i = 0; i < config->rom_count; i++)
        if (!check_rom(plugin, &config->roms[i], error))
            return false;
    return check_mixer_rate(config, error);
}

const char *config_option(const msx_config *config, const msx_option_info *option)
{
    for (size_t i = config->option_count; i--;)
        if (!strcmp(config->options[i].key, option->key))
            return config->options[i].value;
    return option->default_value;
}

bool config_is_word(const char *value, const char *word)
{
    while (*word && (*value | 0x20) == *word)
        value++, word++;
    return !*value && !*word;
}

bool config_switch(const msx_config *config, const msx_option_info *option, bool *is_on,
                   msx_error *error)
{
    const char *value = config_option(config, option);
    *is_on = config_is_word(value, "on");
    return *is_on || config_is_word(value, "off") ||
           error_set(error, "%s is on or off, not '%.100s'", option->key, value);
}

bool config_parse_balance(const char *text, unsigned levels[2], msx_error *error)
{
    levels[0] = levels[1] = CONFIG_FULL_LEVEL;
    if (config_is_word(text, "off"))
        return true;
    const char *at = text;
    for (size_t i = 0; i < 2; i++) {
        size_t digits = strspn(at, "0123456789");
        unsigned long level = strtoul(at, NULL, 10);
        if (!digits || level > CONFIG_FULL_LEVEL || at[digits] != (i ? '\0' : ','))
            return error_set(
                error, "'%.100s' is no balance; give two levels from 0 to 256, as in 256,64", text);
        levels[i] = (unsigned)level;
        at += digits + 1;
    }
    return true;
}

bool config_check_kernels(const char *name, const char *(*runnable)(size_t index), msx_error *error)
{
    bool known = !strcmp(name, "best");
    for (size_t i = 0; runnable(i); i++)
        known |= !strcmp(name, runnable(i));
    if (known)
        return true;

    error_set(error, "there are no '%.100s' kernels for this CPU; choose from: best", name);
    for (size_t i = 0; runnable(i); i++)
        error_append(error, " %s", runnable(i));
    return false;
}
