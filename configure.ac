AC_PREREQ([2.69])
AC_INIT([moonsound], [0.1.0])
AC_CONFIG_SRCDIR([msxbus/msx_plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_ARG_ENABLE([programs],
  [AS_HELP_STRING([--disable-programs],
    [build only the libraries and the plugins, which need nothing but a C compiler])],
  [], [enable_programs=yes])
AM_CONDITIONAL([PROGRAMS_TOO], [test "$enable_programs" = yes])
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
AS_IF([test "$enable_programs" = yes], [PKG_PROG_PKG_CONFIG])
PKG_INSTALLDIR

# MS_NEED(VARIABLE, pkg-config module, Debian package)
AC_DEFUN([MS_NEED], [PKG_CHECK_MODULES([$1], [$2], [], [missing="$missing $3"])])
missing= have_check=no have_fluidsynth=no
AS_IF([test "$enable_programs" = yes], [
  AC_LANG_PUSH([C++])
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <new>]], [[delete new int;]])], [],
    [AC_MSG_WARN([there is no working C++ compiler])
     missing=" g++"])
  AC_LANG_POP([C++])
  AS_IF([test -z "$PKG_CONFIG"],
    [AC_MSG_WARN([there is no pkg-config, without which no library is found])
     missing="$missing pkgconf"])
  MS_NEED([ZLIB], [zlib], [zlib1g-dev])
  MS_NEED([TINYXML2], [tinyxml2], [libtinyxml2-dev])
  MS_NEED([MD], [libmd], [libmd-dev])
  MS_NEED([SNDFILE], [sndfile], [libsndfile1-dev])
  MS_NEED([SOXR], [soxr], [libsoxr-dev])
  MS_NEED([SDL2], [sdl2], [libsdl2-dev])
  MS_NEED([EDIT], [libedit], [libedit-dev])
  MS_NEED([TCL], [tcl8.6], [tcl8.6-dev])

  PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [:])
  PKG_CHECK_MODULES([FLUIDSYNTH], [fluidsynth >= 2], [have_fluidsynth=yes], [:])
  AC_PATH_PROG([PASMO], [pasmo])
  AC_PATH_PROG([OPENMSX], [openmsx], [], [$PATH:/usr/games])
])
AS_IF([test -n "$missing"],
  [AC_MSG_ERROR([dependencies are missing. On Debian, run ./bootstrap or install:$missing
With --disable-programs, the libraries and the plugins build without them.])])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
AM_CONDITIONAL([HAVE_FLUIDSYNTH], [test "$have_fluidsynth" = yes])
AM_CONDITIONAL([HAVE_PASMO], [test -n "$PASMO"])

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
  [test ! -f "$SOUNDFONT"], [no_free_rom="$SOUNDFONT is missing (fluid-soundfont-gm)"],
  [test "$cross_compiling" = yes], [no_free_rom="this is a cross build"])
AM_CONDITIONAL([HAVE_FREE_ROM], [test -z "$no_free_rom"])

AS_IF([test "$enable_programs" = yes], [
  AS_IF([test -n "$no_free_rom" && test "x$with_soundfont" != xno],
    [AC_MSG_WARN([the free ROM will not be made: $no_free_rom])])
  AS_IF([test "$have_check" = no], [AC_MSG_WARN([most tests will not be built: Check is missing (check)])])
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
