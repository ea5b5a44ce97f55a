"""Names that users give to things."""

MAX_LENGTH = 200


def clean_name(name: str) -> str:
    """One line that either database can store. Markup stays as it is: it is escaped when shown."""
    storable = name.encode(errors="replace").decode().replace("\0", " ")
    return " ".join(storable.split())[:MAX_LENGTH]
