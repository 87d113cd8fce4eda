# Runs clang-tidy on FILES, from a configured build folder: make -f ../.ci/lint.mk lint FILES=...
# Each file gets the flags of all targets together. That needs no compile database, and so it also
# covers a file that no target builds.
include Makefile

flags_named = $(foreach name,$(sort $(filter $1,$(.VARIABLES))),$($(name)))
lint_flags := $(DEFS) $(DEFAULT_INCLUDES) $(call flags_named,%_CPPFLAGS)
lint_flags.c := $(call flags_named,%_CFLAGS)
lint_flags.cpp := $(call flags_named,%_CXXFLAGS) $(AM_CXXFLAGS)

# How far the analyzer follows a function's paths. This is the budget of its shallow mode; its own
# default, 225000, takes some two minutes more on two cores, which CI does not have.
ANALYZER_NODES ?= 75000

# Starting clang-tidy takes as long as a small file, so each run gets a folder's files of one language.
batches := $(sort $(foreach file,$(FILES),tidy/$(dir $(file))all$(suffix $(file))))
batch_files = $(foreach file,$(filter %$(suffix $*),$(FILES)),\
	$(if $(filter $(dir $*),$(dir $(file))),$(top_srcdir)/$(file)))

lint: $(batches)

$(batches): tidy/%:
	@report=$$(clang-tidy --quiet $(batch_files) -- $(lint_flags) $(lint_flags$(suffix $*)) \
		-w -Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES) 2>&1) || \
		{ printf '%s\n' "$$report"; exit 1; }

.PHONY: lint $(batches)
