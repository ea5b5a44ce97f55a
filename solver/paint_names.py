"""The colour in which to draw a paint whose name says what it looks like."""

import re
from unicodedata import normalize

# English, German, French, Spanish, Italian, Portuguese, Czech, Polish, Dutch, Swedish, Turkish,
# Russian, Chinese, Japanese and Korean, where a language has a plain word for the colour.
_NAMES = {
    "#1a1a1a": "black schwarz noir noire negro nero preto černá černý czarny zwart svart siyah "
    "черный чёрный 黑 黒 ブラック 검정 블랙",
    "#fafafa": "white weiss blanc blanche blanco bianco branco bílá bílý biały wit vit beyaz "
    "белый 白 ホワイト 흰색 화이트",
    "#c0c4c9": "silver silber argent plata argento prata stříbrná srebrny zilver gümüş "
    "серебристый 银 銀 シルバー 은색 실버",
    "#7d8288": "grey gray grau gris grigio cinza šedá šedý szary grijs grå gri серый 灰 グレー "
    "회색",
    "#3f444a": "anthracite anthrazit antracita graphite graphit charcoal",
    "#d0202a": "red rot rouge rojo rosso vermelho červená červený czerwony rood röd kırmızı "
    "красный 红 紅 赤 レッド 빨강 레드",
    "#7a1f33": "burgundy bordeaux maroon",
    "#2160c4": "blue blau bleu bleue azul blu modrá modrý niebieski blauw blå mavi синий "
    "蓝 藍 青 ブルー 파랑 블루",
    "#1b2a5c": "navy",
    "#1fa9a4": "turquoise türkis teal cyan",
    "#2e8b47": "green grün gruen vert verte verde zelená zelený zielony groen grön yeşil "
    "зеленый зелёный 绿 緑 グリーン 초록",
    "#f5d020": "yellow gelb jaune amarillo giallo amarelo žlutá žlutý żółty geel gul sarı "
    "желтый жёлтый 黄 イエロー 노랑",
    "#f07f1a": "orange naranja arancione laranja oranžová pomarańczowy oranje оранжевый 橙",
    "#7a4a26": "brown braun brun marron marrón marrone marrom hnědá brązowy bruin коричневый 棕 茶",
    "#d9c7a3": "beige béžová beżowy sand cream",
    "#c9a227": "gold dorado oro złoty 金",
    "#a9713a": "bronze copper kupfer",
    "#7b3fa0": "purple violet violett lila viola morado fialová fioletowy 紫",
    "#ee8fb5": "pink rosa rose růžová różowy",
}
_COLOURS = {name: colour for colour, names in _NAMES.items() for name in names.split()}
# These are written without spaces, or end a German compound such as Tiefschwarz.
_ENDINGS = ("schwarz", "weiss", "silber", "grau", "blau", "grün", "gelb", "braun", "rot")


def css_colour(paint: str) -> str | None:
    """`Midnight blue` and `Tiefschwarz` have one; a code such as `H8G` has none.

    Of several colours' names the last counts, as in `Silver grey`.
    """
    found = None
    for word in re.findall(r"[^\W\d_]+", normalize("NFKC", paint[:200]).casefold()):
        within = (name for name in _COLOURS if name >= "\u3000" and name in word)
        ending = (name for name in _ENDINGS if word.endswith(name) and len(word) > len(name) + 3)
        name = word if word in _COLOURS else next(within, None) or next(ending, None)
        found = _COLOURS[name] if name else found
    return found
