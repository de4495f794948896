"""Middleware that names the request in the alarms for its writes.

It needs nothing installed in the database, and leaves the request's transactions as they are.
"""

import re
from collections.abc import Callable
from contextlib import ExitStack, nullcontext
from functools import partial
from typing import Any

from django.db import connections, transaction
from django.http import HttpRequest, HttpResponseBase

_TAG = "SELECT pg_catalog.pg_logical_emit_message(true, 'pginvariant.tag', %s::text)"
# After any comments, which some tracing tools put first.
_WRITE = re.compile(
    r"(?:\s|/\*.*?\*/|--[^\n]*\n)*+"
    r"(?:WITH\b.*?[()]\s*)?(?:INSERT|UPDATE|DELETE|MERGE|TRUNCATE)\b",
    re.I | re.S,
)


class TagMiddleware:
    """Tags each transaction in which a request writes."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        with ExitStack() as wrappers:
            for connection in connections.all():
                if connection.vendor == "postgresql":
                    wrappers.enter_context(connection.execute_wrapper(partial(self._tag, request)))
            return self.get_response(request)

    def label(self, request: HttpRequest) -> str:
        """The route stands in for the path, which may hold a secret such as a reset token."""
        route = request.resolver_match.route if request.resolver_match else ""
        user = getattr(getattr(request, "user", None), "pk", None)
        return f"{request.method} /{route}" + ("" if user is None else f", user {user}")

    def _tag(
        self,
        request: HttpRequest,
        execute: Callable[..., Any],
        sql: str,
        params: Any,
        many: bool,
        context: dict[str, Any],
    ) -> Any:
        if not (isinstance(sql, str) and _WRITE.match(sql)):
            return execute(sql, params, many, context)
        connection = context["connection"]
        label = self.label(request)
        # A tag lasts only as long as its transaction, so a lone statement is given one.
        is_alone = connection.get_autocommit()
        with transaction.atomic(connection.alias) if is_alone else nullcontext():
            with connection.wrap_database_errors, connection.connection.cursor() as cursor:
                cursor.execute(_TAG, [label])
            return execute(sql, params, many, context)
