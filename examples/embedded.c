/* A MoonSound linked into the program: plays an FM note for a second, as an emulator would. */
#include <stdio.h>

#include "moonsound.h"

enum { Z80_HZ = 3579545, OUT_TICKS = 12, MIXER_HZ = 48000, VIDEO_HZ = 60 };
enum { BLOCK = MIXER_HZ / VIDEO_HZ };

int main(void)
{
    const msx_plugin *plugin = moonsound_plugin_entry();
    const msx_mixer_extension *mixer = plugin->extension(MSX_EXTENSION_MIXER);
    const msx_option sram = {"sram", "640"};
    const msx_config config = {.size = sizeof config,
                               .open_streams = 1, /* the mix */
                               .tick_rate = Z80_HZ,
                               .options = &sram,
                               .option_count = 1,
                               .mixer_rate = MIXER_HZ};
    msx_error error;
    msx_instance *cartridge = plugin->create(&config, &error);
    if (!cartridge) {
        fprintf(stderr, "%s\n", error.text);
        return 1;
    }

    /* In place of a Z80: FM registers and values for a 440 Hz sine. */
    static const uint8_t program[] = {0x23, 0x21, 0x63, 0xF0, 0xA0, 0x46, 0xB0, 0x32};
    for (size_t i = 0; i < sizeof program; i++)
        plugin->write(cartridge, i * OUT_TICKS, i % 2 ? 0xC5 : 0xC4, program[i]);

    for (msx_ticks video_frame = 1; video_frame <= VIDEO_HZ; video_frame++) {
        int16_t frames[2 * BLOCK]; /* left, right, left... */
        mixer->render(cartridge, video_frame * Z80_HZ / VIDEO_HZ, frames, BLOCK);
        fwrite(frames, sizeof frames, 1, stdout);
    }

    plugin->destroy(cartridge);
    return fflush(stdout) != 0 || ferror(stdout);
}
