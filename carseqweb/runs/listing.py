"""Searching, sorting and paging for the lists of instances, runs and experiments."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

PAGE_SIZE = 25
LONGEST_SEARCH = 200

_WHOLE_NUMBER = re.compile(r"(?<![\d.])\d+")
_ACCENT = re.compile("[\u0300-\u036f]")


@dataclass(frozen=True)
class Column:
    """A column to sort by. `ascending` and `descending` describe the two directions in a menu.

    `value` is a field or, where the database cannot sort, a function from rows to their keys by id.
    """

    title: str
    value: str | Callable[[QuerySet[Any]], Mapping[int, Any]]
    ascending: str = "lowest first"
    descending: str = "highest first"


def natural_key(text: str) -> str:
    """Ignores case and accents, and puts "week 2" before "week 10" and 0.25 before 0.5."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return _WHOLE_NUMBER.sub(lambda digits: digits[0].zfill(20), _ACCENT.sub("", letters))


def name_keys(rows: QuerySet[Any]) -> dict[int, str]:
    return {pk: natural_key(name) for pk, name in rows.values_list("pk", "name")}


def newest_first(title: str) -> dict[str, Column]:
    """The column that every list has, and sorts by unless asked otherwise."""
    return {"created": Column(title, "pk", "oldest first", "newest first")}


def name_contains(word: str) -> Q:
    """In any case. SQLite's LIKE ignores the case of ASCII letters only."""
    return Q(name__icontains=word) if word.isascii() else Q(name__iregex=re.escape(word))


class Listing:
    """What a list's address asks for: `?q=words&sort=-column&page=2`."""

    def __init__(self, request: HttpRequest, columns: Mapping[str, Column]) -> None:
        self._request, self._columns = request, columns
        self.search = request.GET.get("q", "").replace("\0", "").strip()[:LONGEST_SEARCH]
        asked = request.GET.get("sort", "")
        self.sort = asked if asked.removeprefix("-") in columns else "-created"
        self.column, self.is_descending = self.sort.removeprefix("-"), self.sort.startswith("-")

    @property
    def words(self) -> list[str]:
        """Every word must match. "beta = 2" is the one word "beta=2"."""
        return re.sub(r"\s*=\s*", "=", self.search).split()

    @property
    def sort_choices(self) -> list[tuple[str, str]]:
        return [
            (sign + key, f"{column.title}, {direction}")
            for key, column in self._columns.items()
            for sign, direction in (("", column.ascending), ("-", column.descending))
        ]

    @property
    def headings(self) -> dict[str, dict[str, str]]:
        """For each column its title, its `aria-sort`, and the sorting that a click asks for."""
        direction = "descending" if self.is_descending else "ascending"
        return {
            key: {
                "title": column.title,
                "direction": direction if key == self.column else "",
                "next": f"-{key}" if key == self.sort else key,
            }
            for key, column in self._columns.items()
        }

    def page(self, rows: QuerySet[Any]) -> Page:
        """The page that is asked for. Only its own rows are loaded whole."""
        page = Paginator(self._sorted_ids(rows), PAGE_SIZE).get_page(self._request.GET.get("page"))
        loaded = rows.in_bulk(list(page))
        page.object_list = [loaded[pk] for pk in page if pk in loaded]
        return page

    def _sorted_ids(self, rows: QuerySet[Any]) -> Any:
        """Blanks come last. Ties are newest first, so that no row is on two pages."""
        value, ids = self._columns[self.column].value, rows.values_list("pk", flat=True)
        if isinstance(value, str):
            direction = F(value).desc if self.is_descending else F(value).asc
            return ids.order_by(direction(nulls_last=True), "-pk")
        keys, newest = value(rows), list(ids.order_by("-pk"))
        keyed = (pk for pk in newest if pk in keys)
        blanks = [pk for pk in newest if pk not in keys]
        return sorted(keyed, key=keys.__getitem__, reverse=self.is_descending) + blanks

    def respond(
        self, template: str, page: Page, deletable: QuerySet[Any], **context: Any
    ) -> HttpResponse:
        """The list. With `?part=ids`, the ids on all its pages that "Select all" stands for."""
        if self._request.GET.get("part") == "ids":
            return JsonResponse({"ids": list(deletable.values_list("pk", flat=True))})
        context |= {"listing": self, "page": page, "deletable": deletable.count()}
        return render(self._request, template, context)
