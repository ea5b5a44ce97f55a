"""Figures as the scripts in static/js/format.js write them."""

from django import template
from django.utils.safestring import mark_safe

register = template.Library()


@register.filter
def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{seconds * 1000:.{1 if seconds < 0.01 else 0}f} ms"
    if seconds < 60:
        return f"{seconds:.1f} s"
    return "{} min {} s".format(*divmod(round(seconds), 60))


@register.filter
def percent(share: float) -> str:
    return f"{share:.1%}"


@register.filter
def ticks(needs: list[int]) -> str:
    """A class's options as table cells. A template loop would take seconds on a large day."""
    return mark_safe("".join(f'<td class="needs">{"●" if need else ""}</td>' for need in needs))
