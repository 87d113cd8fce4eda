/* moonsound run: runs programs without sound. */
#include "hosts/cli/commands/commands.h"
#include "hosts/cli/playback.h"

static int run_song(const arguments *given, const song *which)
{
    playback file = {0};
    if (playback_open(&file, given, which, (player_host){.mode = PLAYER_SILENT}) &&
        playback_run(&file, "running"))
        playback_commit(&file);
    return playback_close(&file);
}

static int run(const arguments *given)
{
    return playback_each_song(given, run_song);
}

const command run_command = {
    .name = "run",
    .operands = "FILE...",
    .summary = "run without sound: print reads, make the checks",
    .example = "detect.bas --explain",
    .files = MANY_FILES,
    .run = run,
};
