#!/usr/bin/env python3
"""Print a folder's tables.c. Usage: tools/make-tables.py dsp|opl4|opn | clang-format > FOLDER/tables.c"""
import math
import sys
from typing import Iterable, Iterator, NamedTuple, Sequence

MORE_STEPS = 16
POWER_CURVATURE = 44
LOG_SINE = [round(-256 * math.log2(math.sin((i + 0.5) * math.pi / 512))) for i in range(256)]
POWER = [2 * round(1024 * 2 ** ((255 - i) / 256)) for i in range(256)]


class Converter(NamedTuple):
    name: str
    input_hz: float
    frames_in: int
    frames_out: int
    taps: int
    bits: int
    cutoff_hz: float
    kaiser_beta: float


# Each passes up to 18 kHz. A cutoff is halfway from there to what must be stopped: 26.1 kHz, which
# aliases to 18; for the OPN's first stage 22.5 kHz, its output's limit.
CONVERTERS = {
    "opl4": [Converter("opl4_converter", 33868800 / 684, 64, 57, 32, 14, 22050, 8.0)],
    "opn": [
        Converter("opn_ssg_converter", 8e6 / 32, 72, 16, 128, 15, 23500, 8.0),
        Converter("opn_first_converter", 8e6 / 144, 100, 81, 64, 14, 20250, 8.0),
        Converter("opn_second_converter", 45000, 50, 49, 32, 14, 22050, 8.0),
    ],
}


def bessel_i0(x: float) -> float:
    return sum(((x / 2) ** k / math.factorial(k)) ** 2 for k in range(40))


def impulse(design: Converter, time: float) -> float:
    """A Kaiser-windowed sinc, `time` input frames from its centre."""
    angle = 2 * math.pi * design.cutoff_hz / design.input_hz * time
    window = bessel_i0(design.kaiser_beta * math.sqrt(1 - (2 * time / design.taps) ** 2))
    return window * (math.sin(angle) / angle if angle else 1)


def converter_row(design: Converter, fraction: float) -> list[int]:
    """Rounded so that the sum is exact: a constant input then gives a constant output."""
    ideal = [impulse(design, design.taps / 2 - 1 - tap + fraction) for tap in range(design.taps)]
    ideal = [value * (1 << design.bits) / sum(ideal) for value in ideal]
    row = [math.floor(value) for value in ideal]
    by_remainder = sorted(range(design.taps), key=lambda tap: row[tap] - ideal[tap])
    for tap in by_remainder[: (1 << design.bits) - sum(row)]:
        row[tap] += 1
    return row


def parabola(values: list[int], curvatures: Iterable[int]) -> tuple[int, int, int]:
    """Start, slope and curvature of a piece that gives these 16 values exactly."""
    for curvature in curvatures:
        guess = round((values[0] - values[15]) * 32 * 16 / 15 + curvature * 15 / 16)
        for slope in range(max(0, guess - 64), guess + 65):
            starts = [
                32 * value + (slope * i >> 4) - (curvature * i * i >> 8)
                for i, value in enumerate(values)
            ]
            if max(starts) - min(starts) < 32:
                return max(starts), slope, curvature
    raise ValueError("no parabola fits")


def byte_planes(words: Sequence[int]) -> str:
    return braces((braces(word & 255 for word in words), braces(word >> 8 for word in words)))


def pieces(log_sine: list[int], power: list[int]) -> Iterator[str]:
    sine_pieces = [parabola(log_sine[i : i + 16], range(1000)) for i in range(32, 256, 16)]
    power_pieces = [
        parabola([value // 2 for value in power[i : i + 16]], [POWER_CURVATURE])
        for i in range(0, 256, 16)
    ]
    yield braces(byte_planes(log_sine[i : i + 16]) for i in (0, 16))
    yield from map(byte_planes, zip(*[(0, 0, 0)] * 2, *sine_pieces))
    yield from map(byte_planes, list(zip(*power_pieces))[:2])


def braces(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def print_table(declaration: str, items: Iterable[object]) -> None:
    print(f"\n_Alignas(64) {declaration} = {braces(items)};")


def print_converter(design: Converter) -> None:
    name, _, frames_in, frames_out, taps, bits, *_ = design
    common = math.gcd(frames_in, frames_out)
    rows = frames_out // common
    all_taps = [tap for row in range(rows) for tap in converter_row(design, row / rows)]
    print_table(f"static const int16_t {name}_rows[{rows} * {taps}]", all_taps)
    steps = (divmod(frames_in // common * n, rows) for n in range(frames_out + MORE_STEPS))
    print_table(f"static const converter_step {name}_steps[]", map(braces, steps))
    members = braces((frames_in, frames_out, taps, bits, f"{name}_rows", f"{name}_steps"))
    print(f"\nconst dsp_converter {name} = {members};")


def main() -> None:
    folder = sys.argv[1] if len(sys.argv) == 2 else ""
    if folder not in ("dsp", *CONVERTERS):
        sys.exit(__doc__)
    print(f'/* Written by tools/make-tables.py. */\n#include "{folder}/tables.h"')
    if folder == "dsp":
        print_table("const uint16_t dsp_log_sine[256]", LOG_SINE)
        print_table("const uint16_t dsp_power[256]", POWER)
    if folder == "opl4":
        print_table("const table_pieces opl4_pieces", pieces(LOG_SINE, POWER))
    for design in CONVERTERS.get(folder, []):
        print_converter(design)


if __name__ == "__main__":
    main()
