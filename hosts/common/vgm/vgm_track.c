#include "hosts/common/vgm/vgm_track.h"

#include "hosts/common/devices/installed_devices.h"
#include "util/error.h"

enum { BANK_SIZE = 0x100, DAMPING_SAMPLES = 512 };

/* A player finds the known ROM for itself, so then only the program's patches are written. */
static void put_rom(vgm_track *track, const cartridge *inserted, const vgm_rom *kind)
{
    const cartridge_rom *rom = cartridge_find_rom(inserted, kind->key);
    if (!rom)
        return;
    uint32_t size = (uint32_t)(rom->patched ? rom->patched_size : rom->found.size);
    if (installed_rom_is_users_own(inserted, rom)) {
        vgm_file_block(track->file, track->target,
                       (vgm_block){kind->block_type, size, 0, size,
                                   rom->patched ? rom->patched : rom->found.bytes});
        track->has_rom_blocks = true;
        return;
    }
    for (size_t i = 0; i < rom->patch_count; i++) {
        vgm_file_block(track->file, track->target,
                       (vgm_block){kind->block_type, size, rom->patches[i].address,
                                   (uint32_t)rom->patches[i].size, rom->patches[i].bytes});
        track->has_rom_blocks = true;
    }
}

/* A device of two parts may have a balance, such as "256,64". */
static void put_volumes(const vgm_track *track, const cartridge *inserted, double gain)
{
    const char *balance = cartridge_option(inserted, VGM_BALANCE_OPTION, "");
    const char *comma = strchr(balance, ',');
    unsigned parts = plugin_takes(inserted->plugin, VGM_BALANCE_OPTION) ? VGM_PARTS : 1;
    for (unsigned part = 0; part < parts; part++) {
        unsigned long level =
            comma ? strtoul(part ? comma + 1 : balance, NULL, 10) : VGM_UNIT_VOLUME;
        vgm_file_set_volume(track->file, track->target, part,
                            gain * (double)level / VGM_UNIT_VOLUME);
    }
}

vgm_track *vgm_track_create(const vgm_part *part, vgm_file *file, unsigned chip,
                            const cartridge *inserted, double gain, msx_error *error)
{
    vgm_track *track = allocate_zeroed(part->size, error);
    if (!track)
        return NULL;
    *track = (vgm_track){part, file, .target = {part->kind, chip}};
    put_volumes(track, inserted, gain);
    const vgm_rom *roms = vgm_info(part->kind)->roms;
    for (size_t i = 0; i < VGM_ROMS_PER_KIND && roms[i].key; i++)
        put_rom(track, inserted, &roms[i]);
    if (part->begin)
        part->begin(track, inserted);
    return track;
}

void vgm_track_write(vgm_track *track, uint64_t sample, unsigned number, uint8_t value)
{
    vgm_file_wait_until(track->file, sample);
    vgm_file_write(track->file, track->target, number, value);
    track->damping[number] = false;
}

static void write_row(vgm_track *track, uint64_t sample, const vgm_reset_row *row)
{
    for (unsigned bank = 0; bank < (row->flags & VGM_BOTH_BANKS ? 2U : 1U); bank++) {
        for (unsigned i = 0; i < row->count; i++) {
            unsigned number = row->first + bank * BANK_SIZE + i;
            vgm_track_write(track, sample, number, row->value);
            track->damping[number] = row->flags & VGM_DAMPS;
        }
    }
}

void vgm_track_reset(vgm_track *track, uint64_t sample)
{
    const vgm_part *part = track->part;
    part->reset(track);
    for (size_t i = 0; i < sizeof part->reset_rows / sizeof part->reset_rows[0]; i++)
        for (const vgm_reset_row *row = part->reset_rows[i]; row->count; row++)
            write_row(track, sample, row);
    track->damping_until = sample + DAMPING_SAMPLES;
}

void vgm_track_catch_up(vgm_track *track, uint64_t sample)
{
    if (!track->damping_until || sample < track->damping_until)
        return;
    for (unsigned number = 0; number < VGM_REGISTERS; number++)
        if (track->damping[number])
            vgm_track_write(track, track->damping_until, number, 0);
    track->damping_until = 0;
}
