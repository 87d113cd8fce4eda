#include "roms-manifest/stand_in.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/free_rom.h"

bool rom_image_is_stand_in(const rom_image *image)
{
    return is_free_rom(image->data, image->size);
}

bool rom_file_is_stand_in(int file)
{
    uint8_t notice[FREE_ROM_NOTICE_SIZE];
    return pread(file, notice, sizeof notice, FREE_ROM_NOTICE_AT) == FREE_ROM_NOTICE_SIZE &&
           notice_has_free_rom_mark(notice);
}

bool rom_stand_in_map(rom_image *image, const char *path, const manifest_rom *rom)
{
    *image = (rom_image){0};
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (file < 0)
        return false;
    struct stat status;
    void *data = MAP_FAILED;
    if (fstat(file, &status) == 0 && status.st_size == rom->size && rom_file_is_stand_in(file))
        data = mmap(NULL, rom->size, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0);
    close(file);
    if (data == MAP_FAILED)
        return false;
    *image = (rom_image){data, rom->size, realpath(path, NULL), .mapped = true};
    if (!image->path)
        rom_image_free(image);
    return image->data != NULL;
}
