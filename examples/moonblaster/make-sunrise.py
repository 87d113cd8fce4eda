#!/usr/bin/env python3
"""Writes the example song, a MoonBlaster wave song in user mode: make-sunrise.py > sunrise.mwm"""
import struct
import sys

TITLE = "Sunrise over the slots"
SPEED = 8  # ticks of 1/60 s in a row. A row is a sixteenth note, and a pattern is a bar.
LOOP = 2  # the bars before this one are heard once

# A patch of the ROM, and its attenuation.
PRESETS = {"flute": (83, 3), "echo": (83, 13), "vibes": (14, 5), "strings": (55, 9),
           "bass": (40, 0), "drums": (175, 0), "cymbals": (175, 4)}
# A preset and a pan, from -7 to 7.
TRACKS = [("flute", 0), ("echo", 4), ("vibes", -3), ("vibes", 3), ("strings", -4), ("strings", 0),
          ("strings", 4), ("bass", 0), ("drums", 0), ("drums", 0), ("cymbals", 2)]
MELODY, ECHO, ARPEGGIO, PAD, BASS, KICK, SNARE, HAT = 0, 1, 2, 4, 7, 8, 9, 10

# The bass note, and the three above it.
CHORDS = {"C": "C2 G3 C4 E4", "G": "G1 G3 B3 D4", "Am": "A1 A3 C4 E4", "F": "F1 A3 C4 F4",
          "Em": "E2 G3 B3 E4", "Dm": "D2 A3 D4 F4"}
# A chord, and the melody in eighth notes: "." holds a note, and "-" ends it.
BARS = [
    ("C",  ".  .  .  .  .  .  .  . "), ("G",  ".  .  .  .  .  .  .  . "),
    ("C",  "E5 .  .  G5 .  E5 D5 C5"), ("G",  "D5 .  .  B4 .  G4 B4 D5"),
    ("Am", "C5 .  .  E5 .  A5 G5 E5"), ("F",  "F5 .  E5 .  C5 .  .  - "),
    ("C",  "E5 .  .  G5 .  C6 B5 G5"), ("Em", "B5 .  .  G5 .  E5 G5 B5"),
    ("F",  "A5 .  G5 F5 .  E5 F5 A5"), ("G",  "G5 .  .  .  .  -  D5 E5"),
    ("Dm", "F5 .  A5 .  D6 .  C6 A5"), ("Am", "C6 .  .  A5 .  E5 .  - "),
    ("F",  "A5 .  C6 .  A5 G5 F5 A5"), ("C",  "G5 .  .  E5 .  C5 .  - "),
    ("Dm", "D5 .  F5 .  A5 .  G5 F5"), ("G",  "D5 .  G5 .  B4 .  D5 . "),
    ("C",  "C5 .  .  .  .  .  .  - "), ("G",  ".  .  .  .  .  .  .  . "),
]

ROWS, CELLS, OFF = 16, 25, 97
KICK_DRUM, SNARE_DRUM, CLOSED_HAT, OPEN_HAT = 37, 39, 43, 47  # General MIDI's keys, plus 1


def cell(name):
    """C4 is middle C, and cell 1 is C1."""
    if len(name) == 1:
        return {".": 0, "-": OFF}[name]
    return 1 + "C D EF G A B".index(name[0]) + 12 * (int(name[1]) - 1)


def arrange():
    """The rows of the whole song."""
    rows = [[0] * CELLS for _ in range(ROWS * len(BARS))]

    def put(track, row, value):
        if row < len(rows):
            rows[row][track] = value

    for number, (chord, melody) in enumerate(BARS):
        start = ROWS * number
        root, *notes = map(cell, CHORDS[chord].split())
        for eighth, name in enumerate(melody.split()):
            row = start + 2 * eighth
            put(MELODY, row, cell(name))
            put(ECHO, row + 3, cell(name))
            put(ARPEGGIO + eighth % 2, row, notes[(0, 1, 2, 1)[eighth % 4]] + 12)
            put(HAT, row, OPEN_HAT if eighth == 7 and number % 2 else CLOSED_HAT)
        for voice, note in enumerate(notes):
            put(PAD + voice, start, note)
        for row, interval in ((0, 0), (6, 0), (8, 7), (14, 12)):
            put(BASS, start + row, root + interval)
        for row in (0, 6, 8):
            put(KICK, start + row, KICK_DRUM)
        for row in (4, 12, 14, 15) if number % 8 == 1 else (4, 12) if number else ():
            put(SNARE, start + row, SNARE_DRUM)
    return rows


def pack(row):
    """The first cell, a mask of the others that are in use, and those."""
    if not any(row):
        return b"\xff"
    mask = sum(1 << 23 - i for i, value in enumerate(row[1:]) if value)
    return bytes(row[:1]) + mask.to_bytes(3, "big") + bytes(filter(None, row[1:]))


def header():
    def field(values, size, filler=b"\0"):
        return bytes(values).ljust(size, filler)

    return b"".join([
        bytes([len(BARS) - 1, LOOP]),
        field((pan & 15 for _, pan in TRACKS), 24),
        bytes([SPEED, 0]),
        bytes(24 + 3 * 16),  # no detunes or modulations
        field((list(PRESETS).index(preset) + 1 for preset, _ in TRACKS), 24, b"\1"),
        field((patch for patch, _ in PRESETS.values()), 48),
        field((attenuation for _, attenuation in PRESETS.values()), 48),
        field(TITLE.encode("ascii"), 50, b" "),
        field(b"NONE", 8, b" "),
    ])


def song():
    rows = arrange()
    head = header() + bytes(range(len(BARS)))
    addresses = block = b""
    for start in range(0, len(rows), ROWS):
        addresses += struct.pack("<H", len(head) + 2 * len(BARS) + len(block))
        block += b"".join(map(pack, rows[start:start + ROWS]))
    return b"MBMS\x10\x08" + head + addresses + struct.pack("<HB", len(block), 1) + block + bytes(3)


sys.stdout.buffer.write(song())
