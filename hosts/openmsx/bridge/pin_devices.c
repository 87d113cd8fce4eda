#include "hosts/openmsx/bridge/pin_devices.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hosts/common/files/output_file.h"

#define NAME "moonsound-plugin"
#define SUFFIX ".xml"

/* openMSX's own MoonSound has 17000 for one voice at full scale, which is an eighth of the range of
 * a plugin's mix. */
enum { SOUND_VOLUME = 8 * 17000 };

/* None of these devices keeps a persistent file, and a ROM with only a size needs no file. A
 * mapper of less than 4096 KiB would read with its top bits set. */
static void describe(FILE *file, Tcl_Obj *ports)
{
    fputs("<?xml version='1.0'?>\n<!DOCTYPE msxconfig SYSTEM 'msxconfig2.dtd'>\n"
          "<msxconfig><info><name>MoonSound plugin</name></info><devices>\n"
          "<MemoryMapper id='" PIN_LATCH "'><size>4096</size>\n",
          file);
    Tcl_Obj *port = NULL;
    for (int i = 0; Tcl_ListObjIndex(NULL, ports, i, &port) == TCL_OK && port; i++)
        fprintf(file, "<io base='%s' num='1' type='I'/>\n", Tcl_GetString(port));
    fprintf(file,
            "</MemoryMapper>\n"
            "<MSX-AUDIO id='" PIN_IRQ "'><type>Toshiba</type><sampleram>%d</sampleram>\n"
            "<sound><volume>0</volume></sound></MSX-AUDIO>\n"
            "<MoonSound id='" PIN_SOUND "'><rom><size>2048</size></rom>\n"
            "<sampleram>256</sampleram><sound><volume>%d</volume></sound></MoonSound>\n"
            "</devices></msxconfig>\n",
            PIN_IRQ_RAM_KIB, SOUND_VOLUME);
}

static bool write_description(int descriptor, Tcl_Obj *ports)
{
    FILE *file = fdopen(descriptor, "w");
    if (!file) {
        close(descriptor);
        return false;
    }
    describe(file, ports);
    bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

static int fail(Tcl_Interp *interp, const char *what, const char *path)
{
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("cannot %s %s: %s", what, path, strerror(errno)));
    return TCL_ERROR;
}

/* At global level: from 21.0, the settings of a device that a proc inserts end with that proc. */
static int run_ext(Tcl_Interp *interp, Tcl_Obj *name)
{
    Tcl_Obj *command[] = {Tcl_NewStringObj("ext", -1), name};
    return Tcl_EvalObjEx(interp, Tcl_NewListObj(2, command), TCL_EVAL_GLOBAL);
}

/* `ext` takes only a name below an extensions folder, so the name climbs from there to the root. */
static int insert_file(Tcl_Interp *interp, const char *path)
{
    char folder[PATH_MAX], resolved[PATH_MAX];
    const char *system_data = getenv("OPENMSX_SYSTEM_DATA"); /* openMSX sets it */
    snprintf(folder, sizeof folder, "%s/extensions", system_data ? system_data : "");
    if (!realpath(folder, resolved))
        return fail(interp, "find openMSX's folder", folder);
    Tcl_Obj *name = Tcl_NewObj();
    for (const char *slash = resolved; (slash = strchr(slash, '/')); slash++)
        Tcl_AppendToObj(name, "../", -1);
    Tcl_AppendToObj(name, path + 1, (int)(strlen(path + 1) - strlen(SUFFIX)));
    return run_ext(interp, name);
}

static int insert_temporary_file(Tcl_Interp *interp, Tcl_Obj *ports)
{
    static const char pattern[] = "/plugin-cartridge-XXXXXX" SUFFIX;
    char path[PATH_MAX + sizeof pattern];
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder)
        folder = P_tmpdir;
    int descriptor = -1;
    if (realpath(folder, path)) {
        memcpy(path + strlen(path), pattern, sizeof pattern);
        descriptor = mkstemps(path, (int)strlen(SUFFIX));
    }
    if (descriptor < 0)
        return fail(interp, "make a temporary file in", folder);
    int status = write_description(descriptor, ports) ? insert_file(interp, path)
                                                      : fail(interp, "write", path);
    unlink(path);
    return status;
}

/* The menus show the name that `ext` was given, and only a file in the user's folder has a plain
 * one. If that folder is read-only, or another openMSX is using the name just now, any file does.
 */
int pin_devices_insert(Tcl_Interp *interp, Tcl_Obj *ports)
{
    char path[PATH_MAX];
    const char *user_data = Tcl_GetVar2(interp, "env", "OPENMSX_USER_DATA", TCL_GLOBAL_ONLY);
    new_folders folders = {0};
    msx_error ignored;
    int descriptor = -1;
    if (user_data &&
        snprintf(path, sizeof path, "%s/extensions/" NAME SUFFIX, user_data) < PATH_MAX &&
        folders_make(&folders, path, 0777, &ignored))
        descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    bool written = descriptor >= 0 && write_description(descriptor, ports);
    bool inserted = written && run_ext(interp, Tcl_NewStringObj(NAME, -1)) == TCL_OK;
    if (descriptor >= 0)
        unlink(path);
    folders_drop_empty(&folders);
    return inserted ? TCL_OK : insert_temporary_file(interp, ports);
}
