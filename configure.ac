AC_PREREQ([2.69])
AC_INIT([moonsound], [0.2.0])
AC_CONFIG_SRCDIR([msxbus/msx_plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_ARG_ENABLE([programs],
  [AS_HELP_STRING([--disable-programs],
    [build only the libraries and the plugins, which need nothing but a C compiler])],
  [], [enable_programs=yes])
AC_ARG_ENABLE([partial],
  [AS_HELP_STRING([--enable-partial],
    [leave out each part whose library is missing, instead of stopping])],
  [], [enable_partial=no])
AC_ARG_WITH([tcl],
  [AS_HELP_STRING([--with-tcl=PKG-CONFIG-NAME],
    [the Tcl that openMSX is built on (default: tcl8.6, else tcl); --without-tcl makes no bridge])],
  [], [with_tcl=yes])
AS_IF([test "$enable_programs" != yes], [CXX=no])

AS_IF([${MAKE-make} --version 2>/dev/null | grep GNU >/dev/null], [],
  [AC_MSG_ERROR([GNU make is missing. Install it (make), or name it with MAKE=gmake])])
AC_PROG_CC
AC_PROG_CXX
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR

# Libtool would compile everything twice for static libraries. packaging/local.am makes them from
# the objects of the shared ones.
AS_IF([test "x$enable_shared" = xno],
  [AC_MSG_ERROR([--disable-shared cannot work: a plugin is a shared library])])
AM_CONDITIONAL([STATIC_TOO], [test "x$enable_static" != xno])
enable_static=no
AC_CHECK_PROG([FILECMD], [file], [file], [:]) dnl or a cross build warns that it has no prefix
LT_INIT([dlopen win32-dll])
AC_CHECK_TOOL([OBJCOPY], [objcopy])
AM_COND_IF([STATIC_TOO], [AS_IF([test -z "$OBJCOPY"],
  [AC_MSG_ERROR([objcopy is missing. Install it (binutils), or give --disable-static])])])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [fail on any compiler warning in the source, as CI does])])
WARNINGS="-Wall -Wextra -Wconversion -Wshadow"
AS_IF([test "x$enable_werror" = xyes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

# On Windows, GCC does not align the stack for the AVX registers that it spills there.
AS_CASE([$host], [x86_64-*-mingw*], [
  saved_CFLAGS=$CFLAGS
  CFLAGS="$CFLAGS -Wa,-muse-unaligned-vector-move"
  AC_COMPILE_IFELSE([AC_LANG_PROGRAM()], [], [CFLAGS=$saved_CFLAGS])
])

m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config's macros are missing: install pkgconf])])
# Without the second argument, newer versions of the macro stop before the rest is named.
AS_IF([test "$enable_programs" = yes], [PKG_PROG_PKG_CONFIG([], [:])])
PKG_INSTALLDIR

# MS_LACK(Debian package, name, what is left out without it)
AC_DEFUN([MS_LACK], [
  missing="$missing $1"
  AS_IF([test "$enable_partial" = yes], [AC_MSG_WARN([$3 will not be built: $2 is missing ($1)])])])

# MS_ESSENTIAL(Debian package, name)
AC_DEFUN([MS_ESSENTIAL], [
  COMMAND_LACKS="$COMMAND_LACKS $1"
  MS_LACK([$1], [$2], [the command])])

# MS_NEED(VARIABLE, pkg-config module, Debian package, what to do if it is missing)
# Without pkg-config, nothing tells whether a library is there.
AC_DEFUN([MS_NEED], [PKG_CHECK_MODULES([$1], [$2], [have_$1=yes],
  [AS_IF([test -n "$PKG_CONFIG"], [$4], [missing="$missing $3"])])])

# MS_CORE(VARIABLE, pkg-config module, Debian package, name)
AC_DEFUN([MS_CORE], [MS_NEED([$1], [$2], [$3], [MS_ESSENTIAL([$3], [$4])])])

# MS_PART(VARIABLE, pkg-config module, Debian package, name, what is left out without it)
AC_DEFUN([MS_PART], [MS_NEED([$1], [$2], [$3], [MS_LACK([$3], [$4], [$5])])])

missing= COMMAND_LACKS= have_check=no have_fluidsynth=no have_kissfft=no
have_SNDFILE=no have_SOXR=no have_SDL2=no have_EDIT=no have_ARCHIVE=no have_TCL=no
AS_IF([test "$enable_programs" = yes], [
  AC_LANG_PUSH([C++])
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <new>]], [[delete new int;]])], [],
    [AS_IF([test "$enable_partial" != yes], [AC_MSG_WARN([there is no working C++ compiler])])
     MS_ESSENTIAL([g++], [a working C++ compiler])])
  AC_LANG_POP([C++])
  AS_IF([test -z "$PKG_CONFIG"],
    [AC_MSG_WARN([there is no pkg-config, without which no library is found])
     MS_ESSENTIAL([pkgconf], [pkg-config])])
  MS_CORE([ZLIB], [zlib], [zlib1g-dev], [zlib])
  MS_CORE([TINYXML2], [tinyxml2], [libtinyxml2-dev], [TinyXML-2])
  MS_CORE([MD], [libmd], [libmd-dev], [libmd])
  MS_PART([SNDFILE], [sndfile], [libsndfile1-dev], [libsndfile], [WAV and FLAC output])
  MS_PART([SOXR], [soxr], [libsoxr-dev], [soxr], [rate conversion and the openMSX bridge])
  MS_PART([SDL2], [sdl2], [libsdl2-dev], [SDL 2], [live sound])
  MS_PART([EDIT], [libedit], [libedit-dev], [libedit], [the BASIC prompt's line editor])
  MS_PART([ARCHIVE], [libarchive], [libarchive-dev], [libarchive], [reading archives])

  AS_CASE([$with_tcl],
    [no], [],
    [yes|""], [
      PKG_CHECK_EXISTS([tcl8.6], [tcl_name=tcl8.6], [tcl_name=tcl])
      MS_PART([TCL], [$tcl_name], [tcl8.6-dev], [Tcl], [the openMSX bridge])],
    [PKG_CHECK_MODULES([TCL], [$with_tcl], [have_TCL=yes],
      [AC_MSG_ERROR([--with-tcl=$with_tcl: $TCL_PKG_ERRORS])])])

  PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [:])
  PKG_CHECK_MODULES([FLUIDSYNTH], [fluidsynth >= 2], [have_fluidsynth=yes], [:])
  PKG_CHECK_MODULES([KISSFFT], [kissfft-float], [have_kissfft=yes], [:])
  AC_PATH_PROG([PASMO], [pasmo])
  AC_PATH_PROG([OPENMSX], [openmsx], [], [$PATH:/usr/games])
])
AS_IF([test -n "$missing" && test "$enable_partial" != yes],
  [AC_MSG_ERROR([dependencies are missing. On Debian, run ./bootstrap or install:$missing
With --enable-partial, the rest builds without them.
With --disable-programs, the libraries and the plugins build without them.])])
AS_IF([test -n "$COMMAND_LACKS"],
  [AC_MSG_WARN([only the libraries and the plugins will be built])
   enable_programs=no])
AC_SUBST([COMMAND_LACKS])

# The bridge calls the Tcl inside openMSX through the stubs, and must not bring in a second one.
tcl_stubs=
for flag in $TCL_LIBS; do
  AS_CASE([$flag], [-ltcl|-ltcl[[0-9]]*], [], [tcl_stubs="$tcl_stubs $flag"])
done
TCL_LIBS=$tcl_stubs

AM_CONDITIONAL([PROGRAMS_TOO], [test "$enable_programs" = yes])
AM_CONDITIONAL([HAVE_SNDFILE], [test "$have_SNDFILE" = yes])
AM_CONDITIONAL([HAVE_SOXR], [test "$have_SOXR" = yes])
AM_CONDITIONAL([HAVE_SDL], [test "$have_SDL2" = yes])
AM_CONDITIONAL([HAVE_EDIT], [test "$have_EDIT" = yes])
AM_CONDITIONAL([HAVE_ARCHIVE], [test "$have_ARCHIVE" = yes])
AM_CONDITIONAL([HAVE_BRIDGE], [test "$have_TCL" = yes && test "$have_SOXR" = yes])
AM_CONDITIONAL([HAVE_ROM_BUILDER], [test "$have_fluidsynth$have_SOXR$have_kissfft" = yesyesyes])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
AM_CONDITIONAL([HAVE_PASMO], [test -n "$PASMO"])

# The Debian packages for whose want `make demo` and `make check` refuse to start.
DEMO_LACKS=
test "$have_TCL" = yes || DEMO_LACKS="$DEMO_LACKS tcl8.6-dev"
test "$have_SOXR" = yes || DEMO_LACKS="$DEMO_LACKS libsoxr-dev"
TESTS_LACK=$DEMO_LACKS
test -n "$PASMO" || DEMO_LACKS="$DEMO_LACKS pasmo"
test "$have_SNDFILE" = yes || TESTS_LACK="$TESTS_LACK libsndfile1-dev"
test "$have_SDL2" = yes || TESTS_LACK="$TESTS_LACK libsdl2-dev"
test "$have_ARCHIVE" = yes || TESTS_LACK="$TESTS_LACK libarchive-dev"
test "$have_EDIT" = yes || TESTS_LACK="$TESTS_LACK libedit-dev"
test "$have_check" = yes || TESTS_LACK="$TESTS_LACK check"
AC_SUBST([DEMO_LACKS])
AC_SUBST([TESTS_LACK])

AC_ARG_WITH([soundfont],
  [AS_HELP_STRING([--with-soundfont=FILE],
    [the General MIDI SoundFont that the free ROM is made from; --without-soundfont makes none])])
SOUNDFONT=/usr/share/sounds/sf2/FluidR3_GM.sf2
AS_CASE([$with_soundfont],
  [""|yes|no], [],
  [/*], [SOUNDFONT=$with_soundfont],
  [SOUNDFONT=`pwd`/$with_soundfont])
AC_SUBST([SOUNDFONT])
AS_IF([test "x${with_soundfont:-no}" != xno && test ! -f "$SOUNDFONT"],
  [AC_MSG_ERROR([$SOUNDFONT: there is no such SoundFont])])
no_free_rom=
AS_IF([test "x$with_soundfont" = xno], [no_free_rom="--without-soundfont was given"],
  [test "$have_fluidsynth" = no], [no_free_rom="FluidSynth is missing (libfluidsynth-dev)"],
  [test "$have_SOXR" = no], [no_free_rom="soxr is missing (libsoxr-dev)"],
  [test "$have_kissfft" = no], [no_free_rom="KISS FFT is missing (libkissfft-dev)"],
  [test ! -f "$SOUNDFONT"], [no_free_rom="$SOUNDFONT is missing (fluid-soundfont-gm)"],
  [test "$cross_compiling" = yes], [no_free_rom="this is a cross build"])
AM_CONDITIONAL([HAVE_FREE_ROM], [test -z "$no_free_rom"])

AS_IF([test "$enable_programs" = yes], [
  AS_IF([test -n "$no_free_rom" && test "x$with_soundfont" != xno],
    [AC_MSG_WARN([the free ROM will not be made: $no_free_rom])])
  AS_IF([test "$have_check" = no], [AC_MSG_WARN([the tests will not be built: Check is missing (check)])])
  AS_IF([test -z "$PASMO"], [AC_MSG_WARN([the demo will not be made: pasmo is missing (pasmo)])])
  AS_IF([test -z "$OPENMSX"], [AC_MSG_WARN([the demo and its tests need openMSX (openmsx, cbios)])])
])

saved_LIBS=$LIBS
LIBS=
AC_SEARCH_LIBS([dlopen], [dl])
AC_SUBST([DL_LIBS], [$LIBS])
LIBS=$saved_LIBS

AC_CONFIG_FILES([Makefile packaging/msxbus.pc packaging/opl4.pc packaging/opn.pc])
AC_OUTPUT
