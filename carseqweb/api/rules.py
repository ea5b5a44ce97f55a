from dataclasses import replace
from typing import Any

from django.http import HttpRequest
from ninja import Field, File, Router, Status, UploadedFile
from pydantic import SkipValidation

from carseqweb.access import access_of
from carseqweb.api.base import Body, Json
from carseqweb.api.uploading import named_bytes
from carseqweb.core.names import clean_name
from carseqweb.imports.rule_checks import RuleRows, check_rules, with_other_rules
from carseqweb.runs.describe import summarise_instance
from carseqweb.runs.uploads import store_instances
from solver.formats import Choices
from solver.formats.guidance import rules_of
from solver.formats.source import Source

router = Router(tags=["rules"])


class RuleList(Body):
    rules: SkipValidation[list[dict[str, Any]]]

    def rows(self) -> RuleRows:
        """Refuses a list that is past a limit, or is not one of dictionaries."""
        return Choices(rules=self.rules).rules or ()


class OtherRules(RuleList):
    name: str = Field("", description="By default, the original's")


@router.post("/instances/{int:id}/rules", response={201: Json})
def copy_with_rules(request: HttpRequest, id: int, body: OtherRules) -> Status[Json]:
    """Store a copy that has these rules in place of the instance's own."""
    access = access_of(request)
    copy = with_other_rules(access.instance(id).load(), body.rows())
    copy = replace(copy, name=clean_name(body.name) or copy.name)
    (stored,) = store_instances(access.owner, [copy])
    return Status(201, summarise_instance(stored) | {"warnings": copy.warnings})


@router.post("/instances/{int:id}/rules/check")
def check_rules_for_instance(request: HttpRequest, id: int, body: RuleList) -> Json:
    """What these rules would mean for an instance's cars. Stores nothing."""
    return check_rules(access_of(request).instance(id).load(), body.rows())


@router.post("/imports/rules")
def read_rules(request: HttpRequest, file: File[UploadedFile]) -> Json:
    """The rules in a file, unchecked, each with its line. Stores nothing."""
    rows = rules_of(Source(*named_bytes(file)))
    return {"rules": [{"rule": row.mapping, "line": row.line} for row in rows]}
