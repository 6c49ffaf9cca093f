"""What the common answers are called in English, French, Spanish and Portuguese."""

import re
import unicodedata


def plain(text: str) -> str:
    """Lower case, without accents or the code that an export may put in front: '1. Sí' is 'si'."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("’", "'"))
    word = "".join(c for c in letters if not unicodedata.combining(c))
    return re.sub(r"^[\[(]?\d+[\]).:]+ *(?=[^\W\d])", "", word).strip()


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


YES = _words("yes, y, true, oui, vrai, si, verdadero, sim, verdadeiro")
NO = _words("no, n, false, non, faux, falso, nao")
LIVING = _words("alive, living, surviving, vivant, vivante, en vie, vivo, viva")
DEAD = _words("dead, died, deceased, decede, decedee, mort, morte, muerto, muerta, morto, morta")
MALE = _words(
    "male, boy, man, masculin, garcon, homme, masculino, hombre, varon, nino, homem, menino, rapaz"
)
FEMALE = _words(
    "f, female, girl, woman, feminin, fille, femme, femenino, mujer, nina, feminino, mulher, "
    "menina, rapariga"
)
NO_SCHOOLING = _words(
    "none, no education, no schooling, pre-primary or none, aucun, aucune, ninguno, ninguna, "
    "sin educacion, nenhum, nenhuma"
)
BLANK = _words(", ., -, na, n/a, nan, nat, null, none, not applicable")
NOT_STATED = (BLANK - NO_SCHOOLING) | _words(
    "missing, unknown, not stated, don't know, dk, dk/missing, "
    "missing/dk, no response, inconsistent, niu, niu (not in universe), "
    "manquant, nsp, ne sait pas, non declare, non reponse, no sabe, ns, ignorado, no responde, "
    "no declarado, sin informacion, nao sabe, sem informacao, nao declarado"
)
TOTAL = _words("total, all, both, both sexes, ensemble, todos, ambos")
