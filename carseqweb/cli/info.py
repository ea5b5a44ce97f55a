"""`carseq info`."""

from typing import Any

import typer

from carseqweb.cli import files
from carseqweb.cli.wording import cost_in_words, score_lines
from solver.evaluation import evaluate
from solver.formats import read_files
from solver.formats.reading import files_at
from solver.formats.source import located
from solver.instance import Instance
from solver.wording import counted


def info(
    file: files.File,
    name: files.Name = None,
    ratios: files.Ratios = None,
    as_json: files.Json = False,
) -> None:
    """Show an instance's sizes and utilisation, and how the file was understood."""
    reading = read_files(files_at(file), files.ratio_mapping(ratios))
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
    }


def _sizes(instance: Instance) -> str:
    return (
        f"{instance.name}: {counted(instance.car_count, 'car')}, "
        f"{counted(len(instance.options), 'option')}, "
        f"{counted(len(instance.classes), 'class', 'classes')}"
    )


def _details(instance: Instance) -> list[str]:
    width = max(len("option"), *(len(option.name) for option in instance.options))
    lines = [_sizes(instance), f"  {'option':{width}}    ratio    cars  utilisation"]
    demands = instance.demand @ instance.needs
    for option, cars, share in zip(instance.options, demands, instance.utilisation, strict=True):
        ratio = f"{option.capacity}/{option.window}"
        priority = ("  high priority" if option.high_priority else "  low") if instance.day else ""
        lines.append(f"  {option.name:{width}}  {ratio:>7}  {cars:>6,}  {share:>11.1%}{priority}")
    if day := instance.day:
        lines.append(
            f"{counted(len(instance.colours), 'colour')}, batch limit {day.batch_limit or 'none'}, "
            f"objectives: {', '.join(day.ranking)}"
        )
    if instance.given_order:
        score = evaluate(instance, instance.given_order)
        lines.append(f"In the file's order: {cost_in_words(instance, score.cost).lower()}")
        lines += score_lines(instance, score)
    return [*lines, *instance.notes]
