/* A YM2610 or YM2610B on four ports, with its two sample memories. */
#include "plugin/opn/instance.h"
#include "util/error.h"

static const msx_option_info options[] = {
    CARTRIDGE_OPTIONS,
    {"variant", "plain", "plain for the YM2610, or b for the YM2610B with two more FM channels"},
    CONFIG_BALANCE_OPTION("FM with ADPCM, and of the SSG,"),
};

static const msx_rom_info roms[OPN_ADPCM_UNITS] = {
    [OPN_ADPCM_A] = {"rom-a", "the program's ADPCM-A samples", 1, OPN_MEMORY_SIZE},
    [OPN_ADPCM_B] = {"rom-b", "the program's ADPCM-B samples", 1, OPN_MEMORY_SIZE},
};

static const char *const end_flags[8] = {"END-A1", "END-A2", "END-A3", "END-A4",
                                         "END-A5", "END-A6", NULL,     "END-B"};

static const msx_port ports[CARTRIDGE_PORTS] = {
    {0x14, "register in bank 0, status", cartridge_status_bits},
    {0x15, "data for bank 0", NULL},
    {0x16, "register in bank 1, end flags", end_flags},
    {0x17, "data for bank 1", NULL},
};

static const char *const voice_names[OPN_VOICES] = {
    "fm1",  "fm2",     "fm3",     "fm4",     "fm5",     "fm6",     "ssg1",    "ssg2",
    "ssg3", "adpcma1", "adpcma2", "adpcma3", "adpcma4", "adpcma5", "adpcma6", "adpcmb1",
};

const msx_voices_extension plugin_voices = {voice_names, COUNT(voice_names), cartridge_mute,
                                            cartridge_inspect};

bool cartridge_choose_model(const msx_config *config, opn_model *model, msx_error *error)
{
    const char *variant = config_option(config, &options[VARIANT_OPTION]);
    *model = config_is_word(variant, "b") ? OPN_YM2610B : OPN_YM2610;
    return *model == OPN_YM2610B || config_is_word(variant, "plain") ||
           error_set(error, "there is no variant '%.100s'; choose plain (YM2610) or b (YM2610B)",
                     variant);
}

const msx_plugin *msx_plugin_entry(void)
{
    static const msx_plugin plugin = {
        CARTRIDGE_DESCRIPTION,  .name = "opnb",           .title = "Yamaha YM2610 (OPNB)",
        .default_ports = ports, .options = options,       .option_count = COUNT(options),
        .roms = roms,           .rom_count = COUNT(roms), .stream_count = OPN_STREAMS,
    };
    return &plugin;
}
