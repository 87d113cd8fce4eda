/* The command line. One table of flags gives the parsing, the help and the completion. */
#ifndef HOSTS_CLI_FLAGS_H
#define HOSTS_CLI_FLAGS_H

#include <stdio.h>

#include "hosts/player/player.h"

/* What was typed after the command's name. It points into argv. */
typedef struct arguments {
    const struct command *command;
    char **files; /* for openmsx: openMSX's own arguments */
    size_t file_count;

    bool help;
    player_settings player;
    const char *output, *record, *stems, *soundfont, *kit, *format; /* NULL if not given */
    bool explain, strict, shuffle, json, install, uninstall;
} arguments;

typedef enum command_files {
    NO_FILE,
    OPTIONAL_FILE,
    ONE_FILE,
    MANY_FILES,
    OTHER_PROGRAMS_ARGUMENTS /* our flags come first, and all that follows is passed on */
} command_files;

typedef struct command {
    const char *name, *operands, *summary, *example;
    command_files files;
    int (*run)(const arguments *given); /* returns the exit status */
    const char *notes;                  /* more for its help, or NULL */
} command;

/* argv[0] is the last word of the command's name. */
bool flags_parse(const command *chosen, int argc, char **argv, arguments *parsed, msx_error *error);

/* Says that the command line is wrong, and where the help is. Returns the exit status. */
int flags_refuse(const command *chosen, const char *cause);

/* Lists a command's flags, or all flags for NULL. */
void flags_print_help(const command *chosen, FILE *out);

/* Prints what may follow the word `before`, in the way that packaging/moonsound.bash reads. */
void flags_complete(const command *chosen, const char *before, const char *word);

#endif
