"""The part of a result that lists and the websocket show, which is stored apart from the rest."""

from dataclasses import asdict
from typing import Any

from carseqweb.runs.models import Run
from carseqweb.runs.packing import unpack
from solver import Instance, Result
from solver.evaluation import Score
from solver.outcome import criterion_scores
from solver.wording import counted

_NONE: dict[str, Any] = {"conflict": [], "explanation": "", "criteria": [], "moved": None}


def findings_of(result: Result) -> dict[str, Any]:
    return {
        "score": asdict(result.score),
        "conflict": result.conflict,
        "explanation": result.explanation,
        "criteria": _criteria(result.instance, result.score, result.certificate),
        "moved": result.moved,
    }


def stored_findings(run: Run) -> dict[str, Any]:
    """With what an earlier release did not store filled in."""
    if run.packed_findings is None:
        return _NONE | {"score": None}
    found = unpack(run.packed_findings)
    found["score"] = {"hard": 0, "by_rule": []} | found["score"]
    if "criteria" not in found and run.instance.is_day and run.result:
        score = Score(**found["score"])
        found["criteria"] = _criteria(run.instance.load(), score, run.result["certificate"])
    return _NONE | found


def rank_of(cost: int, packed_findings: bytes | memoryview | None) -> tuple[int, int, int]:
    """What results are compared by: hard violations, cars past the batch limit, then the cost."""
    score = unpack(packed_findings)["score"] if packed_findings else {}
    return score.get("hard", 0), score.get("batch_overrun", 0), cost


def outcome_of(findings: dict[str, Any], is_optimal: bool) -> list[str]:
    """A result for a list, in phrases. The first says most; a day's are in its own units."""
    score, criteria = findings["score"], findings["criteria"]
    if score is None:
        return []
    phrases = [counted(each["value"], each["unit"]) for each in criteria] or [f"{score['cost']:,}"]
    if score["hard"]:
        others = phrases if criteria else [counted(score["cost"], "other violation")]
        return ["hard rules broken", counted(score["hard"], "hard violation"), *others]
    if criteria:
        first = next((c for c, each in enumerate(criteria) if each["value"]), 0)
        value, least = criteria[first]["value"], criteria[first]["least"]
        needed = [f"at least {least:,} {'is' if least == 1 else 'are'} needed"]
        phrases = [phrases.pop(first), *(needed if 0 < least < value else []), *phrases]
    if score.get("batch_overrun"):
        return [phrases[0], "paint batch limit not met", *phrases[1:]]
    return [*phrases, "proved optimal"] if is_optimal else phrases


def _criteria(instance: Instance, score: Score, certificate: Any) -> list[dict[str, Any]]:
    return [each._asdict() for each in criterion_scores(instance, score, certificate)]
