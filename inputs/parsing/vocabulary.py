"""What the common answers are called in English, French, Spanish and Portuguese."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


YES = _words("yes, y, true, oui, vrai, si, verdadero, sim, verdadeiro")
NO = _words("no, n, false, non, faux, falso, nao")
LIVING = _words("alive, living, surviving, vivant, vivante, en vie, vivo, viva")
DEAD = _words("dead, died, deceased, decede, decedee, mort, morte, muerto, muerta, morto, morta")
MALE = _words(
    "male, boy, man, masculin, garcon, homme, masculino, hombre, varon, nino, homem, menino, "
    "rapaz, homens, varones"
)
FEMALE = _words(
    "f, female, girl, woman, feminin, fille, femme, femenino, mujer, nina, feminino, mulher, "
    "menina, rapariga, hembra, mujeres, mulheres"
)
NONE = _words("none, no children, aucun, aucune, ninguno, ninguna, nenhum, nenhuma")
NO_SCHOOLING = NONE | _words("no education, no schooling, pre-primary or none, sin educacion")
NO_VALUE = _words(", ., na, nan, nat, null")
"""How programs write an empty cell."""
BLANK = NO_VALUE | _words("-, n/a, none, not applicable")
NOT_STATED = (BLANK - NO_SCHOOLING) | _words(
    "missing, unknown, not stated, don't know, dk, dk/missing, "
    "missing/dk, no response, inconsistent, niu, niu (not in universe), "
    "manquant, nsp, ne sait pas, non declare, non reponse, no sabe, ns, ignorado, no responde, "
    "no declarado, sin informacion, nao sabe, sem informacao, nao declarado, "
    "not known, not reported, not specified, unspecified, unstated, undeclared, n s, n d, nd, "
    "n.d., n.s., non declares, non declaree, inconnu, indetermine, non precise, ignorada, "
    "no declarada, no especificado, no especificada, sin declarar, desconocido, desconocida, "
    "nao declarada, sem declaracao, desconhecido, desconhecida"
)
TOTAL = _words(
    "total, all, both, both sexes, ensemble, todos, ambos, national, nacional, whole country, "
    "total country, total pais, total del pais, total nacional, total do pais, ensemble du pays, "
    "all women, toutes les femmes, todas las mujeres, todas as mulheres"
)
RESIDENCE = _words("urban, rural, urbain, urbaine, rurale, urbano, urbana, semi-urban")
PLACE = re.compile(
    r"regi[oa]|provin|distri|depart|count(y|ies)|state|estado|municip|commun|comuna|canton|prefec|"
    r"govern|parish|ward|zon[ea]|area|island|divisi|admin|geo"
)
MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)


RECORD_ALIASES = {"freq": "frequency"}
