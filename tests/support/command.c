#include "tests/support/command.h"

#include <check.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static char *folder, *out, *err;

static void put_first_in_path(const char *base, const char *rest)
{
    char *path = NULL;
    ck_assert_int_gt(asprintf(&path, "%s%s:%s", base, rest, getenv("PATH")), 0);
    setenv("PATH", path, 1);
    free(path);
}

void command_setup(void)
{
    const char *temporary = getenv("TMPDIR");
    ck_assert_int_gt(asprintf(&folder, "%s/moonsound-XXXXXX", temporary ? temporary : "/tmp"), 0);
    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_int_eq(chdir(folder), 0);

    const char *wrapped = getenv("COMMAND_FOLDER"); /* check-valgrind sets it */
    put_first_in_path(wrapped ? wrapped : BUILD_DIR, "");
    setenv("HOME", folder, 1);
    unsetenv("XDG_DATA_HOME");
    setenv("XDG_DATA_DIRS", folder, 1);
    unsetenv("MOONSOUND_ROM_PATH");
    unsetenv("MOONSOUND_PLUGIN_PATH");
}

void command_avoid_valgrind(void)
{
    put_first_in_path(BUILD_DIR, "");
}

void command_drop_free_rom(void)
{
    command_expect("mkdir bare && cd '" BUILD_DIR
                   "' && cp -R --parents moonsound msxbus/libmsxbus.la "
                   "plugin/.libs/*.so modules/.libs/*.so data \"$HOME/bare\" && "
                   "rm -f \"$HOME/bare/data/moonsound-free.rom\"",
                   0, "", "");
    put_first_in_path(folder, "/bare");
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *walk)
{
    return remove(path);
}

void command_teardown(void)
{
    ck_assert_int_eq(chdir("/"), 0);
    ck_assert_int_eq(nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS), 0);
    free(folder);
    free(out);
    free(err);
    folder = out = err = NULL;
}

/* Replaces `*text` with the file's content, and closes the file. */
static size_t take_capture(FILE *file, char **text)
{
    ck_assert_int_eq(fseek(file, 0, SEEK_END), 0);
    size_t size = (size_t)ftell(file);
    rewind(file);
    free(*text);
    *text = calloc(size + 1, 1);
    ck_assert_uint_eq(fread(*text, 1, size, file), size);
    fclose(file);
    return size;
}

static int run_shell(const char *line, FILE *out_file, FILE *err_file)
{
    pid_t child = fork();
    if (child == 0) {
        if (freopen("/dev/null", "r", stdin) && dup2(fileno(out_file), STDOUT_FILENO) >= 0 &&
            dup2(fileno(err_file), STDERR_FILENO) >= 0)
            execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    ck_assert_int_gt(child, 0);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

command_result command_run(const char *format, ...)
{
    char *line = NULL;
    va_list arguments;
    va_start(arguments, format);
    ck_assert_int_gt(vasprintf(&line, format, arguments), 0);
    va_end(arguments);

    FILE *out_file = tmpfile(), *err_file = tmpfile();
    ck_assert(out_file && err_file);
    int status = run_shell(line, out_file, err_file);
    free(line);
    size_t out_size = take_capture(out_file, &out);
    take_capture(err_file, &err);
    return (command_result){status, out, out_size, err};
}

void command_expect(const char *line, int status, const char *want_out, const char *want_err)
{
    command_result result = command_run("%s", line);
    ck_assert_str_eq(result.err, want_err);
    ck_assert_str_eq(result.out, want_out);
    ck_assert_msg(result.status == status, "%s: status %d, not %d", line, result.status, status);
}

void command_write_file(const char *name, const char *text)
{
    FILE *file = fopen(name, "wb");
    ck_assert_ptr_nonnull(file);
    fputs(text, file);
    ck_assert_int_eq(fclose(file), 0);
}
