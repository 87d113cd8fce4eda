/* moonsound openmsx: starts openMSX with the cartridge, or installs it there. */
#include "hosts/cli/commands/commands.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "hosts/openmsx/launcher/launcher.h"

static int openmsx(const arguments *given)
{
    const launch_request request = {&given->player.devices, given->record, given->install,
                                    given->uninstall,       given->files,  given->file_count};
    msx_error error;
    if (launcher_run(&request, &error))
        return STATUS_FINE;
    interrupt_pass_on();
    message("moonsound: %s", error.text);
    return STATUS_UNUSABLE;
}

const command openmsx_command = {
    .name = "openmsx",
    .operands = "[ARG...]",
    .summary = "start openMSX with the cartridge inserted",
    .example = "--sram 640 -machine C-BIOS_MSX2+ -cart game.rom",
    .files = OTHER_PROGRAMS_ARGUMENTS,
    .run = openmsx,
    .notes = "Our options come first. The ARGs after them are openMSX's own.\n"
             "In its console (F10), type: help moonsound",
};
