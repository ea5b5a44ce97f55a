from django.http import Http404, HttpRequest, HttpResponse
from ninja import Field, Query, Router, Status

from carseqweb.access import access_of
from carseqweb.api.base import Body, Json, Page, Renaming
from carseqweb.api.deleting import Deleting
from carseqweb.experiments import service
from carseqweb.experiments.models import Experiment
from carseqweb.http.downloads import attachment
from carseqweb.runs import control
from solver import SettingError
from solver.experiments import reports
from solver.experiments.plan import Plan

router = Router(tags=["experiments"])


class Planning(Body):
    instances: list[int] = Field(max_length=1_000)
    algorithms: list[str] = Field(max_length=100)
    parameters: dict[str, list[float]] = Field({}, description="The values to try, by parameter")
    name: str = ""
    seeds: int = Plan.seeds
    first_seed: int = Plan.first_seed
    time_limit: float | None = None
    max_cycles: int | None = None
    target: int | None = None
    objective: str | None = None


def summarise(experiment: Experiment) -> Json:
    identity = {"id": experiment.pk, "name": experiment.name, "created": experiment.created}
    return identity | experiment.progress()


def describe(experiment: Experiment) -> Json:
    # Progress is read first, so that "finished" never comes with results that lack a run.
    summary = summarise(experiment)
    results = service.results_of(experiment)
    return summary | {
        "plan": experiment.plan,
        "instances": results.instances,
        "variants": results.variants,
        "error": experiment.last_error(),
        **reports.to_dict(results),
    }


@router.post("/experiments", response={201: Json}, url_name="experiments")
def start_experiment(request: HttpRequest, body: Planning) -> Status[Json]:
    """Queue instances × algorithms or parameter values × seeds, on cores that no run wants."""
    access = access_of(request)
    if not body.instances:
        raise SettingError("instances", "choose at least one")
    instances = [access.instance(pk) for pk in dict.fromkeys(body.instances)]
    plan = Plan(**body.model_dump(exclude={"instances", "name"}))
    return Status(201, summarise(service.start(access.owner, instances, plan, body.name)))


@router.get("/experiments", url_name="experiments")
def list_experiments(request: HttpRequest, page: Query[Page]) -> Json:
    return page.of(Experiment.objects.filter(workspace=access_of(request).owner), summarise)


@router.get("/experiments/{int:id}", url_name="experiment")
def get_experiment(request: HttpRequest, id: int) -> Json:
    """Progress, and the results of the runs that have finished."""
    return describe(service.experiment_of(access_of(request), id))


@router.patch("/experiments/{int:id}", url_name="experiment")
def rename_experiment(request: HttpRequest, id: int, body: Renaming) -> Json:
    experiment = service.experiment_of(access_of(request), id)
    experiment.name = body.name
    experiment.save(update_fields=["name"])
    return summarise(experiment)


@router.delete("/experiments/{int:id}", response={204: None}, url_name="experiment")
def delete_experiment(request: HttpRequest, id: int) -> Status[None]:
    """Delete an experiment with its runs."""
    service.delete(service.experiment_of(access_of(request), id))
    return Status(204, None)


@router.post("/experiments/delete", url_name="delete-experiments")
def delete_experiments(request: HttpRequest, body: Deleting) -> Json:
    """Delete several experiments with their runs."""
    experiments = body.among(access_of(request).owner.experiments.all())
    for experiment in experiments:
        service.delete(experiment)
    return {"deleted": len(experiments)}


@router.post("/experiments/{int:id}/cancel")
def cancel_experiment(request: HttpRequest, id: int) -> Json:
    """Drop the runs that have not finished. The results so far stay."""
    experiment = service.experiment_of(access_of(request), id)
    control.command(experiment.runs(), "stop")
    return summarise(experiment)


@router.get("/experiments/{int:id}/export/{format}")
def export_experiment(request: HttpRequest, id: int, format: str) -> HttpResponse:
    """`csv` or `tex` for the table, `runs` for every run."""
    experiment = service.experiment_of(access_of(request), id)
    if format not in reports.REPORTS:
        raise Http404(f"The formats on offer are {', '.join(reports.REPORTS)}.")
    report = reports.REPORTS[format]
    content = report.write(service.results_of(experiment))
    return attachment(content, experiment.name + report.suffix, report.content_type)
