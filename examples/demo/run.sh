#!/bin/sh
# Usage: run.sh MOONSOUND ROM WAV
# Runs the demo cartridge in openMSX. With no display or no sound card, records it to WAV instead.
set -eu
moonsound=$1 rom=$2 wav=$3
set -- openmsx -machine C-BIOS_MSX2+ -cart "$rom"

has_display() {
    [ -n "${DISPLAY-}${WAYLAND_DISPLAY-}" ]
}

has_sound() {
    [ -n "${PULSE_SERVER-}" ] && return
    for device in /dev/snd/pcm*p "${XDG_RUNTIME_DIR-}/pulse/native" "${XDG_RUNTIME_DIR-}/pipewire-0"; do
        [ -e "$device" ] && return
    done
    return 1
}

if has_display && has_sound; then
    exec "$moonsound" "$@"
fi

echo "There is no display or no sound card, so the demo runs headless."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$wav.part"' EXIT
trap 'exit 130' INT TERM
# openMSX's complaints about the missing devices are shown only if the run fails.
if ! DEMO_WAV=$scratch/demo.wav SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy \
    "$moonsound" "$@" -script "$(dirname "$0")/record.tcl" >"$scratch/log" 2>&1; then
    cat "$scratch/log" >&2
    exit 1
fi
mv "$scratch/demo.wav" "$wav.part"
mv "$wav.part" "$wav"
echo "The tune is in $wav"
