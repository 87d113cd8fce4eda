/* moonsound check: says what would go wrong on a real cartridge. */
#include "hosts/cli/commands/commands.h"
#include "hosts/cli/playback.h"

static void print_warnings(playback *file)
{
    const warning_log *log = &file->player.warnings;
    program_io_clear_for_message(&file->io);
    for (const logged_warning *entry = log->entries; entry < log->entries + log->count; entry++) {
        message("%s:%s", program_io_file_name(&file->io),
                player_describe_warning(&file->player, entry).text);
        file->io.check_failed |= !entry->is_remark || file->given->strict;
    }
}

static int check_song(const arguments *given, const song *which)
{
    playback file = {0};
    if (playback_open(&file, given, which, (player_host){PLAYER_SILENT, .wants_warnings = true}) &&
        playback_run(&file, "checking"))
        playback_commit(&file);
    print_warnings(&file);
    return playback_close(&file);
}

static int check(const arguments *given)
{
    return playback_each_song(given, check_song);
}

const command check_command = {
    .name = "check",
    .operands = "FILE...",
    .summary = "say why it would fail on a real cartridge",
    .example = "fmtune.bas --allow busy",
    .files = MANY_FILES,
    .run = check,
    .notes = "Each warning has its place, its cause, a remedy and a [tag].\n"
             "The exit status is 1 if there is any. A remark counts only with --strict.",
};
