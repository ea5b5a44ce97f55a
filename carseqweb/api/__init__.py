"""The REST API. docs/api.md describes it."""

from ninja import NinjaAPI, Swagger

from carseqweb.api import (
    ants,
    errors,
    experiments,
    imports,
    instances,
    links,
    plants,
    races,
    replans,
    rules,
    run_files,
    runs,
)
from carseqweb.api.base import JsonRenderer, Owner, owners_only

api = NinjaAPI(
    title="carseq",
    description="Upload car sequencing instances and solve them. On loopback no token is needed.",
    urls_namespace="api",
    auth=Owner(),
    renderer=JsonRenderer(),
    # Swagger would otherwise show a badge from its makers' site.
    docs=Swagger(settings={"validatorUrl": None}),
    docs_decorator=owners_only,
)
errors.install(api)
api.add_router("", instances.router)
api.add_router("", runs.router)
api.add_router("", run_files.router)
api.add_router("", replans.router)
api.add_router("", ants.router)
api.add_router("", races.router)
api.add_router("", links.router)
api.add_router("", imports.router)
api.add_router("", rules.router)
api.add_router("", plants.router)
api.add_router("", experiments.router)
