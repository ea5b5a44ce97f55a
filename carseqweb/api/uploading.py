"""The multipart form of the routes that read files: an upload, its preview, and saving a plant."""

import json
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from ninja import Field, Schema, UploadedFile

from carseqweb.access import access_of
from carseqweb.core.names import clean_name
from carseqweb.plants.models import StoredPlant
from carseqweb.plants.service import owned_plant, warn_of_near_fits
from solver import SettingError
from solver.formats import Choices, Reading
from solver.formats.guidance import rules_of
from solver.formats.reading import read_sources
from solver.formats.rule_tables import RuleRow
from solver.formats.source import Guidance, Source

NO_PLANT = "none"


@dataclass(frozen=True)
class Upload:
    """What the files hold, and the saved plants that they were held against."""

    reading: Reading
    plants: list[StoredPlant]

    def plant_of(self, instance: int) -> StoredPlant | None:
        names = {p.plant for p in self.reading.previews if p.instance == instance}
        return next((stored for stored in self.plants if stored.name in names), None)


class Uploading(Schema):
    text: str = Field("", description="An instance's text, in place of a file")
    name: str = ""
    ratios: str = Field("", description='JSON, like {"Sunroof": "2/5"}')
    columns: str = Field("", description='JSON, like {"colour": "Lack", "quantity": null}')
    rules: str = Field("", description="A rule table as a file, or a JSON list of rules")
    choices: str = Field("", description="JSON: any of the answers that the preview takes")
    plant: str = Field("", description="A saved plant's id, or none. By default, one that fits")

    def read(self, request: HttpRequest, uploads: list[UploadedFile]) -> Upload:
        files = [named_bytes(each) for each in uploads]
        if self.text.strip():
            files.append(("Pasted text", self.text.encode(errors="replace")))
        if not files:
            raise SettingError("file", "is required: send it as multipart form data")
        rules, stored = self._rules(request), self._plants(request)
        plants = [each.load() for each in stored]
        guidance = Guidance(
            self._choices(),
            plant=plants[0] if self.plant and plants else None,
            plants=plants,
            rules=rules or (),
            replace_rules=rules is not None,
        )
        reading = read_sources([Source(*file, guidance) for file in files])
        warn_of_near_fits(reading, plants)
        return Upload(reading, stored)

    def _choices(self) -> Choices:
        ratios = json_object("ratios", self.ratios, '{"sunroof": "2/5"}')
        if not all(isinstance(ratio, str) for ratio in ratios.values()):
            raise SettingError("ratios", 'must be JSON like {"sunroof": "2/5"}')
        columns = json_object("columns", self.columns, '{"colour": "Lack"}')
        others = Choices.from_dict(json_object("choices", self.choices, '{"header_row": 3}'))
        return Choices.from_columns(columns).over(Choices(ratios=ratios).over(others))

    def _rules(self, request: HttpRequest) -> list[RuleRow] | None:
        tables = [named_bytes(each) for each in request.FILES.getlist("rules")]
        if self.rules.lstrip().startswith("{"):
            raise SettingError("rules", 'must be a list, like [{"cars": "Sunroof", "at_most": 2}]')
        if self.rules.strip():
            tables.append(("rules", self.rules.encode(errors="replace")))
        return [rule for table in tables for rule in rules_of(Source(*table))] if tables else None

    def _plants(self, request: HttpRequest) -> list[StoredPlant]:
        owner = access_of(request).owner
        if self.plant in ("", NO_PLANT):
            return [] if self.plant else list(owner.plants.all())
        if not (self.plant.isdecimal() and len(self.plant) < 19):
            raise SettingError("plant", f"must be a saved plant's id, or {NO_PLANT}")
        return [owned_plant(owner, int(self.plant))]


def named_bytes(upload: Any) -> tuple[str, bytes]:
    return clean_name(upload.name or "upload"), upload.read()


def json_object(field: str, text: str, example: str) -> dict[str, Any]:
    try:
        value = json.loads(text or "{}")
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise SettingError(field, f"must be JSON like {example}")
    return value
