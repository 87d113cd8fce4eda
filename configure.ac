AC_PREREQ([2.69])
AC_INIT([moonsound], [0.1.0])
AC_CONFIG_SRCDIR([msxbus/msx_plugin.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([disable-static dlopen])
PKG_PROG_PKG_CONFIG

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [fail on any compiler warning in the source, as CI does])])
WARNINGS="-Wall -Wextra -Wconversion -Wshadow"
AS_IF([test "x$enable_werror" = xyes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

# MS_NEED(VARIABLE, pkg-config module, Debian package)
AC_DEFUN([MS_NEED], [PKG_CHECK_MODULES([$1], [$2], [], [missing="$missing $3"])])
missing=
MS_NEED([ZLIB], [zlib], [zlib1g-dev])
MS_NEED([TINYXML2], [tinyxml2], [libtinyxml2-dev])
MS_NEED([MD], [libmd], [libmd-dev])
MS_NEED([SNDFILE], [sndfile], [libsndfile1-dev])
MS_NEED([SOXR], [soxr], [libsoxr-dev])
MS_NEED([SDL2], [sdl2], [libsdl2-dev])
MS_NEED([EDIT], [libedit], [libedit-dev])
MS_NEED([TCL], [tcl8.6], [tcl8.6-dev])
AS_IF([test -n "$missing"],
  [AC_MSG_ERROR([libraries are missing. On Debian, run ./bootstrap or install:$missing])])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
AC_PATH_PROG([PASMO], [pasmo])
AM_CONDITIONAL([HAVE_PASMO], [test -n "$PASMO"])

PKG_CHECK_MODULES([FLUIDSYNTH], [fluidsynth >= 2], [have_fluidsynth=yes], [have_fluidsynth=no])
AM_CONDITIONAL([HAVE_FLUIDSYNTH], [test "$have_fluidsynth" = yes])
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
AS_IF([test -n "$no_free_rom"], [AC_MSG_NOTICE([the free ROM will not be made: $no_free_rom])])

saved_LIBS=$LIBS
LIBS=
AC_SEARCH_LIBS([dlopen], [dl])
AC_SUBST([DL_LIBS], [$LIBS])
LIBS=$saved_LIBS

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
