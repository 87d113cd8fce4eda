#!/bin/sh
# The generator keeps each file's meaning, whatever names repeat.
set -eu
source=$(cd "${srcdir:-.}" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
ln -s "$source/packaging" "$source/msxbus" "$source/LICENSE" .

cat >shared.h <<'END'
#ifndef SHARED_H
#define SHARED_H
#include "msxbus/msx_plugin.h"
typedef struct pair { int value, (*get)(void); } pair;
extern const int unsized[];
int first(void), second(void);
#endif
END
cat >narrow.h <<'END'
#ifndef NARROW_H
#define NARROW_H
enum { ONLY_IN_FIRST = 1000 };
#endif
END
cat >template.h <<'END'
#ifndef TEMPLATE_H
#define TEMPLATE_H
LOCAL int scaled(int by) { return by * SCALE; }
#endif
END
cat >first.c <<'END'
#include "narrow.h"
#include "shared.h"
#define SCALE 2
#define LOCAL static
#include "template.h"
enum { SIZE = 3 };
typedef struct own { char bytes[SIZE]; } own;
static const int value = 4;
static int get(void) { return value + (int)sizeof(own) + (int)sizeof "value"; }
const int unsized[] = {50, 60};
int first(void)
{
    pair both = {.value = value, .get = get};
    return scaled(both.get() + both.value) + ONLY_IN_FIRST + (int)(sizeof unsized / sizeof(int));
}
END
cat >second.c <<'END'
#include "shared.h"
#define SCALE 10
#define LOCAL static
#include "template.h"
enum { SIZE = 7 };
typedef struct own { char bytes[SIZE]; int value; } own;
static int value(void) { return unsized[1]; }
static int (*const get)(void) = value;
int second(void)
{
    own mine = {.value = 1};
    int ONLY_IN_FIRST = mine.value + (int)sizeof mine.bytes;
    return scaled(get() + ONLY_IN_FIRST);
}
const msx_plugin *msx_plugin_entry(void)
{
    static msx_plugin plugin;
    return first() == 1036 && second() == 680 ? &plugin : NULL;
}
END
echo 'const struct msx_plugin *toy_plugin_entry(void); int main(void) { return !toy_plugin_entry(); }' >main.c

generate() {
    awk -f packaging/embed/one-file.awk -v root=. -v name=toy -v version=1 -v output=toy.c "$@"
}
generate first.c second.c
cc -std=c99 -Wall -Wextra -Wshadow -pedantic -Werror -c toy.c
[ "$(nm -g --defined-only toy.o | awk '$3 !~ /^_/ { print $3 }')" = toy_plugin_entry ]
cc main.c toy.o -o toy
./toy

if generate missing.c 2>errors; then exit 1; fi
grep 'missing.c: cannot read it' errors
