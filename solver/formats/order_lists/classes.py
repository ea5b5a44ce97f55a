"""The classes of an order list, under the file's own names for them where it has any."""

from solver.formats.cars import ClassKey, classes_of
from solver.formats.order_lists.columns import Columns
from solver.formats.tables.table import Row
from solver.formats.text import is_whole
from solver.instance import CarClass
from solver.limits import limit


def class_labels(
    rows: list[Row], columns: Columns, class_keys: list[ClassKey], are_cars: bool
) -> list[str]:
    """The file's own name for each row's class, if it has names that each mean one thing."""
    column = columns.label if are_cars or columns.label is not None else columns.key
    if column is None:
        return []
    labels = [row[column] for row in rows]
    meanings = set(zip(labels, class_keys, strict=True))
    fits = len(meanings) == len(set(labels)) <= limit("classes")
    return labels if all(labels) and fits else []


def labelled_classes(
    class_keys: list[ClassKey],
    quantities: list[int],
    labels: list[str],
    earlier: list[tuple[ClassKey, str]],
    is_class_list: bool,
) -> tuple[tuple[CarClass, ...], list[int]]:
    """The classes, and the class of each row and then of each car of the day before."""
    counts = quantities + [0] * len(earlier)
    if not labels:
        return classes_of(class_keys + [class_key for class_key, _ in earlier], counts)
    key_of = dict(zip(labels, class_keys, strict=True))
    label_of = dict(zip(class_keys, labels, strict=True))
    labels = labels.copy()
    for class_key, label in earlier:
        if not label or key_of.setdefault(label, class_key) != class_key:
            label = label_of.setdefault(class_key, f"Day before {len(label_of) + 1}")
            key_of[label] = class_key
        labels.append(label)
    demand = dict.fromkeys(labels, 0)
    for label, count in zip(labels, counts, strict=True):
        demand[label] += count
    are_numbers = all(is_whole(label) and str(abs(int(label))) == label for label in demand)
    ordered = sorted(demand, key=int) if are_numbers and not is_class_list else list(demand)
    index = {label: c for c, label in enumerate(ordered)}
    classes = tuple(
        CarClass(int(n) if are_numbers else n, demand[n], key_of[n][1], key_of[n][0])
        for n in ordered
    )
    return classes, [index[label] for label in labels]
