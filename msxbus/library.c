#include "msxbus/library.h"

#include "util/error.h"

static void *refuse(const char *path, const char *reason, msx_error *error)
{
    error_set(error, "%s: cannot be loaded as a plugin: %s", path, reason);
    return NULL;
}

#ifdef _WIN32

#include <windows.h>

enum { LONGEST_PATH = 4096, LONGEST_REASON = 200 };

static void *refuse_with_code(const char *path, DWORD code, msx_error *error)
{
    /* The system's text for this one has a gap for the file's name. */
    if (code == ERROR_BAD_EXE_FORMAT)
        return refuse(path, "it is not a DLL for this processor", error);
    wchar_t wide[LONGEST_REASON] = L"";
    char reason[3 * LONGEST_REASON] = "";
    FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS |
                       FORMAT_MESSAGE_MAX_WIDTH_MASK,
                   NULL, code, 0, wide, LONGEST_REASON, NULL);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, reason, sizeof reason, NULL, NULL);
    refuse(path, reason, error);
    error_append(error, "(error %lu)", code);
    return NULL;
}

void *msxbus_library_open(const char *path, msx_error *error)
{
    wchar_t given[LONGEST_PATH], full[LONGEST_PATH];
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given, LONGEST_PATH))
        return refuse(path, "the path is too long, or is not UTF-8", error);
    DWORD length = GetFullPathNameW(given, LONGEST_PATH, full, NULL);
    if (length == 0 || length >= LONGEST_PATH)
        return refuse(path, "the path is empty or too long", error);

    /* Otherwise a damaged file brings up a dialog. */
    DWORD mode = 0;
    SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
    HMODULE library = LoadLibraryExW(full, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    DWORD code = GetLastError();
    SetThreadErrorMode(mode, NULL);
    return library ? library : refuse_with_code(path, code, error);
}

msx_plugin_entry_function msxbus_library_entry(void *library)
{
    /* Only by way of this type does GCC cast a function without a warning. */
    void (*entry)(void) = (void (*)(void))GetProcAddress(library, MSX_PLUGIN_ENTRY_NAME);
    return (msx_plugin_entry_function)entry;
}

void msxbus_library_close(void *library)
{
    FreeLibrary(library);
}

#else

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

void *msxbus_library_open(const char *path, msx_error *error)
{
    /* Without a slash, dlopen would search the system's libraries. */
    char file[PATH_MAX];
    if (snprintf(file, sizeof file, "%s%s", strchr(path, '/') ? "" : "./", path) >= PATH_MAX) {
        error_set(error, "the plugin's path is too long: %s", path);
        return NULL;
    }
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    return library ? library : refuse(path, dlerror(), error);
}

msx_plugin_entry_function msxbus_library_entry(void *library)
{
    return (msx_plugin_entry_function)dlsym(library, MSX_PLUGIN_ENTRY_NAME);
}

void msxbus_library_close(void *library)
{
    dlclose(library);
}

#endif
