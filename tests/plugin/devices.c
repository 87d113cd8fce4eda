#include "tests/plugin/devices.h"

#include <check.h>
#include <dlfcn.h>

#include "opl4/opl4.h"
#include "tests/opn/traffic.h"

#define MODULE(name) BUILD_DIR "/plugin/.libs/" name ".so"

static rig_device device;

int rig_use(int index)
{
    device = index < RIG_DEVICES ? (rig_device)index : RIG_MOONSOUND;
    return index < RIG_DEVICES ? 0 : index - RIG_DEVICES + 1;
}

rig_device rig_device_in_use(void)
{
    return device;
}

const msx_plugin *rig_plugin(void)
{
    static const char *const paths[RIG_DEVICES] = {MODULE("moonsound"), MODULE("opn2c"),
                                                   MODULE("opnb"), MODULE("opnb")};
    static const msx_plugin *plugins[RIG_DEVICES];
    if (!plugins[device]) {
        void *module = dlopen(paths[device], RTLD_NOW);
        ck_assert_msg(module, "%s", dlerror());
        plugins[device] = ((msx_plugin_entry_function)dlsym(module, MSX_PLUGIN_ENTRY_NAME))();
    }
    return plugins[device];
}

/* The chips have the same sets. */
const char *rig_kernels(size_t index)
{
    for (size_t i = 0; opl4_kernels_name(i); i++)
        if (opl4_kernels_find(opl4_kernels_name(i)) && !index--)
            return opl4_kernels_name(i);
    return NULL;
}

msx_rom rig_traffic_rom(size_t index)
{
    if (index >= rig_plugin()->rom_count)
        return (msx_rom){0};
    const char *key = rig_plugin()->roms[index].key;
    if (device == RIG_MOONSOUND)
        return (msx_rom){key, traffic_rom(), TRAFFIC_ROM_SIZE};
    return index ? (msx_rom){key, traffic_rom() + OPN_TRAFFIC_A_SIZE, OPN_TRAFFIC_B_SIZE}
                 : (msx_rom){key, traffic_rom(), OPN_TRAFFIC_A_SIZE};
}

traffic *rig_music(uint64_t seed)
{
    return device == RIG_MOONSOUND ? traffic_music(seed)
                                   : opn_traffic_music(seed, device != RIG_OPN2C);
}

traffic *rig_noise(uint64_t seed)
{
    return device == RIG_MOONSOUND ? traffic_noise(seed) : opn_traffic_noise(seed);
}

uint8_t rig_status_port(void)
{
    return device == RIG_MOONSOUND ? 0xC4 : 0x14;
}
