"""These tests need the program on the PATH, and a throwaway server in TEST_SERVER_URL.

`cargo test --test integration python` gives them both.
"""

import os
import subprocess
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest

SERVER = urlsplit(os.environ["TEST_SERVER_URL"])

RULE = """
SELECT o.id, o.total FROM shop_order o
WHERE o.total <> (SELECT coalesce(sum(amount), 0) FROM shop_payment WHERE order_id = o.id)
"""

MODELS = """
from django.db import models

class Order(models.Model):
    total = models.IntegerField()

class Payment(models.Model):
    order = models.ForeignKey(Order, models.CASCADE)
    amount = models.IntegerField()
"""


@pytest.fixture
def database():
    """The URL of an empty database."""
    name = f"python_{uuid.uuid4().hex}"
    with psycopg.connect(SERVER.geturl(), autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
    return SERVER._replace(path=name).geturl()


@pytest.fixture
def shop(pytester, database):
    """A Django project on that database, with one rule."""
    settings = {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": urlsplit(database).path[1:],
        "HOST": SERVER.hostname,
        "PORT": SERVER.port,
        "USER": SERVER.username,
    }
    pytester.makepyfile(
        settings=f"""
            SECRET_KEY = "for tests"
            INSTALLED_APPS = ["shop"]
            DATABASES = {{"default": {settings}}}
            MIDDLEWARE = ["pginvariant.django.TagMiddleware"]
            ROOT_URLCONF = "urls"
            ALLOWED_HOSTS = ["*"]
        """,
        **{"shop/__init__": "", "shop/models": MODELS},
    )
    pytester.mkdir("rules").joinpath("paid_in_full.sql").write_text(RULE)
    pytester.makeini("[pytest]\nDJANGO_SETTINGS_MODULE = settings\ninvariant_rules = rules")
    return pytester


@pytest.fixture
def applied(shop, database):
    """The same database with the project's tables and its rule, and with no Django."""
    with psycopg.connect(database) as connection:
        connection.execute("""
            CREATE TABLE shop_order (id int PRIMARY KEY, total int NOT NULL);
            CREATE TABLE shop_payment (id serial PRIMARY KEY, order_id int, amount int)
        """)
    subprocess.run(["pginvariant", "apply", "rules", "-d", database], check=True)
    return database
