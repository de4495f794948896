"""Checks pginvariant's rules against what one connection sees, also before its commit."""

import json
from collections.abc import Collection, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Protocol

__all__ = ["Connection", "Violation", "assert_holds", "check"]

_ROWS_SHOWN = 10


class _Cursor(Protocol):
    def execute(self, sql: str, /) -> object: ...
    def fetchall(self) -> Sequence[Sequence[Any]]: ...
    def close(self) -> object: ...


class Connection(Protocol):
    """Any connection of the DB-API, or Django's."""

    def cursor(self) -> _Cursor: ...


@dataclass(frozen=True)
class Violation:
    """One offending row. A broken `require` or `assert` has no key."""

    invariant: str
    key: dict[str, Any] | None
    data: dict[str, Any]


def check(connection: Connection) -> list[Violation]:
    """Gives the rows that break a rule. The connection's transaction stays open."""
    # One text, since drivers differ in how they give JSON, and in the types of their rows.
    with closing(connection.cursor()) as cursor:
        cursor.execute("SELECT coalesce(json_agg(c), '[]')::text AS rows FROM invariant.check() c")
        [row] = cursor.fetchall()
    [text] = row.values() if isinstance(row, dict) else row
    return [Violation(**found) for found in json.loads(text)]


def assert_holds(connection: Connection, *, but_for: Collection[str] = ()) -> None:
    """Raises an `AssertionError` with the offending rows, if a rule is broken."""
    __tracebackhide__ = True
    violations = [found for found in check(connection) if found.invariant not in but_for]
    if violations:
        raise AssertionError(_report(violations))


def _report(violations: list[Violation]) -> str:
    lines = []
    for invariant, found in groupby(violations, lambda violation: violation.invariant):
        rows = [json.dumps(violation.data, ensure_ascii=False) for violation in found]
        lines.append(f"invariant {invariant} is broken:")
        lines.extend(f"  {row}" for row in rows[:_ROWS_SHOWN])
        if len(rows) > _ROWS_SHOWN:
            lines.append(f"  and {len(rows) - _ROWS_SHOWN} more")
    return "\n".join(lines)
