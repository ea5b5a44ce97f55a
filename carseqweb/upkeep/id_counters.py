"""The last id that each table gave out. A backup keeps them, so that a restored installation
does not give a deleted run's address to a new run."""

from django.db import connection


def read_counters() -> dict[str, int]:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT name, seq FROM sqlite_sequence")
            return dict(cursor.fetchall())
        counters = {}
        for table, sequence in _postgres_sequences().items():
            cursor.execute("SELECT coalesce(pg_sequence_last_value(%s), 0)", [sequence])
            (counters[table],) = cursor.fetchone()
        return counters


def raise_counters(counters: dict[str, int]) -> None:
    current = read_counters()
    higher = {table: last for table, last in counters.items() if last > current.get(table, 0)}
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            for table, last in higher.items():
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        else:
            for table, sequence in _postgres_sequences().items():
                if table in higher:
                    cursor.execute("SELECT setval(%s, %s)", [sequence, higher[table]])


def _postgres_sequences() -> dict[str, str]:
    introspection = connection.introspection
    with connection.cursor() as cursor:
        return {
            table: sequence["name"]
            for table in introspection.django_table_names(only_existing=True)
            for sequence in introspection.get_sequences(cursor, table)
        }
