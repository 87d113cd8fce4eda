# One non-recursive build. Each folder lists its own targets and tests in a local.am.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(top_srcdir)
AM_CFLAGS = -std=c11 $(WARNINGS)
AM_CXXFLAGS = -std=c++17 $(WARNINGS)
ARFLAGS = cr
MODULE_LINK = -module -avoid-version -shared -no-undefined

TEST_CPPFLAGS = $(AM_CPPFLAGS) -DSOURCE_DIR='"$(abs_top_srcdir)"' -DBUILD_DIR='"$(abs_top_builddir)"'
TEST_CFLAGS = -std=c11 -Wall $(CHECK_CFLAGS)
TEST_LIBS = tests/libsupport.la $(CHECK_LIBS)

# $(call require,WHAT CANNOT BE DONE,THE DEBIAN PACKAGES THAT CONFIGURE MISSED)
require = test -z '$(strip $2)' || { echo "$1: this build lacks $(strip $2) (Debian's names)." \
	"Install what is missing, then configure and build again." >&2; exit 2; }

plugindir = $(pkglibdir)/plugins
moduledir = $(pkglibdir)/modules

bin_PROGRAMS =
plugin_LTLIBRARIES =
module_LTLIBRARIES =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
check_PROGRAMS =
pkgdata_DATA =
TESTS =
CLEANFILES =
EXTRA_DIST = LICENSE docs bootstrap tools/install-packages tools/unpack-openmsx

include util/local.am
include dsp/local.am
include opl4/local.am
include opn/local.am
include msxbus/local.am
include plugin/local.am
include packaging/local.am
include packaging/embed/local.am

if PROGRAMS_TOO
include input/local.am
include roms-manifest/local.am
include roms-manifest/free/local.am
include drivers/local.am
include drivers/trace/local.am
include drivers/basic/local.am
include drivers/vgm/local.am
include drivers/moonblaster/local.am
include hosts/player/local.am
include hosts/common/local.am
include hosts/cli/local.am
include hosts/openmsx/local.am
include hosts/web/local.am
include packaging/programs.am
include examples/local.am
include bench/local.am
include tests/local.am
else
check-local dist-hook demo web:
	@$(call require,That needs the command,$(COMMAND_LACKS))
	@echo "That needs the whole tree: configure without --disable-programs." >&2; exit 2
endif
