#!/bin/sh
# The one-file plugins: what they export, and that they sound right with each set of this CPU.
set -eu

for name in moonsound opn2c opnb; do
    exported=$(nm -g --defined-only embed/*render-$name.o | awk '$3 !~ /^_/ { print $3 }')
    [ "$exported" = ${name}_plugin_entry ] || { echo "$name.c exports: $exported" && exit 1; }
done

sets=$(echo 'wait 1ms' | ./moonsound render - --kernels none -o - 2>&1 | sed -n 's/.*from: best //p')
case $sets in portable*) ;; *) echo "no list of kernels: $sets" && exit 1 ;; esac
"${srcdir:-.}/tests/embed/check-vectors" "$PWD/moonsound" "$sets" "$PWD/tests/embed/render"
