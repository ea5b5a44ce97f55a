"""`carseq check`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from carseqweb.cli import files
from carseqweb.cli.progress import progress_bar
from carseqweb.cli.wording import rule_lines, score_lines
from solver.bounds.certificate import verify
from solver.errors import InstanceError
from solver.evaluation import evaluate, objective_for
from solver.formats.sequences import read_sequence
from solver.formats.source import located
from solver.instance import Instance
from solver.outcome import score_in_words
from solver.wording import counted, quoted


@files.with_reading_flags
def check(
    reader: files.Reader,
    file: files.File,
    solution: Annotated[
        Path,
        typer.Argument(help="A sequence: text, CSV, JSON, a workbook or a ROADEF solution."),
    ],
    objective: files.Objective = None,
    name: files.Name = None,
    as_json: files.Json = False,
) -> None:
    """Give the cost of anyone's sequence, and verify the certificate in a saved result.

    Exits 1 if the sequence breaks a hard rule or the paint batch limit.
    """
    instance = reader.instance(file, name)
    saved = read_sequence(instance, solution)
    with located(solution.name):
        claimed_objective = _claimed_objective(instance, saved.claims)
        bound = _proved_bound(instance, saved.claims, claimed_objective)
    counting = objective_for(instance, objective or claimed_objective)
    score = evaluate(instance, saved.order, counting)
    is_valid = not (score.batch_overrun or score.hard)
    is_verified = bound is not None and counting == claimed_objective
    lower_bound = bound if bound and is_verified else 0
    is_optimal = is_valid and score.cost == lower_bound
    warnings = files.warn(*instance.warnings, *saved.warnings)
    if as_json:
        files.print_json(
            {
                "cost": score.cost,
                "lower_bound": lower_bound,
                "objective": counting,
                "valid": is_valid,
                "optimal": is_optimal,
                "certificate_verified": is_verified,
                "score": asdict(score),
                "rules": [
                    rule.to_mapping() | {"sentence": rule.sentence, "violations": count}
                    for rule, count in zip(instance.rules, score.by_rule, strict=True)
                ],
                "warnings": warnings,
            }
        )
    else:
        verdict = ", proved optimal" if is_optimal else ""
        certificate = saved.claims["certificate"] if is_verified else None
        lines = [f"{instance.name}: {score_in_words(instance, score, certificate)}{verdict}"]
        lines += score_lines(instance, score) + rule_lines(instance, saved.order, score, counting)
        if is_verified:
            lines.append(f"Certificate verified: no sequence costs less than {lower_bound:,}.")
        elif saved.claims.get("lower_bound"):
            lines.append("The file's lower bound has no certificate here, so it is not verified.")
        if counting == claimed_objective and saved.claims.get("cost", score.cost) != score.cost:
            lines.append(f"The file says {quoted(saved.claims['cost'])}, which is not its cost.")
        if score.hard:
            lines.append(f"Not valid: {counted(score.hard, 'violation')} of hard rules.")
        if score.batch_overrun:
            lines.append(f"Not valid: {counted(score.batch_overrun, 'car')} past the batch limit.")
        typer.echo("\n".join(lines))
    if not is_valid:
        raise typer.Exit(1)


def _claimed_objective(instance: Instance, claims: dict[str, Any]) -> str:
    objective = claims.get("objective")
    if objective not in (None, "excess", objective_for(instance, None)):
        raise InstanceError(f"the objective {quoted(objective)} does not apply to this instance")
    return objective_for(instance, objective)


def _proved_bound(instance: Instance, claims: dict[str, Any], objective: str) -> int | None:
    """What the file's certificate proves. A file that claims more than that is refused."""
    certificate = claims.get("certificate")
    if certificate is None:
        return None
    with progress_bar("Verifying the certificate"):
        bound = verify(instance, certificate)
    if certificate["objective"] != objective:
        raise InstanceError(f"the certificate is not for the objective {objective}")
    claimed = claims.get("lower_bound", bound)
    if not isinstance(claimed, int) or claimed > bound:
        raise InstanceError(
            f"the result claims a lower bound of {quoted(claimed)}, "
            f"but its certificate proves only {bound:,}"
        )
    return bound
