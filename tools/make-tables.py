#!/usr/bin/env python3
"""Print opl4/tables.c. Usage: tools/make-tables.py | clang-format > opl4/tables.c"""
import math
from typing import Iterable, Iterator, Sequence

PHASES, TAPS, BITS = 57, 32, 14
FM_RATE = 33868800 / 684
# Halfway between the pass band's edge, 18 kHz, and 26.1 kHz, which aliases to it.
CUTOFF_HZ = 22050
KAISER_BETA = 8.0
POWER_CURVATURE = 44


def bessel_i0(x: float) -> float:
    return sum(((x / 2) ** k / math.factorial(k)) ** 2 for k in range(40))


def impulse(time: float) -> float:
    """A Kaiser-windowed sinc, `time` input frames from its centre."""
    angle = 2 * math.pi * CUTOFF_HZ / FM_RATE * time
    window = bessel_i0(KAISER_BETA * math.sqrt(1 - (2 * time / TAPS) ** 2))
    return window * (math.sin(angle) / angle if angle else 1)


def converter_row(phase: int) -> list[int]:
    """Rounded so that the sum is exact: a constant input then gives a constant output."""
    ideal = [impulse(TAPS / 2 - 1 - tap + phase / PHASES) for tap in range(TAPS)]
    ideal = [value * (1 << BITS) / sum(ideal) for value in ideal]
    row = [math.floor(value) for value in ideal]
    by_remainder = sorted(range(TAPS), key=lambda tap: row[tap] - ideal[tap])
    for tap in by_remainder[: (1 << BITS) - sum(row)]:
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


def main() -> None:
    log_sine = [round(-256 * math.log2(math.sin((i + 0.5) * math.pi / 512))) for i in range(256)]
    power = [2 * round(1024 * 2 ** ((255 - i) / 256)) for i in range(256)]
    taps = (braces(converter_row(phase)) for phase in range(PHASES))
    steps = (braces(divmod(64 * n, PHASES)) for n in range(PHASES + 16))
    print('/* Written by tools/make-tables.py. */\n#include "opl4/tables.h"')
    for declaration, items in (
        ("uint16_t opl4_log_sine[256]", log_sine),
        ("uint16_t opl4_power[256]", power),
        ("table_pieces opl4_pieces", pieces(log_sine, power)),
        ("int16_t opl4_converter_taps[CONVERTER_OUT][CONVERTER_TAPS]", taps),
        ("converter_step opl4_converter_steps[CONVERTER_OUT + 16]", steps),
    ):
        print(f"\n_Alignas(64) const {declaration} = {braces(items)};")


if __name__ == "__main__":
    main()
