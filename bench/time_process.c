/* Prints the shortest wall time of a command in seconds, and its peak memory in KiB. Its output is
 * thrown away. Usage: time-process RUNS COMMAND... */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench/stopwatch.h"

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: time-process RUNS COMMAND...\n", stderr);
        return 2;
    }
    posix_spawn_file_actions_t silenced;
    posix_spawn_file_actions_init(&silenced);
    posix_spawn_file_actions_addopen(&silenced, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    double best = 1e9;
    struct rusage usage = {0};
    for (long runs = strtol(argv[1], NULL, 10); runs > 0; runs--) {
        pid_t child;
        int status;
        double start = seconds_now();
        if (posix_spawnp(&child, argv[2], &silenced, NULL, argv + 2, environ) != 0 ||
            wait4(child, &status, 0, &usage) < 0 || status != 0) {
            fprintf(stderr, "time-process: %s failed\n", argv[2]);
            return 1;
        }
        double taken = seconds_now() - start;
        best = taken < best ? taken : best;
    }
    printf("%.5f %ld\n", best, usage.ru_maxrss);
    return 0;
}
