#include "tests/fuzz/fuzz.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "msxbus/msxbus.h"

#define MODULE(name) BUILD_DIR "/plugin/.libs/" name ".so"

const fuzz_target *const fuzz_targets[FUZZ_TARGETS] = {&fuzz_state,    &fuzz_ports, &fuzz_vgm,
                                                       &fuzz_trace,    &fuzz_basic, &fuzz_tokenised,
                                                       &fuzz_manifest, &fuzz_song,  &fuzz_kit};

void fuzz_fail(const char *file, int line, const char *promise)
{
    fprintf(stderr, "%s:%d: broken: %s\n", file, line, promise);
    abort();
}

const msx_plugin *fuzz_plugin(const char *name)
{
    static const char *const paths[] = {MODULE("moonsound"), MODULE("opn2c"), MODULE("opnb")};
    static msxbus_module *modules[COUNT(paths)];
    for (size_t i = 0; i < COUNT(paths); i++) {
        if (!modules[i])
            modules[i] = msxbus_module_open(paths[i], NULL);
        REQUIRE(modules[i]);
        if (strcmp(msxbus_module_plugin(modules[i])->name, name) == 0)
            return msxbus_module_plugin(modules[i]);
    }
    return NULL;
}

void fuzz_take_warning(void *context, const msx_warning *warning)
{
    REQUIRE(strlen(warning->tag->name) && strlen(warning->cause) && strlen(warning->remedy));
}

static uint64_t nowhere(void *context)
{
    return 0;
}

void fuzz_watch(const msx_plugin *plugin, msx_instance *instance, bool on)
{
    const msx_warnings_extension *warnings = plugin->extension(MSX_EXTENSION_WARNINGS);
    warnings->watch(instance, on ? &(msx_watcher){NULL, nowhere, fuzz_take_warning} : NULL);
}

void fuzz_take_whole(seed_taker take, const uint8_t *bytes, size_t size)
{
    take(bytes, size);
}

void fuzz_take_file(const char *path, seed_filter filter, seed_taker take)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fseek(file, 0, SEEK_END) == 0);
    size_t size = (size_t)ftell(file);
    uint8_t *bytes = malloc(size ? size : 1);
    rewind(file);
    REQUIRE(bytes && fread(bytes, 1, size, file) == size);
    fclose(file);
    filter(take, bytes, size);
    free(bytes);
}

size_t fuzz_take_files(const char *pattern, seed_filter filter, seed_taker take)
{
    char path[4096];
    glob_t found = {0};
    snprintf(path, sizeof path, "%s/%s", SOURCE_DIR, pattern);
    size_t count = glob(path, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    for (size_t i = 0; i < count; i++)
        fuzz_take_file(found.gl_pathv[i], filter, take);
    globfree(&found);
    return count;
}

void fuzz_write_file(const char *path, const void *bytes, size_t size)
{
    /* Some file systems write a file out to the disk when it is truncated, but not a new one. */
    remove(path);
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

void fuzz_require_reason(const msx_error *error)
{
    REQUIRE(error->text[0] && memchr(error->text, 0, sizeof error->text));
}
