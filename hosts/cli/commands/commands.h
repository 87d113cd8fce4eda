/* The subcommands. Each has a file in this folder, and a place in main.c's list. */
#ifndef HOSTS_CLI_COMMANDS_COMMANDS_H
#define HOSTS_CLI_COMMANDS_COMMANDS_H

#include "hosts/cli/flags.h"

extern const command run_command, check_command, info_command, play_command, render_command,
    basic_command, openmsx_command, rom_list_command, rom_add_command, rom_build_command,
    rom_tones_command;

#endif
