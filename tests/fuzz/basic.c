/* MSX-BASIC programs, as text and tokenised. Each is run, saved and listed. Text is also typed. */
#include "drivers/basic/basic.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/basic/text/program_file.h"
#include "tests/fuzz/host.h"

enum { POLLS = 100, TOKENISED_MARK = 0xFF };

/* The caller clears the program in any case. */
static bool load(const char *path, basic_program *program)
{
    driver_fault fault = {0};
    basic_error error;
    input *source = input_open(path, &fault.cause);
    bool loaded = source && program_read(source, program, &error, &fault);
    input_close(source);
    return loaded;
}

static void save(const char *path, const basic_program *program, bool as_text)
{
    remove(path);
    FILE *file = fopen(path, "wb");
    REQUIRE(file && program_write(program, as_text, file) && fclose(file) == 0);
}

static void require_same(const basic_program *one, const basic_program *other)
{
    REQUIRE(one->count == other->count && one->size == other->size);
    for (size_t i = 0; i < one->count; i++)
        REQUIRE(one->lines[i].number == other->lines[i].number &&
                one->lines[i].size == other->lines[i].size &&
                memcmp(one->lines[i].tokens, other->lines[i].tokens, one->lines[i].size) == 0);
}

static bool run_and_save(const uint8_t *bytes, size_t size)
{
    basic_program program = {0}, again = {0};
    bool ran = host_run(&basic_driver, POLLS, bytes, size);
    if (ran && load(HOST_PROGRAM_FILE, &program)) {
        save("saved", &program, true);
        save("saved", &program, false);
        REQUIRE(load("saved", &again));
        require_same(&program, &again);
    }
    program_clear(&program);
    program_clear(&again);
    return ran;
}

/* A name that starts with an "a" has a program. */
static bool load_by_name(void *context, const char *name, basic_program *program, msx_error *error)
{
    static const uint8_t stop[] = {TOKEN_STOP};
    *error = (msx_error){"there is no such file"};
    return *name == 'a' && program_set_line(program, 2, stop, sizeof stop) == BASIC_OK;
}

static bool save_by_name(void *context, const char *name, const basic_program *program,
                         bool as_text, msx_error *error)
{
    save("saved", program, as_text);
    return true;
}

static void type_at_prompt(const char *text, size_t size)
{
    static const basic_files files = {NULL, load_by_name, save_by_name};
    msxbus *bus = msxbus_create(3579545, NULL);
    basic *machine = basic_create(host_start(POLLS), &files, bus);
    REQUIRE(bus && machine);
    for (size_t start = 0, end = 0; end < size; start = ++end) {
        while (end < size && text[end] != '\n')
            end++;
        basic_enter(machine, text + start, end - start);
    }
    basic_destroy(machine);
    msxbus_destroy(bus);
}

static bool is_tokenised(const uint8_t *bytes, size_t size)
{
    return size && bytes[0] == TOKENISED_MARK;
}

static bool run_text(const uint8_t *bytes, size_t size)
{
    type_at_prompt((const char *)bytes, size);
    return run_and_save(bytes, size);
}

static bool run_tokenised(const uint8_t *bytes, size_t size)
{
    return is_tokenised(bytes, size) && run_and_save(bytes, size);
}

static void take_if_text(seed_taker take, const uint8_t *bytes, size_t size)
{
    if (!is_tokenised(bytes, size))
        take(bytes, size);
}

static void take_tokenised(seed_taker take, const uint8_t *bytes, size_t size)
{
    basic_program program = {0};
    fuzz_write_file("seed.bas", bytes, size);
    if (load("seed.bas", &program)) {
        save("seed.bas", &program, false);
        fuzz_take_file("seed.bas", fuzz_take_whole, take);
    }
    program_clear(&program);
}

/* Short programs with the words that the listings lack, and a blank line after each. */
static void take_statements(seed_filter filter, seed_taker take, const uint8_t *bytes, size_t size)
{
    for (const uint8_t *end = bytes + size, *next; bytes < end; bytes = next) {
        next = memmem(bytes, (size_t)(end - bytes), "\n\n", 2);
        next = next ? next + 2 : end;
        filter(take, bytes, (size_t)(next - bytes));
    }
}

static void take_text_statements(seed_taker take, const uint8_t *bytes, size_t size)
{
    take_statements(take_if_text, take, bytes, size);
}

static void take_tokenised_statements(seed_taker take, const uint8_t *bytes, size_t size)
{
    take_statements(take_tokenised, take, bytes, size);
}

static void take_listings(seed_filter filter, seed_filter splitter, seed_taker take)
{
    REQUIRE(fuzz_take_files("tests/fuzz/statements.bas", splitter, take));
    REQUIRE(fuzz_take_files("examples/basic/*.bas", filter, take));
    REQUIRE(fuzz_take_files("tests/vectors/basic/*.bas", filter, take));
}

static void make_text_seeds(seed_taker take)
{
    take_listings(take_if_text, take_text_statements, take);
}

static void make_tokenised_seeds(seed_taker take)
{
    take_listings(take_tokenised, take_tokenised_statements, take);
}

const fuzz_target fuzz_basic = {"basic", run_text, make_text_seeds};
const fuzz_target fuzz_tokenised = {"tokenised", run_tokenised, make_tokenised_seeds};
