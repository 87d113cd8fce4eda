/* A cartridge for testing hosts. Its ports are `base` (40h) and the next:
 *   base      a latch; unless it is 0, the IRQ is asserted from tick 100 * latch. Reset clears it.
 *   base + 1  a write plays the ROM "samples"; a read gives its first byte, or 0.
 * Frame n of stream s is {n, s}, one every ten cycles, and it drops all that the ABI allows.
 * FAKE_FAULT in the environment spoils its description. */
#ifndef TESTS_FAKE_PLUGIN_H
#define TESTS_FAKE_PLUGIN_H

#define FAKE_FOLDER BUILD_DIR "/tests/msxbus/.libs"
#define FAKE_PLUGIN FAKE_FOLDER "/fake.so"

enum { FAKE_CLOCK = 1000000, FAKE_FRAME_CYCLES = 10, FAKE_BACKLOG_MS = 10, FAKE_PORT = 0x40 };

#endif
