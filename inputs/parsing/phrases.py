"""What a header says, in English, French, Spanish or Portuguese, or as analysts abbreviate it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from .vocabulary import NONE, NOT_STATED
from .words import plain

NOT_KNOWN = "?"
"""The class of the women who did not state their number of children."""

_PHRASES = {
    # Counts that are not those of all women, or of all their children. They come first.
    "other": r"still ?births?|stillborn|morts? nes|(nacid|nascid)[oa]s (muert|mort)[oa]s|"
    r"(12|twelve|douze|doce|doze) (\w+ )?(months?|mois|meses)|last|past|previous|derniere?s?|"
    r"ultim[oa]s?|anterior|at home|elsewhere|away|ailleurs|no domicilio|en el hogar|"
    r"(per|par|por) (mother|mere|madre|mae)|sex ratio|masculini\w+|rates?|taux|"
    r"(tiveram|tuvieron) (filh|hij)os|"
    r"at least|au moins|al menos|pelo menos|algun|algum|infant|infantiles?|neonat\w+|"
    r"(before|avant|antes)|(under|moins|menores) (\w+ ){0,2}(1|5|one|five|un|cinq|cinco)|"
    r"ta[sx]as?|with (\w+ ){0,3}(child\w*|births?)|ayant|avec|con hij\w+|com filh\w+|"
    r"(who|que|qui) (ha\w+|ont eu|tiveram|tuvieron)(?! (died|fallecido|muerto))",
    "home": r"households?|menages?|hogar(es)?|domicilios?|casa|"
    r"(with|con|com) (\w+ )?(mother|madre|mae)",
    "per 1000": r"(per|pour|por( cada)?) (1 ?000|thousand|mil|mille)",
    "per 100": r"(per|pour|por( cada)?) (100|hundred|cien|cem)|pour cent(?= femmes)",
    "thousands": r"000s?|thousands|milliers|miles|milhares",
    "childless": r"childless|nullipar\w+|(without|with no|no|sans|sin|sem) "
    r"(children|child|enfants?|hijos|filhos)",
    "first-birth": r"(first birth|premiere naissance|primer nacimiento|primeiro nascimento)",
    "marriage": r"(duration|duree|duracion|duracao|years|annees|anos) (\w+ ){0,3}"
    r"(marri\w+|mariage|matrimonio|casamento|union|uniao)|marriage duration",
    "wives": r"married|mariees|casadas|unidas",
    "dead": r"(not|no longer) (surviving|alive|living)|dead|died|deaths?|deceased|decede\w*|deces|"
    r"morte?s?|(fallecid|falecid|muert|mort)[oa]s?|defunciones|obitos|cdead",
    "born": r"born alive|live ?(births?|born)|(ne|nee|naissance)s? vivante?s?|"
    r"(nacid|nascid|tid)[oa]s viv[oa]s|born|births?|nee?s|naissances?|(nacid|nascid)[oa]s|"
    r"tenid[oa]s|tid[oa]s|nacimientos|nascimentos|[tn]?ceb|chborn|t?hnv|env|fnv|everborn",
    "parity": r"parit(y|ies|es?)|paridez|paridade|parturicao|mceb",
    "surviving": r"surviv\w*|surv|c?surv|chsurv|living|alive|en vie|vivante?s?|viv[oa]s|"
    r"(sobre|super)viv\w+",
    "mean": r"means?|averages?|avg|moy|moyen(ne)?s?|promedios?|medi[oa]s?|"
    r"(per|par|por) (woman|femme|mujer|mulher)",
    "percent": r"per ?cent(age)?s?|pct|pourcent\w*|porcent\w+|percent\w+",
    "proportion": r"prop|proportions?|proporc\w+|share|ratio|fraction",
    "age": r"ages?|age ?(gro?u?ps?|gp|g|cat|class)|edad(es)?|idades?|etari[oa]s?|grage|gedad",
    "women": r"(of|to|de|des|de las|das) (women|femmes|mujeres|mulheres)|n?women|woman|"
    r"(population|poblacion|populacao) fem\w+|female pop\w*|pop(ulation)?|poblacion|populacao",
    "mothers": r"mothers?|meres?|madres?|maes?",
    "both": r"both( sexes)?|(les )?deux sexes|ambos( os| los)?( sexos)?|"
    r"(hij|filh)[oa]s (e|y|o|ou) (hij|filh)[oa]s|(hij|filh)[oa]s as",
    "male": r"males?|boys?|sons|masc\w*|garcons?|hommes|hombres|varones|homens|meninos",
    "female": r"girls?|daughters|filles?|hijas|filhas|meninas|ninas",
    "feminine": r"females?|femmes?|mujer(es)?|mulher(es)?|feminin\w*|femenin\w+",
    "total": r"totals?|totales|totaux|tot|all|ensemble|tod[oa]s|tous",
    "census": r"census|recensement|censo|rgph|year|yr|annee|ano|anio|date|fecha|data|"
    r"reference|referencia|time period",
    "sex": r"sexe?s?|sexos?|gender",
    "children": r"child(ren)?|kids|enfants?|hijos?|filhos?|ninos",
    "": r"numbers?|no|num|nb|nbre|nombres?|numeros?|nro|n|counts?|cantidad|quantidade|effectifs?|"
    r"sum|of|the|by|and|in|who|are|have|still|ever|now|to|at|de|des|du|d|la|las|los|le|les|l|"
    r"del|et|y|e|en|par|por|que|da|das|do|dos|a|encore|toujours|ac?tual\w*|aun|ainda|"
    r"groups?|groupes?|grupos?|faixas?|tranches?|quinquen\w+|five|5|years|ans|anos|absolut\w*",
}
_PATTERNS = {tag: re.compile(rf"\b(?:{words})\b") for tag, words in _PHRASES.items()}
_SHORT = {
    **dict.fromkeys(("cs", "hs", "hsv", "hv", "es", "esv", "ev", "eev", "fs", "fv"), "surviving"),
    **dict.fromkeys(("cd", "hf", "hm", "ed", "fm"), "dead"),
    **dict.fromkeys(("w", "fp", "nw"), "women"),
    **dict.fromkeys(("t", "ens"), "total"),
    "f": "feminine",
    "m": "m",
    "h": "male",
}
"""Taken only where the header has no other word that is not known."""
_UNIVERSE = re.compile(
    r"\b(aged? |agees de )?1\d (years |ans |anos )?((and|or|et|ou|y|o|e) "
    r"(over|older|above|more|plus|mas|mais)|\+|(to |a )?[4-7]\d)( years| ans| anos)?"
    r"( of age| de idade| de edad)?"
)
"""Which women were asked, as in 'aged 12 and over'."""
_YEAR = re.compile(r"\b(19|20)\d\d\b")
_FOOTNOTE = re.compile(r"[*†¹²³⁴]+|(?<=[^\W\d]) ?\((\d|[a-e])\)$|\b\d/")
_CLASS = re.compile(
    r"(?:(?:parity|parite|paridez|ceb|hnv|env|[px]) ?)?(\d\d?)(?: (?:child\w*|enfants?|hijos?|"
    r"filhos?))?( ?(?:(?:and|or|et|ou|y|o|e) )?(?:\+|more|over|above|plus|mas|mais))?"
    r"(?: (?:child\w*|enfants|hijos|filhos))?"
)
_UNKNOWN = re.compile(
    r"(?:(?:parity|parite|paridez|ceb|hnv|women|with|number|of|children) )*"
    r"(.*?)(?: (?:parity|ceb))?"
)


@dataclass(frozen=True)
class Header:
    tags: frozenset[str]
    rest: str = ""
    """The words that are not known."""
    year: str = ""
    children: str = ""
    """If it heads the women with so many: 3, 10+, or ``NOT_KNOWN``."""


@lru_cache(maxsize=4096)
def header_of(text: str) -> Header:
    """
    >>> sorted(header_of("Promedio de hijos nacidos vivos").tags), header_of("10 et plus").children
    (['born', 'children', 'mean'], '10+')
    """
    text = text.removesuffix(".0")
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[^\W\d])(?=\d)", " ", _FOOTNOTE.sub("", text))
    text = text[:300].replace("%", " percent ").replace("‰", " per 1000 ")
    words = " ".join(re.findall(r"[^\W_]+|\+", plain(text)))
    if words in ("98", "99"):
        words = "not stated"
    if match := _CLASS.fullmatch(words):
        return Header(frozenset(), children=f"{int(match[1])}{'+' * bool(match[2])}")
    if words in NONE:
        return Header(frozenset(), children="0")
    if (match := _UNKNOWN.fullmatch(words)) and match[1] and match[1] in NOT_STATED:
        return Header(frozenset(), children=NOT_KNOWN)
    words = _UNIVERSE.sub("", words)
    years = {match[0] for match in _YEAR.finditer(words)}
    tags, rest = set(), _YEAR.sub("", words) if len(years) == 1 else words
    for tag, pattern in _PATTERNS.items():
        rest, found = pattern.subn("|", rest)
        tags |= {tag} if found and tag else set()
    unknown = rest.replace("|", " ").split()
    if set(unknown) <= _SHORT.keys():
        tags, unknown = tags | {_SHORT[word] for word in unknown}, []
    if words in ("n", "effectif", "effectifs"):
        tags.add("size")
    if tags & {"per 100", "per 1000"}:
        tags.add("mean" if tags & {"women", "feminine"} else "proportion")
        tags -= {"women", "feminine"}
    if "born" in tags and re.search(r"\b(born|nes|vivants|vivos) (and|et|y|e) (?!que)", words):
        tags.add("several")
    return Header(frozenset(tags), " ".join(unknown), years.pop() if len(years) == 1 else "")


def unit_of(text: str) -> float:
    """What a 1 stands for under this header.

    >>> unit_of("Children ever born per 1,000 women"), unit_of("Women ('000)")
    (0.001, 1000)
    """
    tags = header_of(text).tags
    units = {"per 1000": 0.001, "per 100": 0.01, "thousands": 1000}
    return next((unit for tag, unit in units.items() if tag in tags), 1)


def is_age_header(text: str) -> bool:
    tags = header_of(text).tags
    return bool(tags & {"age", "marriage", "first-birth"}) and not tags & {"mean", "dead"}


def is_date_header(text: str) -> bool:
    header = header_of(text)
    return header.tags == {"census"} and not header.rest


def is_sex_header(text: str) -> bool:
    header = header_of(text)
    return header.tags - {"children"} == {"sex"} and not header.rest
