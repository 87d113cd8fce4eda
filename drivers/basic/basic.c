/* The interpreter's two faces: a driver for listings, and what a prompt calls. */
#include <stdlib.h>

#include "drivers/basic/run/machine.h"
#include "drivers/basic/text/program_file.h"
#include "util/error.h"

basic *basic_create(const driver_host *host, const basic_files *files, msxbus *bus)
{
    basic *machine = calloc(1, sizeof *machine);
    if (!machine)
        return NULL;
    machine->host = host;
    machine->files = files;
    machine->bus = bus;
    machine->blamed_line = NO_LINE;
    machine->screen.width = SCREEN_COLUMNS;
    machine->variables.string_space = DEFAULT_STRING_SPACE;
    machine->variables.memory_top = HIGHEST_MEMORY_TOP;
    system_power_on(machine);
    forget_code(machine);
    return machine;
}

void basic_destroy(basic *machine)
{
    if (!machine)
        return;
    forget_code(machine);
    program_clear(&machine->program);
    free(machine->direct_code.instructions);
    free(machine);
}

/* Nothing may lead back into the typed line once the next has taken its place. */
static void forget_direct_line(basic *machine)
{
    size_t keep = 0;
    while (keep < machine->frame_count && machine->frames[keep].back.line != DIRECT_LINE)
        keep++;
    drop_frames(machine, keep);
    machine->trap.handling &= machine->trap.retry.line != DIRECT_LINE;
    free(machine->direct_code.instructions);
    machine->direct_code = (line_code){0};
    machine->at = machine->statement = (position){DIRECT_LINE, 0};
}

static basic_error edit(basic *machine, const typed_line *typed)
{
    position found;
    if (!typed->size)
        TRY(find_line(machine, typed->number, &found));
    forget_code(machine);
    return program_enter(&machine->program, typed);
}

bool basic_enter(basic *machine, const char *text, size_t size)
{
    typed_line *typed = &machine->direct;
    forget_direct_line(machine);
    machine->screen.row = 0; /* the terminal does the scrolling, and takes no time */
    basic_error error = line_tokenise(text, size, typed);
    if (!error && typed->numbered)
        error = edit(machine, typed);
    else if (!error && !parse_line(typed->tokens, typed->size, &machine->direct_code))
        error = BASIC_OUT_OF_MEMORY;

    if (error) {
        screen_put(machine, basic_error_message(error));
        screen_new_line(machine);
        return true;
    }
    if (typed->numbered || !typed->size)
        return false;
    run_until_it_stops(machine);
    return true;
}

typedef struct listing {
    basic *machine;
    basic_error load_error; /* such as a line without a number */
    driver_fault load_fault;
} listing;

static void close_listing(void *opened)
{
    listing *self = opened;
    if (self)
        basic_destroy(self->machine);
    free(self);
}

static void *open_listing(input *source, const driver_host *host, bus_setup *setup,
                          driver_fault *fault)
{
    (void)setup;
    listing *self = calloc(1, sizeof *self);
    if (self)
        self->machine = basic_create(host, NULL, NULL);
    if (!self || !self->machine) {
        error_set(&fault->cause, "out of memory");
    } else if (program_read(source, &self->machine->program, &self->load_error,
                            &self->load_fault) ||
               self->load_error) {
        return self;
    } else {
        *fault = self->load_fault;
    }
    close_listing(self);
    return NULL;
}

static bool measure_listing(void *opened, uint64_t tick_rate, msx_ticks *length,
                            driver_fault *fault)
{
    (void)opened, (void)tick_rate, (void)fault;
    *length = MSX_NEVER;
    return true;
}

static bool run_listing(void *opened, msxbus *bus, driver_fault *fault)
{
    (void)fault;
    listing *self = opened;
    basic *machine = self->machine;
    machine->bus = bus;
    if (self->load_error) {
        screen_put(machine, basic_error_message(self->load_error));
        screen_new_line(machine);
        machine->host->check_failed(machine->host->context, &self->load_fault);
    } else {
        start_program(machine, NO_LINE);
        run_until_it_stops(machine);
    }
    return true;
}

static uint64_t listing_place(const void *opened)
{
    const basic *machine = ((const listing *)opened)->machine;
    uint64_t caller = 0;
    for (size_t i = 0; i < machine->frame_count && !caller; i++)
        if (machine->frames[i].kind == FRAME_GOSUB)
            caller = line_number_at(machine, machine->frames[i].back) + UINT64_C(1);
    return caller << BASIC_CALLER_SHIFT | line_number_at(machine, machine->statement);
}

static bool listing_is_refused(const void *opened)
{
    return ((const listing *)opened)->load_error != BASIC_OK;
}

const driver basic_driver = {
    program_recognise, open_listing,      measure_listing,        run_listing,
    close_listing,     .rings_out = true, .place = listing_place, .is_refused = listing_is_refused};
