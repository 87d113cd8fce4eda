#include "hosts/common/vgm/vgm_track.h"

#include "util/error.h"

enum { BANK_SIZE = 0x100, DAMPING_SAMPLES = 512 };

typedef struct rom_sink {
    const vgm_track *track;
    uint8_t block_type;
} rom_sink;

static void put_rom_part(void *context, const setup_patch *part, size_t rom_size)
{
    const rom_sink *sink = context;
    vgm_file_block(sink->track->file, sink->track->target,
                   (vgm_block){sink->block_type, (uint32_t)rom_size, part->address,
                               (uint32_t)part->size, part->bytes});
}

vgm_track *vgm_track_create(const vgm_part *part, vgm_file *file, unsigned chip,
                            const cartridge *inserted, msx_error *error)
{
    vgm_track *track = allocate_zeroed(part->size, error);
    if (!track)
        return NULL;
    *track = (vgm_track){part, file, .target = {part->kind, chip}};
    const vgm_rom *roms = vgm_info(part->kind)->roms;
    for (size_t i = 0; i < VGM_ROMS_PER_KIND && roms[i].key; i++)
        cartridge_own_rom(inserted, roms[i].key, put_rom_part,
                          &(rom_sink){track, roms[i].block_type});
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
