/* A whole host: plays an FM note for a second. Usage: host PLUGIN > note.raw */
#include <dlfcn.h>
#include <stdio.h>

#include "msxbus/msx_plugin.h"

enum { Z80_HZ = 3579545, OUT_TICKS = 12, BLOCK = 1024 };

static int fail(const char *why)
{
    fprintf(stderr, "%s\n", why);
    return 1;
}

int main(int argc, char **argv)
{
    void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (!library)
        return fail(argc == 2 ? dlerror() : "usage: host PLUGIN > note.raw");
    msx_plugin_entry_function entry =
        (msx_plugin_entry_function)dlsym(library, MSX_PLUGIN_ENTRY_NAME);
    const msx_plugin *plugin = entry ? entry() : NULL;
    if (!plugin || !MSX_HAS_MEMBER(msx_plugin, plugin, extension) ||
        plugin->abi_major != MSX_ABI_MAJOR)
        return fail("not a plugin for this version of the ABI");

    msx_error error;
    /* open_streams has a bit for each stream. Bit 0 is the mix. */
    msx_config config = {.size = sizeof config, .open_streams = 1, .tick_rate = Z80_HZ};
    msx_instance *cartridge = plugin->create(&config, &error);
    if (!cartridge)
        return fail(error.text);

    /* In place of a Z80: FM registers and values for a 440 Hz sine, and to start timer 1. */
    static const uint8_t program[] = {0x23, 0x21, 0x63, 0xF0, 0xA0, 0x46, 0xB0, 0x32, 0x04, 0x01};
    msx_ticks now = 0;
    for (size_t i = 0; i < sizeof program; i++)
        plugin->write(cartridge, now += OUT_TICKS, i % 2 ? 0xC5 : 0xC4, program[i]);

    now = plugin->next_irq_change(cartridge, now); /* an emulator runs its CPU until then */
    fprintf(stderr, "IRQ %d at tick %llu, ", plugin->irq(cartridge, now), (unsigned long long)now);
    fprintf(stderr, "status %02Xh\n", plugin->read(cartridge, now, 0xC4));

    int16_t frames[2 * BLOCK];
    for (size_t count; (count = plugin->pull(cartridge, Z80_HZ, 0, frames, BLOCK)) > 0;)
        fwrite(frames, 2 * sizeof *frames, count, stdout);

    plugin->destroy(cartridge);
    dlclose(library);
    return fflush(stdout) != 0 || ferror(stdout);
}
