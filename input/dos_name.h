/* File names from DOS and Windows, which do not say what their character set is. */
#ifndef INPUT_DOS_NAME_H
#define INPUT_DOS_NAME_H

/* The name in UTF-8, with slashes for backslashes. Unless it is UTF-8 already, Shift-JIS or CP437
 * is guessed. The locale plays no part. The caller frees it; NULL for lack of memory. */
char *dos_name_decode(const char *name);

/* The bytes of a name that was taken for CP437 and converted to UTF-8. The caller frees them; NULL
 * if it has other characters. */
char *dos_name_from_cp437(const char *utf8);

#endif
