/* What single calls through the ABI cost, and an instance's memory. Usage: abi-costs PLUGIN */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/stopwatch.h"
#include "msxbus/msxbus.h"

enum { Z80_CLOCK = 3579545, CALLS = 20000, ROUNDS = 1000, CYCLES_PER_ACCESS = 12 };

typedef enum access_kind { STATUS_READ, SAMPLE_UPLOAD, FM_WRITE, WAVE_WRITE } access_kind;

static const msx_plugin *plugin;

static msx_instance *create(uint32_t open_streams, const char *sram)
{
    msx_config config = {sizeof config, open_streams, Z80_CLOCK, &(msx_option){"sram", sram},
                         .option_count = 1};
    return plugin->create(&config, NULL);
}

static void set(msx_instance *instance, msx_ticks now, uint8_t port, unsigned number,
                unsigned value)
{
    plugin->write(instance, now, port, (uint8_t)number);
    plugin->write(instance, now, port + 1, (uint8_t)value);
}

static void access_twice(msx_instance *instance, access_kind kind, msx_ticks now, unsigned turn)
{
    if (kind == STATUS_READ) {
        plugin->read(instance, now, 0xC4);
        plugin->read(instance, now + CYCLES_PER_ACCESS, 0xC4);
    } else if (kind == SAMPLE_UPLOAD) {
        set(instance, now, 0x7E, 6, turn);
    } else if (kind == FM_WRITE) {
        set(instance, now, 0xC4, 0x40 + turn % 6, turn);
    } else {
        set(instance, now, 0x7E, 0x50 + turn % 24, turn);
    }
}

static double nanoseconds(access_kind kind, uint32_t open_streams)
{
    msx_instance *instance = create(open_streams, "128");
    set(instance, 0, 0xC6, 5, 3);
    set(instance, 0, 0xC4, 4, 3);
    set(instance, 0, 0x7E, 2, kind == SAMPLE_UPLOAD);
    set(instance, 0, 0x7E, 3, 0x20);
    double best = 1;
    msx_ticks now = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        set(instance, now, 0x7E, 5, 0);
        double start = seconds_now();
        for (unsigned turn = 0; turn < CALLS / 2; turn++, now += 2 * (msx_ticks)CYCLES_PER_ACCESS)
            access_twice(instance, kind, now, turn);
        double taken = seconds_now() - start;
        best = taken < best ? taken : best;
    }
    plugin->destroy(instance);
    return best / CALLS * 1e9;
}

static double microseconds_to_save(void)
{
    const msx_state_extension *states = plugin->extension(MSX_EXTENSION_STATE);
    msx_instance *instance = create(1, "128");
    size_t size = states->size(instance);
    uint8_t *state = malloc(size);
    double best = 1;
    for (unsigned round = 0; state && round < ROUNDS; round++) {
        double start = seconds_now();
        states->save(instance, round * (msx_ticks)Z80_CLOCK / 60, state, size);
        double taken = seconds_now() - start;
        best = round && taken < best ? taken : best;
    }
    free(state);
    plugin->destroy(instance);
    return best * 1e6;
}

static size_t kibibytes(uint32_t open_streams)
{
    struct mallinfo2 before = mallinfo2();
    msx_instance *instance = create(open_streams, "0");
    struct mallinfo2 after = mallinfo2();
    plugin->destroy(instance);
    return (after.uordblks + after.hblkhd - before.uordblks - before.hblkhd + 1023) / 1024;
}

int main(int argc, char **argv)
{
    msx_error error = {"usage: abi-costs PLUGIN"};
    msxbus_module *module = argc == 2 ? msxbus_module_open(argv[1], &error) : NULL;
    if (!module) {
        fprintf(stderr, "%s\n", error.text);
        return 2;
    }
    plugin = msxbus_module_plugin(module);

    static const char *const names[] = {"status read", "sample upload", "FM write", "wave write"};
    printf("%-24s %10s %10s\n", "ns for one access", "no stream", "mix open");
    for (access_kind kind = STATUS_READ; kind <= WAVE_WRITE; kind++)
        printf("%-24s %10.1f %10.1f\n", names[kind], nanoseconds(kind, 0), nanoseconds(kind, 1));
    printf("\nan instance without ROM and SRAM: %zu KiB with the mix, %zu with all streams\n",
           kibibytes(1), kibibytes(7));
    printf("saving a state with 128 KiB of SRAM: %.1f microseconds\n", microseconds_to_save());
    msxbus_module_close(module);
    return 0;
}
