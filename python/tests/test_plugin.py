def test_a_django_test_that_leaves_a_rule_broken_fails_and_shows_the_rows(shop):
    shop.makepyfile("""
        import pytest
        from django.db import IntegrityError
        from django.test import TestCase
        from shop.models import Order, Payment

        @pytest.mark.django_db
        def test_unpaid():
            Order.objects.create(id=7, total=30)

        def test_paid(db):
            Payment.objects.create(order=Order.objects.create(total=30), amount=30)

        def test_committed_unpaid(transactional_db):
            Order.objects.create(id=8, total=5)

        @pytest.mark.breaks_invariants("paid_in_full")
        def test_unpaid_on_purpose(db):
            Order.objects.create(total=30)

        @pytest.mark.breaks_invariants("another")
        def test_unpaid_with_the_wrong_excuse(db):
            Order.objects.create(total=30)

        def test_provokes_an_error(db):
            with pytest.raises(IntegrityError):
                Order.objects.create(total=None)

        def test_needs_no_database():
            pass

        class Orders(TestCase):
            def test_unpaid_in_a_class(self):
                Order.objects.create(id=9, total=12)

            def test_free_in_a_class(self):
                Order.objects.create(total=0)
    """)
    result = shop.runpytest_subprocess()
    result.assert_outcomes(passed=5, failed=4)
    result.stdout.fnmatch_lines(["*invariant paid_in_full is broken:", '*{"id": 7, "total": 30}'])
    failed = [line for line in result.outlines if line.startswith("FAILED")]
    assert all("unpaid" in line.split()[1] for line in failed)
    result.stdout.fnmatch_lines(['*{"id": 9, "total": 12}'])


def test_rules_that_cannot_be_applied_stop_the_run(shop):
    shop.path.joinpath("rules", "bad.sql").write_text("SELECT FROM nowhere")
    shop.makepyfile("def test_anything(db): pass")
    result = shop.runpytest_subprocess()
    assert result.ret == 2
    result.stdout.fnmatch_lines(["*bad.sql:1*nowhere*"])


def test_any_connection_of_a_fixture_is_checked(shop, applied):
    shop.makeini("[pytest]\ninvariant_connection = conn")
    shop.makepyfile(f"""
        import psycopg, psycopg.rows, pytest

        @pytest.fixture(params=[psycopg.rows.tuple_row, psycopg.rows.dict_row])
        def conn(request):
            connection = psycopg.connect({applied!r}, row_factory=request.param)
            yield connection
            connection.close()

        def test_unpaid(conn):
            conn.execute("INSERT INTO shop_order SELECT generate_series(1, 12), 5")

        def test_free(conn):
            conn.execute("INSERT INTO shop_order VALUES (1, 0)")

        def test_provokes_an_error(conn):
            with pytest.raises(psycopg.Error):
                conn.execute("SELECT 1 / 0")
    """)
    result = shop.runpytest_subprocess()
    result.assert_outcomes(passed=4, failed=2)
    result.stdout.fnmatch_lines(["*and 2 more"])


def test_it_does_nothing_until_it_is_configured(shop):
    shop.makeini("[pytest]\nDJANGO_SETTINGS_MODULE = settings")
    shop.makepyfile("""
        from shop.models import Order

        def test_unpaid(db):
            Order.objects.create(total=30)
    """)
    shop.runpytest_subprocess().assert_outcomes(passed=1)
