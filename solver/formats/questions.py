"""Refusals that the user can answer without changing the file."""

from collections.abc import Sequence
from typing import Literal

from solver.errors import InstanceError

Topic = Literal["ratios", "marks", "role", "rule"]


class Question(InstanceError):
    """`kind` says what is asked about the `columns`. `why` is the cause without the advice."""

    def __init__(
        self, kind: Topic, columns: Sequence[str], why: str, advice: str, line: int | None = None
    ) -> None:
        super().__init__(f"{why}. {advice}", line=line)
        self.kind: Topic = kind
        self.columns = list(columns)
        self.why = why


class NeedsRule(Question):
    """A table that has neither options nor rules. Beside a real instance, it is passed over."""

    def __init__(self, columns: Sequence[str], example: str) -> None:
        super().__init__(
            "rule",
            columns,
            "the list has no option with a ratio and no rule, so every sequence is as good",
            f"Add a rule on one of its columns, such as at most 1 car with {example} in any 3, "
            "or a column of 1/0 with a ratio",
        )
