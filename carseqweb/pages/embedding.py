"""The run page's scripts and styles in a form that fits inside one HTML file."""

import base64
import json
import posixpath
import re
from pathlib import Path

from django.contrib.staticfiles import finders

STYLES = ("css/base.css", "css/components.css", "css/watch.css", "css/plan.css", "css/factory.css")
SCRIPTS = ("js/before-paint.js", "plotly/plotly.min.js")
MODULES = ("js/site.js", "js/factory/on-run-page.js", "js/run/watch-page.js")

_RELATIVE_IMPORT = re.compile(r'(?<=from ")\.[^"]+')


def embedded_assets() -> dict[str, object]:
    """Everything is a data: URL, so nothing in it can end the element that holds it."""
    imports: dict[str, str] = {}
    for path in MODULES:
        _add_module(path, imports)
    return {
        "styles": [_data_url("text/css", _source(path)) for path in STYLES],
        "scripts": [_data_url("text/javascript", _source(path)) for path in SCRIPTS],
        "import_map": json.dumps({"imports": imports}),
        "modules": MODULES,
    }


def _add_module(path: str, imports: dict[str, str]) -> None:
    """A data: URL has no folder, so relative imports become names in the import map."""

    def named(relative: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(path), relative[0]))
        _add_module(imported, imports)
        return imported

    if path not in imports:
        imports[path] = ""
        imports[path] = _data_url("text/javascript", _RELATIVE_IMPORT.sub(named, _source(path)))


def _source(path: str) -> str:
    return Path(str(finders.find(path))).read_text(encoding="utf-8")


def _data_url(media_type: str, text: str) -> str:
    return f"data:{media_type};charset=utf-8;base64,{base64.b64encode(text.encode()).decode()}"
