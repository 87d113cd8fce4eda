#include "tests/embed/trace_render.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/trace/trace.h"
#include "util/little_endian.h"

void require(bool condition, const char *otherwise)
{
    if (!condition) {
        fprintf(stderr, "render: %s\n", otherwise);
        exit(1);
    }
}

static bool write_frames(void *output, const int16_t *frames, size_t count)
{
    uint8_t bytes[1024];
    for (size_t done = 0, size; done < 2 * count; done += size / 2) {
        for (size = 0; size < sizeof bytes && done + size / 2 < 2 * count; size += 2)
            little_endian_put(bytes + size, 2, (uint16_t)frames[done + size / 2]);
        if (fwrite(bytes, 1, size, output) != size)
            return false;
    }
    return true;
}

static void check_failed(void *context, const driver_fault *fault)
{
    require(false, fault->cause.text);
}

static bool proceed(void *context)
{
    return true;
}

static msx_rom read_file(const char *key, const char *path)
{
    enum { LARGEST = 0x1000000 };
    uint8_t *bytes = malloc(LARGEST);
    FILE *file = fopen(path, "rb");
    require(bytes && file, path);
    size_t size = fread(bytes, 1, LARGEST, file);
    require(fclose(file) == 0, path);
    return (msx_rom){key, bytes, size};
}

void trace_render(const msx_plugin *plugin, const char *kernels, const char *path,
                  const char *stream, FILE *output)
{
    const driver_host host = {.check_failed = check_failed, .proceed = proceed};
    driver_fault fault = {0};
    bus_setup setup = SETUP_DEFAULT;
    msx_rom text = read_file(NULL, path);
    input *source = input_from_memory(text.data, text.size, &fault.cause);
    free((void *)text.data);
    void *program = source ? trace_driver.open(source, &host, &setup, &fault) : NULL;
    require(program, fault.cause.text);

    msx_option options[SETUP_MAX_OPTIONS + 1] = {{"kernels", kernels}};
    static msx_rom roms[SETUP_MAX_OPTIONS];
    msxbus_device_config config = {
        options, 1, roms, .stream = stream, .sink = write_frames, .sink_context = output};
    for (size_t i = 0; i < setup.devices[0].option_count; i++) {
        const setup_option *option = &setup.devices[0].options[i];
        if (!strncmp(option->key, "rom", 3))
            roms[config.rom_count++] = read_file(option->key, option->value);
        else
            options[config.option_count++] = (msx_option){option->key, option->value};
    }
    msxbus *bus = msxbus_create(setup.tick_rate, &fault.cause);
    require(bus && msxbus_attach(bus, plugin, &config, &fault.cause) &&
                trace_driver.run(program, bus, &fault) && msxbus_flush(bus),
            fault.cause.text);

    msxbus_destroy(bus);
    for (size_t i = 0; i < config.rom_count; i++)
        free((void *)roms[i].data);
    trace_driver.close(program);
    setup_free(&setup);
    input_close(source);
}
