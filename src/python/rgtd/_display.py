"""Shows a result as text, or in a notebook. Users' names stay text."""

import math
import textwrap
from dataclasses import dataclass
from html import escape
from typing import Any

Row = dict[str, Any]

MOST_ROWS = 40
TEXT_WIDTH = 100

# The chart, in pixels.
LABEL_WIDTH = 320
PLOT_WIDTH = 340
MARGIN = 30
ROW_HEIGHT = 24
LONGEST_LABEL = 42


@dataclass(frozen=True)
class Bar:
    """A point with an interval around it, which may be NaN."""

    label: str
    estimate: float
    low: float
    high: float
    is_doubtful: bool


def as_text(rows: list[Row], remarks: list[str]) -> str:
    lines = _cells(rows)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    table = "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    paragraphs = [textwrap.fill(_printable(remark), TEXT_WIDTH) for remark in [*_left_out(rows), *remarks]]
    return "\n\n".join([table, *paragraphs])


def as_html(rows: list[Row], remarks: list[str], bars: list[Bar]) -> str:
    def line(cells: list[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    header, *body = _cells(rows)
    table = f"<table>{line(header, 'th')}{''.join(line(cells, 'td') for cells in body)}</table>"
    paragraphs = "".join(f"<p>{escape(remark)}</p>" for remark in [*_left_out(rows), *remarks])

    # These classes keep Jupyter from reading dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}{_chart(bars[:MOST_ROWS])}{paragraphs}</div>'


def _cells(rows: list[Row]) -> list[list[str]]:
    """The header and the first rows, without the columns that have no number at all."""
    titles = [title for title in (rows[0] if rows else []) if any(_cell(row[title]) for row in rows)]
    return [titles, *([_cell(row[title]) for title in titles] for row in rows[:MOST_ROWS])]


def _left_out(rows: list[Row]) -> list[str]:
    return [f"The result's table has all {len(rows):,} rows."] if len(rows) > MOST_ROWS else []


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.5g}"
    return _printable(str(value))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _chart(bars: list[Bar]) -> str:
    bars = [bar for bar in bars if math.isfinite(bar.estimate)]
    if not bars:
        return ""

    ends = [end for bar in bars for end in (bar.low, bar.estimate, bar.high) if math.isfinite(end)]
    least, most = min(ends), max(ends)

    def across(value: float) -> float:
        share = (value - least) / (most - least) if most > least else 0.5
        return LABEL_WIDTH + MARGIN + PLOT_WIDTH * share

    marks = []
    for place, bar in enumerate(bars):
        marks.append(_row(bar, ROW_HEIGHT * (place + 0.5), across(bar.low), across(bar.estimate), across(bar.high)))

    axis = ROW_HEIGHT * len(bars)
    marks.append(f'<path d="M{across(least):.1f} {axis}H{across(most):.1f}" stroke="gray"/>')
    for tick in sorted({least, (least + most) / 2, most}):
        marks.append(f'<path d="M{across(tick):.1f} {axis}v4" stroke="gray"/>')
        marks.append(f'<text x="{across(tick):.1f}" y="{axis + 17}" text-anchor="middle">{tick:.4g}</text>')

    width = LABEL_WIDTH + PLOT_WIDTH + 2 * MARGIN
    size = f'viewBox="0 0 {width} {axis + ROW_HEIGHT}" width="{width}" style="max-width:100%;display:block"'
    look = 'role="img" aria-label="The table as a chart" font-size="12" fill="currentColor"'
    return f"<svg {size} {look}>{''.join(marks)}</svg>"


def _row(bar: Bar, height: float, left: float, middle: float, right: float) -> str:
    """A doubtful bar is hollow and dashed."""
    color = "#d55e00" if bar.is_doubtful else "#2b8cc4"
    label = bar.label if len(bar.label) <= LONGEST_LABEL else bar.label[: LONGEST_LABEL - 1] + "…"
    marks = f'<text x="{LABEL_WIDTH}" y="{height + 4}" text-anchor="end">{escape(_printable(label))}</text>'
    if math.isfinite(left + right):
        dashes = "4 3" if bar.is_doubtful else "none"
        stroke = f'stroke="{color}" stroke-width="2" stroke-dasharray="{dashes}"'
        marks += f'<path d="M{left:.1f} {height}H{right:.1f}" {stroke}/>'

    fill = "none" if bar.is_doubtful else color
    return f'{marks}<circle cx="{middle:.1f}" cy="{height}" r="4" stroke="{color}" fill="{fill}"/>'
