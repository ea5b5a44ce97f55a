from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.plants.service import check_plant_rules, columns_of, owned_plant, summarise_plant


def plant_list(request: HttpRequest) -> HttpResponse:
    plants = [(stored, stored.load()) for stored in access_of(request).owner.plants.all()]
    return render(request, "plants/list.html", {"plants": plants})


def plant_page(request: HttpRequest, pk: int) -> HttpResponse:
    stored = owned_plant(access_of(request).owner, pk)
    plant = stored.load()
    data = summarise_plant(stored) | {
        "columns": columns_of(plant),
        "checked_rules": check_plant_rules(plant, plant.choices.rules or ()),
    }
    return render(request, "plants/plant.html", {"plant": stored, "data": data})
