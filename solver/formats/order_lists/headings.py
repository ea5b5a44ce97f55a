"""The headings that give a column of an order list its role, as `text.plain` writes them."""

# The most telling come first.
CAR_HEADINGS = (
    *("identifier", "ident", "vin", "car id", "vehicle id", "id", "order id", "order number"),
    *("order no", "order nr", "serial", "serial number", "chassis", "car", "vehicle", "order"),
    *("reference", "ref", "commande", "auftrag", "pedido"),
)
CLASS_HEADINGS = ("class", "class number", "class id", "classe", "klasse")
QUANTITY_HEADINGS = (
    *("quantity", "qty", "count", "demand", "cars", "number of cars", "no of cars", "units"),
    *(
        "how many",
        "quantite",
        "qte",
        "nombre",
        "anzahl",
        "menge",
        "stuck",
        "stuckzahl",
        "cantidad",
        "quantita",
    ),
)
COLOUR_HEADINGS = ("colour", "color", "paint", "couleur", "teinte", "farbe", "colore")
ROLE_HEADINGS = {*CAR_HEADINGS, *CLASS_HEADINGS, *QUANTITY_HEADINGS, *COLOUR_HEADINGS}
