"""The error with which a command refuses its input."""


class CommandError(Exception):
    """What a command raises for input that it cannot use."""


def flag_for(field: str) -> str:
    return "--" + field.replace("_", "-")
