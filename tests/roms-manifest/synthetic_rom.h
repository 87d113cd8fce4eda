/* An image that plays the part of the known ROM, and the manifest that names it. */
#ifndef TESTS_SYNTHETIC_ROM_H
#define TESTS_SYNTHETIC_ROM_H

#define SYNTHETIC_MANIFEST SOURCE_DIR "/tests/roms-manifest/manifest-v1.xml"

/* A line of sh that writes it as `image`, and another of its size as `other`. */
#define MAKE_IMAGES "seq 400000 | head -c 2097152 > image && tr 1 2 < image > other"

#endif
