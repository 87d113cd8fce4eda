/* The command line of run, check, render, play and basic. */
#ifndef HOSTS_CLI_FLAGS_H
#define HOSTS_CLI_FLAGS_H

#include "drivers/duration.h"
#include "hosts/player/device_flags.h"
#include "hosts/player/word_list.h"

typedef enum action { ACTION_RUN, ACTION_CHECK, ACTION_RENDER, ACTION_PLAY, ACTION_BASIC } action;

typedef struct arguments {
    action action;
    bool help;
    char **files;
    size_t file_count;
    bool takes_standard_input;           /* as one of the files */
    const char *output, *record, *stems; /* NULL if not given */
    const char *tap;
    uint32_t rate;  /* 0 for the tap's own */
    unsigned loops; /* 0 if not given */
    word_list allowed, muted, soloed;
    bool explain;
    bool has_seconds;
    duration seconds;
    device_flags devices;
} arguments;

/* argv[0] is the action's name. The result points into argv, whose lists it cuts up. */
bool arguments_parse(action chosen, int argc, char **argv, arguments *parsed, msx_error *error);

bool arguments_want_sound(const arguments *given);
bool arguments_want_timeline(const arguments *given);

#endif
