/* Where ROMs are kept. */
#ifndef ROMS_PLACES_H
#define ROMS_PLACES_H

#include <limits.h>
#include <stdbool.h>

/* Returning true ends the visit, which then returns true. */
typedef bool (*place_visitor)(void *context, const char *place);

/* The usual places in the order of the search, whether or not they exist. `installed` is the
 * product's own data folder, or NULL. */
bool rom_places_visit(const char *installed, place_visitor visit, void *context);

/* The entries of a list like PATH, which may be NULL. Empty ones are left out. */
bool path_list_visit(const char *list, place_visitor visit, void *context);

/* Where a ROM of this name is kept among the user's data. False if the user has no home. */
bool rom_user_file(char path[PATH_MAX], const char *name);

#endif
