"""The ways in which the solver refuses input."""


class InstanceError(ValueError):
    """An instance, or a sequence for one, that cannot be used. Says where and why."""

    def __init__(self, cause: str, *, source: str = "", line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.source, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


class RuleError(InstanceError):
    """A rule that cannot be used. `index` counts from 0; `reason` leaves the number out."""

    def __init__(self, index: int, reason: str) -> None:
        super().__init__(f"rule {index + 1}: {reason}")
        self.args = (index, reason)
        self.index = index
        self.reason = reason


class SettingError(ValueError):
    """A setting or algorithm parameter that cannot be used. Names the field."""

    def __init__(self, field: str, cause: str) -> None:
        super().__init__(field, cause)
        self.field = field
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.field}: {self.cause}"
