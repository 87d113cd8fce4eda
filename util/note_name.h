/* The names of notes, where middle C is C4. */
#ifndef UTIL_NOTE_NAME_H
#define UTIL_NOTE_NAME_H

#include <stdio.h>

typedef struct note_name {
    char text[16];
} note_name;

/* The nearest semitone to a MIDI note, which may lie outside MIDI's range. */
static inline note_name name_note(double note)
{
    enum { OCTAVE = 12, OCTAVES_BELOW = 100 }; /* so that the division rounds down */
    static const char *const names[OCTAVE] = {"C",  "C#", "D",  "D#", "E",  "F",
                                              "F#", "G",  "G#", "A",  "A#", "B"};
    int key = (int)(note + OCTAVES_BELOW * OCTAVE + 0.5);
    note_name name;
    snprintf(name.text, sizeof name.text, "%s%d", names[key % OCTAVE],
             key / OCTAVE - OCTAVES_BELOW - 1);
    return name;
}

#endif
