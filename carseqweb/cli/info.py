"""`carseq info`."""

from typing import Any

import typer

from carseqweb.cli import files
from carseqweb.cli.wording import score_lines
from solver.evaluation import evaluate
from solver.formats.source import located
from solver.instance import Instance
from solver.outcome import score_in_words
from solver.rules.applied import Match
from solver.wording import counted


@files.with_reading_flags
def info(
    reader: files.Reader,
    file: files.File,
    name: files.Name = None,
    as_json: files.Json = False,
) -> None:
    """Show an instance's sizes and utilisation, and how the file was understood."""
    reading = reader.reading(file)
    if name is not None or not reading.instances:
        with located(file.name):
            reading.instances, reading.problems = [reading.one(name)], []
    instances, problems = reading.instances, [str(problem) for problem in reading.problems]
    if as_json:
        facts = [_facts(instance) for instance in instances]
        files.print_json(
            (facts[0] if len(facts) == 1 else {"instances": facts}) | {"problems": problems}
        )
        return
    for instance in instances:
        prefix = f"{instance.name}: " if len(instances) > 1 else ""
        files.warn(*(prefix + warning for warning in instance.warnings))
    lines = _details(instances[0]) if len(instances) == 1 else [_sizes(i) for i in instances]
    typer.echo("\n".join([*lines, *(f"Left out: {problem}" for problem in problems)]))


def _facts(instance: Instance) -> dict[str, Any]:
    day, given = instance.day, instance.given_order
    return {
        "name": instance.name,
        "cars": instance.car_count,
        "options": len(instance.options),
        "classes": len(instance.classes),
        "option_names": [option.name for option in instance.options],
        "ratios": [[option.capacity, option.window] for option in instance.options],
        "utilisation": instance.utilisation.tolist(),
        "day": day
        and {
            "colours": len(instance.colours),
            "batch_limit": day.batch_limit,
            "ranking": day.ranking,
            "high_priority": [option.high_priority for option in instance.options],
            "earlier_cars": len(day.earlier),
        },
        "given_order_cost": evaluate(instance, given).cost if given else None,
        "notes": instance.notes,
        "warnings": instance.warnings,
        "rules": [
            match.rule.to_mapping()
            | {"sentence": match.rule.sentence, "matching_cars": _matching(instance, match)}
            for match in instance.matches
        ],
    }


def _matching(instance: Instance, match: Match) -> int:
    return int(instance.demand[list(match.cars)].sum())


def _sizes(instance: Instance) -> str:
    return (
        f"{instance.name}: {counted(instance.car_count, 'car')}, "
        f"{counted(len(instance.options), 'option')}, "
        f"{counted(len(instance.classes), 'class', 'classes')}"
        + (f", {counted(len(instance.rules), 'rule')}" if instance.rules else "")
    )


def _option_lines(instance: Instance) -> list[str]:
    width = max(len("option"), *(len(option.name) for option in instance.options))
    lines = [f"  {'option':{width}}    ratio    cars  utilisation"]
    demands = instance.demand @ instance.needs
    for option, cars, share in zip(instance.options, demands, instance.utilisation, strict=True):
        ratio = f"{option.capacity}/{option.window}"
        priority = ("  high priority" if option.high_priority else "  low") if instance.day else ""
        lines.append(f"  {option.name:{width}}  {ratio:>7}  {cars:>6,}  {share:>11.1%}{priority}")
    return lines


def _details(instance: Instance) -> list[str]:
    lines = [_sizes(instance), *(_option_lines(instance) if instance.options else ())]
    lines += [
        f"  Rule {number}, {match.rule.priority}: {match.rule.sentence} "
        f"(matches {counted(_matching(instance, match), 'car')})."
        for number, match in enumerate(instance.matches, 1)
    ]
    if day := instance.day:
        lines.append(
            f"{counted(len(instance.colours), 'colour')}, batch limit {day.batch_limit or 'none'}, "
            f"objectives: {', '.join(day.ranking)}"
        )
    if instance.given_order:
        score = evaluate(instance, instance.given_order)
        lines.append(f"In the file's order: {score_in_words(instance, score)}")
        lines += score_lines(instance, score)
    return [*lines, *instance.notes]
