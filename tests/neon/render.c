/* The smallest host that renders a trace with the NEON kernels: libc only, so it cross-compiles.
 * Usage: render PLUGIN TRACE STREAM, in a folder with the ROMs that the trace names, unpacked;
 * or render alone to compare the kernels on random input. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/trace/trace.h"
#include "tests/opl4/kernel_checks.h"

static void require(bool condition, const char *otherwise)
{
    if (!condition) {
        fprintf(stderr, "render: %s\n", otherwise);
        exit(1);
    }
}

static bool write_frames(void *context, const int16_t *frames, size_t count)
{
    return fwrite(frames, 4, count, stdout) == count;
}

static void check_failed(void *context, const driver_fault *fault)
{
    require(false, fault->cause.text);
}

static bool proceed(void *context)
{
    return true;
}

static msx_rom read_rom(const setup_option *option)
{
    enum { LARGEST = 0x1000000 };
    uint8_t *image = malloc(LARGEST);
    FILE *file = fopen(option->value, "rb");
    require(image && file, "no ROM");
    size_t size = fread(image, 1, LARGEST, file);
    require(fclose(file) == 0, "no ROM");
    return (msx_rom){option->key, image, size};
}

static void render(const char *plugin, const char *path, const char *stream)
{
    const driver_host host = {.check_failed = check_failed, .proceed = proceed};
    driver_fault fault = {0};
    bus_setup setup = SETUP_DEFAULT;
    input *source = input_open(path, &fault.cause);
    void *program = source ? trace_driver.open(source, &host, &setup, &fault) : NULL;
    require(program, fault.cause.text);

    msx_option options[SETUP_MAX_OPTIONS + 1] = {{"kernels", "neon"}};
    static msx_rom roms[SETUP_MAX_OPTIONS];
    msxbus_device_config config = {options, 1, roms, .stream = stream, .sink = write_frames};
    for (size_t i = 0; i < setup.devices[0].option_count; i++) {
        const setup_option *option = &setup.devices[0].options[i];
        if (!strncmp(option->key, "rom", 3))
            roms[config.rom_count++] = read_rom(option);
        else
            options[config.option_count++] = (msx_option){option->key, option->value};
    }
    msxbus_module *module = msxbus_module_open(plugin, &fault.cause);
    msxbus *bus = module ? msxbus_create(setup.tick_rate, &fault.cause) : NULL;
    require(bus && msxbus_attach(bus, msxbus_module_plugin(module), &config, &fault.cause) &&
                trace_driver.run(program, bus, &fault) && msxbus_flush(bus),
            fault.cause.text);
}

int main(int argc, char **argv)
{
    const opl4_kernels *neon = opl4_kernels_find("neon");
    require(neon, "this build has no NEON kernels");
    if (argc == 4)
        render(argv[1], argv[2], argv[3]);
    else
        for (int check = 0; check < KERNEL_CHECKS; check++)
            require(kernel_first_difference(neon, check) < 0, "a kernel differs");
    return 0;
}
