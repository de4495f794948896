import os
import subprocess
import sys

import psycopg
import pytest

URLS = """
from django.db import connection, transaction
from django.http import HttpResponse
from django.urls import path
from shop.models import Order

def place(request, token):
    Order.objects.create(id=int(request.GET["id"]), total=30)
    return HttpResponse()

def place_by_hand(request, token):
    connection.cursor().execute("WITH o AS (SELECT 1, 30) INSERT INTO shop_order TABLE o")
    return HttpResponse()

def fail_after_placing(request):
    place(request, "")
    raise ValueError

urlpatterns = [
    path("orders/<token>", place),
    path("atomic/<token>", transaction.atomic(place)),
    path("raw/<token>", place_by_hand),
    path("failing", fail_after_placing),
]
"""


@pytest.fixture
def post(shop):
    shop.makepyfile(urls=URLS)

    def post(path):
        program = f"""
import django
django.setup()
from django.test import Client
print(Client(raise_request_exception=False).post({path!r}).status_code)
"""
        environment = os.environ | {"DJANGO_SETTINGS_MODULE": "settings"}
        return int(subprocess.check_output([sys.executable, "-c", program], env=environment))

    return post


def test_an_alarm_names_the_route_and_not_its_secret(applied, post):
    routes = ["orders", "atomic", "raw"]
    command = ["pginvariant", "run", "-d", applied, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command) as monitor, psycopg.connect(applied, autocommit=True) as db:
        try:
            for route in routes:
                db.execute("DELETE FROM shop_order")
                db.execute("CALL invariant.sync('90 s')")
                assert post(f"/{route}/s3cret?id=1") == 200
                db.execute("CALL invariant.sync('90 s')")
            tags = db.execute("""
                SELECT data #>> '{cause,0,tag}' FROM invariant.events
                WHERE type = 'invariant.violated' ORDER BY id
            """).fetchall()
        finally:
            monitor.terminate()
    assert tags == [(f"POST /{route}/<token>",) for route in routes]


def test_it_needs_no_schema_of_ours_and_rolls_nothing_back(database, post):
    with psycopg.connect(database, autocommit=True) as db:
        db.execute("CREATE TABLE shop_order (id int PRIMARY KEY, total int NOT NULL)")
        assert [post("/orders/x?id=1"), post("/failing?id=2")] == [200, 500]
        assert db.execute("SELECT count(*) FROM shop_order").fetchall() == [(2,)]
