/* The moonsound command: picks the subcommand. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "hosts/cli/commands/basic.h"
#include "hosts/cli/commands/rom.h"
#include "hosts/cli/job.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"
#include "hosts/openmsx/launcher/launcher.h"

static const char help[] =
    "moonsound: the MSX MoonSound cartridge (Yamaha OPL4), the YM3438 and the YM2610\n"
    "\n"
    "Usage:\n"
    "  moonsound run FILE...         run without sound: print reads, make the checks\n"
    "  moonsound check FILE...       say why it would fail on a real cartridge\n"
    "  moonsound play FILE...        play through the sound card, with live meters\n"
    "  moonsound render FILE -o OUT  write .wav, .flac, .raw or - (s16le stereo),\n"
    "                                a .vgm log, or an .svg timeline\n"
    "  moonsound basic [FILE]        type MSX-BASIC at an Ok prompt, with live sound\n"
    "  moonsound openmsx [ARG...]    start openMSX with the cartridge inserted\n"
    "  moonsound openmsx --install   have it in every openMSX; --uninstall undoes it\n"
    "  moonsound rom list            show the ROMs that are known and found\n"
    "  moonsound rom add FILE        install a ROM\n"
    "  moonsound rom build -o OUT    make the free ROM; takes --soundfont FILE\n"
    "  moonsound --help | --version\n"
    "\n"
    "FILE is a port trace, an MSX-BASIC program, or a VGM or VGZ log;\n"
    "- is standard input.\n"
    "\n"
    "Options of run, check, play and render, which win over a trace's own:\n"
    "  --device NAME       moonsound (default), opn2c (YM3438) or opnb (YM2610);\n"
    "                      repeat it for several. Only those named are on the bus\n"
    "  --option KEY=VALUE  for the --device before it, or else for all that take it:\n"
    "                      base=20, variant=b, rom-a=FILE, rom-b=FILE, crystal=HZ\n"
    "  --rom FILE          the MoonSound's wave ROM, plain or gzipped\n"
    "  --sram KIB          the size of its sample RAM (default: 128)\n"
    "  --tap NAME          what to hear: mix (default), fm, wave or ssg\n"
    "  --rate HZ           resample the sound (default: the tap's own rate)\n"
    "  --seconds N         stop after N seconds of emulated time\n"
    "  --loops N           play a VGM log's loop N times, then fade\n"
    "  --record OUT        write every access as a trace, or as a log if OUT is .vgm\n"
    "  --kernels NAME      portable, avx2, ... (default: the best that the CPU has)\n"
    "Of some only:\n"
    "  --explain           run, check: print each access in words\n"
    "  --allow TAG,...     check, render to .svg: leave out these warnings\n"
    "  --mute VOICES       play, render: silence these, such as wave7-12,opnb:fm\n"
    "  --solo VOICES       play, render: silence all but these\n"
    "  --stems DIR         render: a WAV file for each voice; -o is then optional\n"
    "basic takes --device, --option, --rom, --sram, --record and --kernels.\n"
    "openmsx takes --device, --option, --rom, --sram and --record,\n"
    "before openMSX's own arguments.\n"
    "\n"
    "Keys in play: space pauses, n goes to the next file, q or Ctrl-C quits.\n"
    "Exit status: 0 fine; 1 a failed check, a warning or a BASIC error;\n"
    "2 bad usage or input.\n";

static int print_text(const char *text)
{
    if (fputs(text, stdout) != EOF && fflush(stdout) == 0)
        return STATUS_FINE;
    message("standard output: cannot write: %s", strerror(errno));
    return STATUS_UNUSABLE;
}

static int run_files(const arguments *given)
{
    int worst = STATUS_FINE;
    bool misused = false;
    for (size_t i = 0; i < given->file_count && !misused && !interrupt_signal; i++) {
        int status = job_run(given, given->files[i], &misused);
        worst = status > worst ? status : worst;
    }
    return worst;
}

static int take_action(action chosen, int argc, char **argv)
{
    arguments given;
    msx_error error;
    if (!arguments_parse(chosen, argc, argv, &given, &error)) {
        message("moonsound: %s; see moonsound --help", error.text);
        return STATUS_UNUSABLE;
    }
    if (given.help)
        return print_text(help);

    interrupt_catch();
    int status = chosen == ACTION_BASIC ? prompt_run(&given) : run_files(&given);
    bool stopped_by_listener =
        (chosen == ACTION_PLAY || chosen == ACTION_BASIC) && interrupt_signal == SIGINT;
    if (!stopped_by_listener)
        interrupt_pass_on();
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs(help, stderr);
        return STATUS_UNUSABLE;
    }
    const char *name = argv[1];
    if (strcmp(name, "run") == 0)
        return take_action(ACTION_RUN, argc - 1, argv + 1);
    if (strcmp(name, "check") == 0)
        return take_action(ACTION_CHECK, argc - 1, argv + 1);
    if (strcmp(name, "render") == 0)
        return take_action(ACTION_RENDER, argc - 1, argv + 1);
    if (strcmp(name, "play") == 0)
        return take_action(ACTION_PLAY, argc - 1, argv + 1);
    if (strcmp(name, "basic") == 0)
        return take_action(ACTION_BASIC, argc - 1, argv + 1);
    if (strcmp(name, "openmsx") == 0 && argc > 2 && strcmp(argv[2], "--help") == 0)
        return print_text(help);
    if (strcmp(name, "openmsx") == 0)
        return openmsx_command(argc - 1, argv + 1);
    if (strcmp(name, "rom") == 0)
        return rom_command(argc - 1, argv + 1);
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0)
        return print_text(help);
    if (strcmp(name, "--version") == 0)
        return print_text(PACKAGE_STRING "\n");
    message("moonsound: '%s' is not a command; see moonsound --help", name);
    return STATUS_UNUSABLE;
}
