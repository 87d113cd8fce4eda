/* The moonsound command: picks the subcommand, and prints the help. */
#include <string.h>
#include <unistd.h>

#include "hosts/cli/commands/commands.h"
#include "hosts/common/interrupt.h"
#include "hosts/common/message.h"

static const command *const commands[] = {&play_command,      &render_command,    &info_command,
                                          &run_command,       &check_command,     &basic_command,
                                          &openmsx_command,   &rom_list_command,  &rom_add_command,
                                          &rom_build_command, &rom_tones_command, NULL};

static void print_overview(FILE *out)
{
    fputs("moonsound: the MSX MoonSound cartridge (Yamaha OPL4), the YM3438 and the YM2610\n"
          "\nUsage:\n",
          out);
    for (const command *const *each = commands; *each; each++) {
        short_text usage = {""};
        short_text_add(&usage, "%s %s", (*each)->name, (*each)->operands);
        fprintf(out, "  moonsound %-19s %s\n", usage.text, (*each)->summary);
    }
    fputs("  moonsound COMMAND --help      show an example, and the options that it takes\n"
          "  moonsound --version\n"
          "\nFILE is a MoonBlaster song, a VGM file, a BASIC program or a port trace;\n"
          "or a folder, .m3u, .zip, .lzh or .dsk with songs; or - for standard input.\n",
          out);
    flags_print_help(NULL, out);
    fputs("\nExit status: 0 fine; 1 a failed check, a warning or a BASIC error;\n"
          "2 bad usage or input.\n",
          out);
}

static void print_help(const command *chosen)
{
    printf("moonsound %s %s: %s\n\nExample:\n  moonsound %s %s\n", chosen->name, chosen->operands,
           chosen->summary, chosen->name, chosen->example);
    if (chosen->notes)
        printf("\n%s\n", chosen->notes);
    flags_print_help(chosen, stdout);
}

/* The second word of a name such as "rom list", if its first is `group`. Else NULL. */
static const char *name_within(const command *each, const char *group)
{
    size_t size = strlen(group);
    return !strncmp(each->name, group, size) && each->name[size] == ' ' ? each->name + size + 1
                                                                        : NULL;
}

/* `words` ends with NULL. `used` gets the number of words in the name. */
static const command *find_command(char **words, int *used)
{
    for (const command *const *each = commands; *each; each++) {
        const char *second = name_within(*each, words[0]);
        *used = second ? 2 : 1;
        if (second ? words[1] && strcmp(second, words[1]) == 0
                   : strcmp((*each)->name, words[0]) == 0)
            return *each;
    }
    return NULL;
}

static bool asks_for_help(const char *word)
{
    return word &&
           (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0);
}

/* Returns whether there are any. */
static bool list_group(const char *group, FILE *out)
{
    bool any = false;
    for (const command *const *each = commands; *each; each++) {
        if (!name_within(*each, group))
            continue;
        fprintf(out, "%s moonsound %-9s %-7s %s\n", any ? "      " : "usage:", (*each)->name,
                (*each)->operands, (*each)->summary);
        any = true;
    }
    return any;
}

/* `words` are those up to the cursor. */
static int complete(int count, char **words)
{
    int used;
    const command *chosen = count > 1 ? find_command(words, &used) : NULL;
    if (chosen && count > used) {
        flags_complete(chosen, words[count - 2], words[count - 1]);
        return finish_printing();
    }
    for (const command *const *each = commands; *each && count <= 2; each++) {
        const char *name = count == 2 ? name_within(*each, words[0]) : (*each)->name;
        if (name)
            printf("%.*s ", (int)strcspn(name, " "), name);
    }
    puts(count < 2 ? "--help --version" : "");
    return finish_printing();
}

static int run(const command *chosen, int argc, char **argv)
{
    arguments given;
    msx_error error;
    if (!flags_parse(chosen, argc, argv, &given, &error))
        return flags_refuse(chosen, error.text);
    if (given.help) {
        print_help(chosen);
        return finish_printing();
    }
    int status = chosen->run(&given);
    interrupt_pass_on();
    return status;
}

static int refuse_command(const char *name)
{
    if (list_group(name, stderr))
        return STATUS_UNUSABLE;
    if (strchr(name, '.') || access(name, F_OK) == 0)
        message("moonsound: '%s' is not a command; to hear a file, use: moonsound play %s", name,
                name);
    else
        message("moonsound: '%s' is not a command; see moonsound --help", name);
    return STATUS_UNUSABLE;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_UNUSABLE;
    }
    int used;
    const char *name = argv[1];
    const command *chosen = find_command(argv + 1, &used);
    if (chosen)
        return run(chosen, argc - used, argv + used);
    if (strcmp(name, "--complete") == 0)
        return complete(argc - 2, argv + 2);
    if (asks_for_help(name) && argc > 2 && (chosen = find_command(argv + 2, &used)))
        print_help(chosen);
    else if (asks_for_help(name))
        print_overview(stdout);
    else if (strcmp(name, "--version") == 0)
        puts(PACKAGE_STRING);
    else if (!asks_for_help(argv[2]) || !list_group(name, stdout))
        return refuse_command(name);
    return finish_printing();
}
