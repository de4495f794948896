"""Fails a test that leaves a rule broken, before its transaction is rolled back.

It does nothing until the configuration has `invariant_rules` or `invariant_connection`.
"""

import os
import subprocess
import unittest
from collections.abc import Callable, Generator
from typing import Any

import pytest

from . import assert_holds

_DJANGO_FIXTURES = {"db", "transactional_db", "live_server"}
_IN_FAILED_TRANSACTION = "25P02"
_IS_APPLIED = pytest.StashKey[bool]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("invariant_rules", "folders of rules, for Django's test database", type="paths")
    parser.addini("invariant_connection", "a fixture with a connection whose tests are checked")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "breaks_invariants(*names): may leave these rules broken, or with none all"
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, None, None]:
    __tracebackhide__ = True
    check = _check_for(item)
    instance = getattr(item, "instance", None)
    if check and isinstance(instance, unittest.TestCase):
        # Such a test is rolled back before it returns to us.
        instance.addCleanup(check)
        return (yield)
    yield
    if check:
        check()


def _check_for(item: pytest.Item) -> Callable[[], None] | None:
    marks = [mark.args for mark in item.iter_markers("breaks_invariants")]
    connection = None if () in marks else _connection_of(item)
    if connection is None:
        return None

    def check() -> None:
        __tracebackhide__ = True
        # A test that has provoked an error has nothing left to commit.
        if getattr(connection, "needs_rollback", False):
            return
        try:
            assert_holds(connection, but_for={name for names in marks for name in names})
        except Exception as error:
            if _sqlstate(error.__cause__ or error) != _IN_FAILED_TRANSACTION:
                raise

    return check


def _sqlstate(error: BaseException) -> object:
    return getattr(error, "sqlstate", None) or getattr(error, "pgcode", None)


def _connection_of(item: pytest.Item) -> Any:
    fixtures: dict[str, Any] = getattr(item, "funcargs", {})
    if name := item.config.getini("invariant_connection"):
        return fixtures.get(name)
    if not item.config.getini("invariant_rules"):
        return None
    from django.db import connection

    has_databases = getattr(getattr(item, "instance", None), "databases", None)
    if not (
        has_databases or item.get_closest_marker("django_db") or _DJANGO_FIXTURES & {*fixtures}
    ):
        return None
    if not item.config.stash.get(_IS_APPLIED, False):
        _apply(item.config, connection.settings_dict)
        item.config.stash[_IS_APPLIED] = True
    return connection


def _apply(config: pytest.Config, database: dict[str, Any]) -> None:
    """Django has made its test database from the migrations, and so without our rules."""
    names = {"HOST": "PGHOST", "PORT": "PGPORT", "USER": "PGUSER", "PASSWORD": "PGPASSWORD"}
    environment = os.environ | {names[key]: str(database[key]) for key in names if database[key]}
    quoted = database["NAME"].replace("\\", "\\\\").replace("'", "\\'")
    command = ["pginvariant", "apply", "--prune", "--source", "pytest", "-d", f"dbname='{quoted}'"]
    try:
        subprocess.run(
            command + config.getini("invariant_rules"),
            env=environment,
            check=True,
            capture_output=True,
            text=True,
        )
    except FileNotFoundError:
        pytest.exit("invariant_rules needs the program pginvariant on the PATH", returncode=2)
    except subprocess.CalledProcessError as error:
        pytest.exit(f"the rules cannot be applied:\n{error.stderr}", returncode=2)
