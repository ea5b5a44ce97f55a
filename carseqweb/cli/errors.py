"""The error with which a command refuses its input."""


class CommandError(Exception):
    """What a command raises for input that it cannot use."""


_FLAGS = {
    "columns": "--column",
    "roles": "--column",
    "ratios": "--ratio",
    "previous_sequence": "PREVIOUS",
}


def flag_for(field: str) -> str:
    return _FLAGS.get(field, "--" + field.replace("_", "-"))
