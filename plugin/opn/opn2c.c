/* A YM3438 on four ports. */
#include "plugin/opn/instance.h"

static const msx_option_info options[] = {CARTRIDGE_OPTIONS};

static const msx_port ports[CARTRIDGE_PORTS] = {
    {0x14, "register in bank 0, status", cartridge_status_bits},
    {0x15, "data for bank 0", NULL},
    {0x16, "register in bank 1", NULL},
    {0x17, "data for bank 1", NULL},
};

static const char *const voice_names[OPN_YM3438_VOICES] = {"fm1", "fm2", "fm3", "fm4",
                                                           "fm5", "fm6", "dac1"};

const msx_voices_extension plugin_voices = {voice_names, COUNT(voice_names), cartridge_mute,
                                            cartridge_inspect};

bool cartridge_choose_model(const msx_config *config, opn_model *model, msx_error *error)
{
    (void)config;
    (void)error;
    *model = OPN_YM3438;
    return true;
}

const msx_plugin *msx_plugin_entry(void)
{
    static const msx_plugin plugin = {
        CARTRIDGE_DESCRIPTION,          .name = "opn2c",    .title = "Yamaha YM3438 (OPN2C)",
        .default_ports = ports,         .options = options, .option_count = COUNT(options),
        .stream_count = OPN_FM_TAP + 1,
    };
    return &plugin;
}
