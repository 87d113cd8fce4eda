/* The values of a flag that may be repeated, and may list several with commas. */
#ifndef HOSTS_PLAYER_WORD_LIST_H
#define HOSTS_PLAYER_WORD_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "util/error.h"

enum { WORD_LIST_SIZE = 256 };

typedef struct word_list {
    const char *words[WORD_LIST_SIZE];
    size_t count;
} word_list;

/* Cuts `text` up in place. False if the list is full. */
static inline bool word_list_add(word_list *list, char *text)
{
    while (text && list->count < WORD_LIST_SIZE)
        list->words[list->count++] = strsep(&text, ",");
    return !text;
}

static inline bool word_list_has(const word_list *list, const char *word)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->words[i], word) == 0)
            return true;
    return false;
}

/* Adds a word, unless the list has it or is full. */
static inline void word_list_include(word_list *list, const char *word)
{
    if (list->count < WORD_LIST_SIZE && !word_list_has(list, word))
        list->words[list->count++] = word;
}

/* Adds the words to the error. */
static inline void word_list_describe(const word_list *list, msx_error *error)
{
    for (size_t i = 0; i < list->count; i++)
        error_append(error, "%s%s", i ? ", " : "", list->words[i]);
}

#endif
