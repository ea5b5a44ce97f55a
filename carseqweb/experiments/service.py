"""Starting, finding and deleting experiments, and gathering their results."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from django.db import transaction
from django.http import Http404

from carseqweb.access import Access
from carseqweb.accounts.models import Workspace
from carseqweb.core.names import clean_name
from carseqweb.experiments.models import Experiment, Trial
from carseqweb.runs import control
from carseqweb.runs.findings import rank_of
from carseqweb.runs.models import State, StoredInstance
from carseqweb.runs.submitting import submit_background
from solver.experiments.plan import Plan
from solver.experiments.statistics import Outcome, Results
from solver.wording import counted, listed


def experiment_of(access: Access, pk: int) -> Experiment:
    experiment = Experiment.objects.filter(workspace=access.owner, pk=pk).first()
    if experiment is None:
        raise Http404(f"There is no experiment {pk}.")
    return experiment


def start(
    workspace: Workspace, instances: Sequence[StoredInstance], plan: Plan, name: str = ""
) -> Experiment:
    trials = plan.trials(len(instances))
    subject = instances[0].name if len(instances) == 1 else counted(len(instances), "instance")
    name = clean_name(name) or clean_name(f"{listed(list(plan.algorithms))} on {subject}")
    with transaction.atomic():
        runs = submit_background(workspace, [(instances[t.instance], t.settings) for t in trials])
        experiment = Experiment.objects.create(workspace=workspace, name=name, plan=asdict(plan))
        rows = [
            Trial(experiment=experiment, run=run, variant=trial.variant, seed=trial.settings.seed)
            for trial, run in zip(trials, runs, strict=True)
        ]
        Trial.objects.bulk_create(rows, batch_size=500)
    return experiment


@transaction.atomic
def delete(experiment: Experiment) -> None:
    control.delete(experiment.runs())
    experiment.delete()


def results_of(experiment: Experiment) -> Results:
    """Only runs that ended by their own rules count: a cancelled one had less time."""
    figures = (
        "status",
        "cost",
        "lower_bound",
        "seconds",
        "sequences_built",
        "moves",
        "packed_findings",
    )
    rows = experiment.trials.order_by("run_id").values_list(
        "run__state", "run__instance", "variant", "seed", *(f"run__{name}" for name in figures)
    )
    index: dict[int, int] = {}
    outcomes = []
    for state, instance, *rest, findings in rows:
        index.setdefault(instance, len(index))
        if state == State.FINISHED:
            outcomes.append(replace(Outcome(index[instance], *rest), hard=rank_of(0, findings)[0]))
    names = dict(StoredInstance.objects.filter(pk__in=index).values_list("pk", "name"))
    variants = [variant.label for variant in experiment.solver_plan().variants]
    return Results([names.get(pk, "Deleted") for pk in index], variants, outcomes)
