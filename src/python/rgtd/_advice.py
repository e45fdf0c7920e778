"""Respells the options in the tool's messages as this package's keywords."""

import json
import re
import shlex

SWITCHES = {"on-policy", "drop-repeats", "intercept", "no-intercept", "whiten", "compact-states", "theory", "path"}
WORD = r"(?:'[^']*'(?:\\''[^']*')*|[\w+/=-]+(?:[.,][\w+/=-]+)*)"
NUMBER = r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"

# What may follow each option as its value. Anything else is the rest of a sentence.
VALUES = {
    "accept": r"RGTD\d+",
    "backup": "sampled|expected|greedy",
    "behavior-policy": "estimate",
    "behavior-prob-of": rf"(?!is |has ){WORD}",
    "blank-reward": "zero|drop",
    "column": rf"(?=\S*=){WORD}",
    "decimal-mark": "point|comma",
    "encoding": r"[a-z]+-\d+",
    "episode-end": "terminated|truncated",
    "filler": rf"blank|{NUMBER}",
    "ignore": WORD,
    "layout": r"[a-z0-9]+(?:-[a-z]+)*",
    "missing": "previous|mean",
    "target-prob-of": rf"(?!is |has ){WORD}",
}
OPTION = "|".join([*(rf"--{name} (?:{value})" for name, value in VALUES.items()), rf"--[a-z][a-z-]*(?: {NUMBER}\b)?"])

# A user's own text stands in quotes, and stays as it is.
QUOTE_OR_OPTIONS = re.compile(rf"(?<!\w)'[^']*'|(?<![\w-])(?:{OPTION})(?: (?:{OPTION}))*")


def in_python(message: str) -> str:
    return QUOTE_OR_OPTIONS.sub(lambda found: found[0] if found[0].startswith("'") else _keywords(found[0]), message)


def _keywords(options: str) -> str:
    columns: dict[str, object] = {}
    keywords = []
    for option in re.findall(OPTION, options):
        flag, *values = shlex.split(option)
        keyword = {"--column": "columns", "--candidate": "candidates", "--lambda": "trace_decay"}.get(flag, flag[2:])
        keyword = keyword.replace("-", "_")
        if flag == "--column" and values:
            role, _, names = values[0].partition("=")
            columns[role] = _names(names)
        elif values:
            keywords.append(f"{keyword}={_literal(flag, values[0])}")
        else:
            keywords.append(f"{keyword}=True" if flag[2:] in SWITCHES else keyword)
    return ", ".join([f"columns={columns!r}", *keywords] if columns else keywords)


def _literal(flag: str, value: str) -> str:
    if flag == "--ignore":
        return repr(_names(value))
    return value if re.fullmatch(NUMBER, value) and not flag.endswith("-of") else repr(value)


def _names(listed: str) -> str | list[str] | None:
    items = re.findall(r'"(?:[^"\\]|\\.)*"|[^,]+', listed)
    names: list[str] = [json.loads(item) if item.startswith('"') else item for item in items]
    return names if len(names) > 1 else next(iter(names), None)
