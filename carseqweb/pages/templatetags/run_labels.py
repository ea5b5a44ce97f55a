"""What a row of run_table.html says of a run from `lists.listed_runs`."""

from typing import Any

from django import template

from carseqweb.runs.findings import outcome_of, stored_findings
from carseqweb.runs.labels import changed_settings
from carseqweb.runs.models import Run

register = template.Library()


@register.filter
def details(run: Any) -> str:
    """How the run was set up, as far as its title does not say."""
    parts = [
        run.name and run.default_title,
        f"seed {run.settings['seed']}",
        changed_settings(run.settings),
        run.settings["objective"] == "excess" and not run.instance.is_day and "counts excess",
        run.is_continued and run.settings.get("max_moved") is None and "from a given sequence",
    ]
    return ", ".join(str(part) for part in parts if part)


@register.filter
def outcome(run: Run) -> list[str]:
    return outcome_of(stored_findings(run), run.status == "optimal")
