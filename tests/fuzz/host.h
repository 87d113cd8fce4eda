/* A host for programs that may do anything. It bounds their work, and opens no file they name. */
#ifndef TESTS_FUZZ_HOST_H
#define TESTS_FUZZ_HOST_H

#include "drivers/driver.h"
#include "tests/fuzz/fuzz.h"

#define HOST_PROGRAM_FILE "program"

/* Its keyboard types a few lines, and it lets a program proceed this many times. */
const driver_host *host_start(unsigned polls);

/* Saves the bytes as HOST_PROGRAM_FILE, and runs them if they are for this driver. Their size
 * decides whether they make sound, whether they are checked, and how often a log loops. */
bool host_run(const driver *wanted, unsigned polls, const uint8_t *bytes, size_t size);
/* The same, where any file that it asks for has the bytes `beside`, unless that is NULL. */
bool host_run_beside(const driver *wanted, unsigned polls, const uint8_t *bytes, size_t size,
                     const uint8_t *beside, size_t beside_size);

#endif
