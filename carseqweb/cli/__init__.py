"""The `carseq` command. A command that needs Django sets it up itself, when it runs."""

import typer

from carseqweb.cli import check, cluster, experiment, generate, info, serving, solve, tune, upkeep
from carseqweb.cli.errors import ErrorReportingGroup

app = typer.Typer(
    cls=ErrorReportingGroup,
    help="Sequence cars on an assembly line with ant colonies, local search and proofs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(solve.solve)
app.command()(check.check)
app.command()(info.info)
app.command()(generate.generate)
app.command()(experiment.experiment)
app.command()(tune.tune)
app.command()(serving.serve)
app.command()(serving.worker)
app.command()(cluster.cluster)
app.command()(upkeep.backup)
app.command()(upkeep.restore)
app.command()(upkeep.prune)
app.command(context_settings=serving.PASS_THROUGH)(serving.manage)


def main() -> None:
    app(prog_name="carseq")
