# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Shows results as lines for a terminal, as Markdown and as a chart."""

import math
from html import escape
from typing import Iterator, Sequence

from harness import Check, Result, Row

# The code paths and their labels, the fastest first.
PATHS = {"auto": "", "avx512": "AVX-512", "avx2": "AVX2",
         "portable": "portable"}

COLUMNS = ["Work", "Fastest peer", "Best path", "AVX2", "Portable"]

# The rows that docs/performance.md shows, in its order.
SUMMARY_ROWS = [
    "Streebog, one message of 32 KB",
    "34.11-94, one message of 32 KB",
    "Magma CTR",
    "28147-89 CFB encryption",
    "Kuznyechik CTR",
    "Kuznyechik OMAC",
    "PBKDF2 with Streebog, 200 iterations",
    "Sign, 34.10-2012, cryptopro-a",
    "Verify, 34.10-2012, cryptopro-a",
    "In the kernel: `xts(kuznyechik)`, 4 KB",
    "In the kernel: allocate, set key, verify, cryptopro-a",
    "`ima sign -r -j 1`, 2,000 files of 32 KB",
    "`cert verify --crl` with 42,382 entries",
]


def _paths(row: Row) -> list[str]:
    return [path for path in PATHS if path in row.ours]


def _figure(value: float) -> str:
    """Three significant digits, or more before the point."""
    places = max(0, 2 - math.floor(math.log10(value)))
    return f"{value:,.{places}f}"


def _speed(row: Row, seconds: float) -> str:
    if row.size:
        return _figure(row.size / seconds / 1e6) + " MB/s"
    if seconds < 1e-3:
        return _figure(seconds * 1e6) + " µs"
    return _figure(seconds * 1e3) + " ms"


def _verdict(ok: bool) -> str:
    return "met" if ok else "SHORT"


def _target(row: Row, path: str) -> str:
    if path not in row.targets:
        return ""
    return f"{row.targets[path]:g}x {_verdict(row.met(path))}"


def lines(result: Result) -> Iterator[str]:
    if isinstance(result, Check):
        yield f"{result.what}: {result.finding}  {_verdict(result.ok)}"
        return
    yield result.work
    for name, seconds in sorted(result.peers.items(), key=lambda p: p[1]):
        yield f"    {name:<24}{_speed(result, seconds):>12}"
    for path in _paths(result):
        name, speed = f"kgost {PATHS[path]}", _speed(result, result.ours[path])
        yield (f"    {name:<24}{speed:>12}{result.ratio(path):8.2f}x  "
               + _target(result, path)).rstrip()


def _cell(row: Row, path: str, with_target: bool) -> str:
    if path not in row.ours:
        return ""
    target = _target(row, path) if with_target else ""
    return (f"**{_figure(row.ratio(path))}x**, {_speed(row, row.ours[path])}"
            + (f" ({target})" if target else ""))


def _cells(row: Row, with_targets: bool) -> list[str]:
    """The row's cells under COLUMNS."""
    return [row.work,
            f"{row.fastest_peer()}, {_speed(row, min(row.peers.values()))}",
            *(_cell(row, path, with_targets)
              for path in (_paths(row)[0], "avx2", "portable"))]


def _table(head: Sequence[str], body: Sequence[Sequence[str]]) -> str:
    if not body:
        return ""
    return "\n" + "".join("| " + " | ".join(cells) + " |\n"
                          for cells in [head, ["---"] * len(head), *body])


def markdown(results: Sequence[Result]) -> str:
    """Every result, with its target."""
    rows = [[*_cells(r, with_targets=True), r.bound]
            for r in results if isinstance(r, Row)]
    checks = [[c.what, c.finding, _verdict(c.ok)]
              for c in results if isinstance(c, Check)]
    return (_table([*COLUMNS, "What bounds the best path"], rows)
            + _table(["Check", "Finding", "Target"], checks))


def summary(results: Sequence[Result]) -> str:
    """Those of SUMMARY_ROWS that were measured, without their targets."""
    rows = {r.work: r for r in results if isinstance(r, Row)}
    return _table(COLUMNS, [_cells(rows[work], with_targets=False)
                            for work in SUMMARY_ROWS if work in rows])


def chart(results: Sequence[Result]) -> str:
    """Each ratio as a bar from 1x, on a logarithmic scale."""
    rows = [r for r in results if isinstance(r, Row)]
    colours = {"auto": "#0b5394", "avx512": "#0b5394", "avx2": "#e69138",
               "portable": "#8c8c8c"}
    doublings = [math.log2(r.ratio(path)) for r in rows for path in r.ours]
    least = math.floor(min(doublings + [0]))
    most = math.ceil(max(doublings + [1]))
    left, span, top, pitch = 440, 460, 64, 11

    def x(ratio: float) -> float:
        return round(left + span * (math.log2(ratio) - least) / (most - least))

    def text(at: float, y: float, words: str, more: str = "") -> str:
        return f'<text x="{at}" y="{y}" {more}>{escape(words)}</text>'

    bars = []
    y = top
    for row in rows:
        bars.append(text(left - 10, y + pitch * len(row.ours) / 2 + 4,
                         row.work.replace("`", ""), 'text-anchor="end"'))
        for path in _paths(row):
            start, end = sorted((x(1), x(row.ratio(path))))
            bars.append(f'<rect x="{start}" y="{y}" width="{end - start + 1}" '
                        f'height="{pitch - 2}" fill="{colours[path]}"/>')
            bars.append(text(end + 5, y + 8, _figure(row.ratio(path)),
                             'font-size="10"'))
            y += pitch
        y += 8

    frame = [text(10, 22, "Times the speed of the fastest peer",
                  'font-size="15" font-weight="bold"')]
    for n, path in enumerate(["avx512", "avx2", "portable"]):
        frame.append(text(left + 90 * n, 22, f"■ {PATHS[path]}",
                          f'fill="{colours[path]}"'))
    for ratio in (2.0 ** n for n in range(least, most + 1)):
        frame.append(f'<path d="M{x(ratio)} {top - 8}V{y}" stroke="#ddd"/>')
        frame.append(text(x(ratio), top - 14, f"{ratio:g}x",
                          'text-anchor="middle"'))
    return "\n".join([
        '<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" '
        f'font-size="12" width="{left + span + 50}" height="{y + 10}">',
        '<rect width="100%" height="100%" fill="white"/>',
        *frame, *bars, "</svg>\n"])
