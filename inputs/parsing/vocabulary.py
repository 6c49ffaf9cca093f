"""Every word that the readers know, in English, French, Spanish and Portuguese.

To teach the readers a header, add its word to a line of ``HEADER_WORDS``. Write every word in
lower case and without accents, because that is how the user's text is compared with it. The names
that DHS and MICS give their columns are in programmes.py.
"""


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


def _any(*, en: str = "", fr: str = "", es_pt: str = "", mixed: str = "", short: str = "") -> str:
    """One regular expression. Spanish and Portuguese share a line, as they share many words."""
    return "|".join(filter(None, (mixed, en, fr, es_pt, short)))


# Headers as offices write them

HEADER_WORDS = {
    # Counts that are not those of all women, or of all their children.
    "other": _any(
        mixed=r"(12|twelve|douze|doce|doze) (\w+ )?(months?|mois|meses)|"
        r"(per|par|por) (mother|mere|madre|mae)|masculini\w+|neonat\w+|"
        r"(under|moins|menores) (\w+ ){0,2}(1|5|one|five|un|cinq|cinco)|"
        r"(who|que|qui) (ha\w+|ont eu|tiveram|tuvieron)(?! (died|fallecido|muerto))",
        en=r"still ?births?|stillborn|last|past|previous|at home|elsewhere|away|sex ratio|rates?|"
        r"at least|infant|before|with (\w+ ){0,3}(child\w*|births?)",
        fr=r"morts? nes|derniere?s?|ailleurs|taux|au moins|infantiles?|avant|ayant|avec",
        es_pt=r"(nacid|nascid)[oa]s (muert|mort)[oa]s|ultim[oa]s?|anterior|no domicilio|"
        r"en el hogar|(tiveram|tuvieron) (filh|hij)os|al menos|pelo menos|algun|algum|antes|"
        r"ta[sx]as?|con hij\w+|com filh\w+",
    ),
    "home": _any(
        mixed=r"(with|con|com) (\w+ )?(mother|madre|mae)",
        en=r"households?",
        fr=r"menages?",
        es_pt=r"hogar(es)?|domicilios?|casa",
    ),
    # Units.
    "per 1000": _any(mixed=r"(per|pour|por( cada)?) (1 ?000|thousand|mil|mille)"),
    "per 100": _any(
        mixed=r"(per|pour|por( cada)?) (100|hundred|cien|cem)", fr=r"pour cent(?= femmes)"
    ),
    "thousands": _any(en=r"thousands", fr=r"milliers", es_pt=r"miles|milhares", short=r"000s?"),
    # Kinds of women.
    "childless": _any(
        mixed=r"nullipar\w+|(without|with no|no|sans|sin|sem) "
        r"(children|child|enfants?|hijos|filhos)",
        en=r"childless",
    ),
    "first-birth": _any(
        en=r"first birth", fr=r"premiere naissance", es_pt=r"primer nacimiento|primeiro nascimento"
    ),
    "marriage": _any(
        mixed=r"(duration|duree|duracion|duracao|years|annees|anos) (\w+ ){0,3}"
        r"(marri\w+|mariage|matrimonio|casamento|union|uniao)",
        en=r"marriage duration",
    ),
    "wives": _any(en=r"married", fr=r"mariees", es_pt=r"casadas|unidas"),
    # What is counted.
    "dead": _any(
        en=r"(not|no longer) (surviving|alive|living)|dead|died|deaths?|deceased",
        fr=r"decede\w*|deces|morte?s?",
        es_pt=r"(fallecid|falecid|muert|mort)[oa]s?|defunciones|obitos",
        short=r"cdead",
    ),
    "born": _any(
        en=r"born alive|live ?(births?|born)|born|births?|everborn",
        fr=r"(ne|nee|naissance)s? vivante?s?|nee?s|naissances?",
        es_pt=r"(nacid|nascid|tid)[oa]s viv[oa]s|(nacid|nascid)[oa]s|tenid[oa]s|tid[oa]s|"
        r"nacimientos|nascimentos",
        short=r"[tn]?ceb|chborn|t?hnv|env|fnv",
    ),
    "parity": _any(
        en=r"parity|parities", fr=r"parites?", es_pt=r"paridez|paridade|parturicao", short=r"mceb"
    ),
    "surviving": _any(
        en=r"surviv\w*|living|alive",
        fr=r"en vie|vivante?s?",
        es_pt=r"viv[oa]s|(sobre|super)viv\w+",
        short=r"c?surv|chsurv",
    ),
    # How it is measured.
    "mean": _any(
        mixed=r"(per|par|por) (woman|femme|mujer|mulher)",
        en=r"means?|averages?",
        fr=r"moyen(ne)?s?",
        es_pt=r"promedios?|medi[oa]s?",
        short=r"avg|moy",
    ),
    "percent": _any(
        en=r"per ?cent(age)?s?", fr=r"pourcent\w*", es_pt=r"porcent\w+|percent\w+", short=r"pct"
    ),
    "proportion": _any(en=r"proportions?|share|ratio|fraction", es_pt=r"proporc\w+", short=r"prop"),
    # Who is counted.
    "age": _any(
        en=r"ages?|age ?(gro?u?ps?|gp|g|cat|class)",
        es_pt=r"edad(es)?|idades?|etari[oa]s?",
        short=r"grage|gedad",
    ),
    "women": _any(
        mixed=r"(of|to|de|des|de las|das|pelas|por las|par les) (women|femmes|mujeres|mulheres)|"
        r"(population|poblacion|populacao) fem\w+",
        en=r"women|woman|female pop\w*|population",
        es_pt=r"poblacion|populacao",
        short=r"nwomen|pop",
    ),
    "mothers": _any(en=r"mothers?", fr=r"meres?", es_pt=r"madres?|maes?"),
    "both": _any(
        en=r"both( sexes)?",
        fr=r"(les )?deux sexes",
        es_pt=r"ambos( os| los)?( sexos)?|(hij|filh)[oa]s (e|y|o|ou) (hij|filh)[oa]s|"
        r"(hij|filh)[oa]s as",
    ),
    "male": _any(
        mixed=r"masc\w*",
        en=r"males?|boys?|sons",
        fr=r"garcons?|hommes",
        es_pt=r"hombres|varones|homens|meninos",
    ),
    "female": _any(en=r"girls?|daughters", fr=r"filles?", es_pt=r"hijas|filhas|meninas|ninas"),
    # These can stand for the women or for their daughters.
    "feminine": _any(
        en=r"females?", fr=r"femmes?|feminin\w*", es_pt=r"mujer(es)?|mulher(es)?|femenin\w+"
    ),
    "total": _any(
        en=r"totals?|all", fr=r"totaux|ensemble|tous", es_pt=r"totales|tod[oa]s", short=r"tot"
    ),
    "census": _any(
        en=r"census|year|date|reference|time period",
        fr=r"recensement|annee",
        es_pt=r"censo|ano|anio|fecha|data|referencia",
        short=r"rgph|yr",
    ),
    "sex": _any(en=r"sex(es)?|gender", fr=r"sexe?s?", es_pt=r"sexos?"),
    "children": _any(en=r"child(ren)?|kids", fr=r"enfants?", es_pt=r"hijos?|filhos?|ninos"),
    # Words that change nothing.
    "": _any(
        en=r"numbers?|counts?|sum|of|the|by|and|in|who|are|have|still|ever|now|to|at|groups?|five|"
        r"years|absolut\w*",
        fr=r"nombres?|effectifs?|de|des|du|d|la|le|les|l|et|en|par|a|encore|toujours|groupes?|"
        r"tranches?|ans",
        es_pt=r"numeros?|cantidad|quantidade|las|los|del|y|e|por|que|da|das|do|dos|ac?tual\w*|aun|"
        r"ainda|esta(va)?[mn]|pessoas|personas|grupos?|faixas?|quinquen\w+|anos",
        short=r"no|num|nb|nbre|nro|n|5",
    ),
}
"""For each tag, a regular expression of its words. meanings.py turns a header's tags into a role.

The tags are tried from the top, and each takes its words out of the header. Within a tag, put a
phrase before any word with which it starts.
"""

HEADER_INITIALS = {
    "surviving": _words("cs, hs, hsv, hv, es, esv, ev, eev, fs, fv"),
    "born": _words("ft"),
    "dead": _words("cd, hf, hm, ed, fm"),
    "women": _words("w, fp, nw"),
    "total": _words("t, ens"),
    "feminine": _words("f"),
    "male": _words("h"),
    "m": _words("m"),
}
"""These count only where the header has no other unknown word. M is male, or else mujer."""

ALL_BIRTHS = _words("ft, filhos_tidos, total_de_filhos_tidos")
"""Brazil's 'children had' may include the stillborn."""
SIZE_HEADERS = _words("n, effectif, effectifs")
"""Alone, each heads the number of women."""
SONS_BESIDE_DAUGHTERS = {"hijos": "hijas", "filhos": "filhas", "ninos": "ninas"}
SONS_OR_CHILDREN = ("hijos", "filhos")
STILLBORN = r"still ?b|morts?.nes|(nacid|nascid)[oa]s (muert|mort)"
LIVE_BORN = r"live|viv|hnv|env|fnv"
BORN_AND = r"\b(born|nes|vivants|vivos) (and|et|y|e) (?!que)"
"""The start of a header that names several things, such as 'born and surviving'."""
PARITY = r"parity|parite|paridez|ceb|hnv"
VALUE_HEADERS = _words("value, values, valeur, valor, obs_value, count, n, number, total")
"""The column of numbers in a long table."""
PLACE_HEADER = (
    r"regi[oa]|provin|distri|depart|count(y|ies)|state|estado|municip|commun|comuna|canton|prefec|"
    r"govern|parish|ward|zon[ea]|area|island|divisi|admin|geo"
)
NOT_A_PLACE = r"\b([aá]rea|zon[ae])s? (urba|de r[eé]sid|of resid)|\bestado (civil|con[yj]ugal)"
"""Phrases that have the word for a place in them."""
EDUCATION_HEADER = r"educa|schooling|instru[ck]|escolar"
AGE_GROUP_HEADER = r"gro?u?p|gp|gru|faixa|tranche|quinq|cat|class|5|^g"
"""In a header of ages, this shows that they are grouped."""
WEIGHT_HEADER = r"weight|wgt|wt$|^pesos?\b|^poids|^pond|^fac?tor|^fexp"
FREQUENCY_HEADERS = _words(
    "n, count, count_star(), count(*), cnt, persons, total, effectif, frequence, frecuencia, "
    "frequencia, casos"
)
"""A column with one of these headers, or a weight's, is not used but only suggested."""

STATISTICS = {
    "Estimate": _words("estimate, value, valeur, estimation, valor, estimacion, estimativa"),
    "Mean": _words("mean, moyenne, media"),
    "Sum": _words("sum, somme, suma, soma"),
    "N": _words("n, valid n"),
    "Other": _words(
        "std. deviation, std. error of mean, median, minimum, maximum, variance, standard error, "
        "lower limit, upper limit, ecart type, ecart-type, erreur type, mediane, desv. tip., "
        "desv. desviacion, desviacion estandar, desv. estandar, mediana, minimo, maximo, varianza, "
        "error estandar, limite inferior de confianza, limite superior de confianza, "
        "coeficiente de variacion, desvio padrao, erro desvio, erro padrao, cv"
    ),
}
"""The names of rows or columns that each give one statistic of the same answers."""

# Other exact names for the roles of roles.py

TABLE_ALIASES = {"census_date": "date", "children_ever_born": "children_born"}
RECORD_ALIASES = {"freq": "frequency"}
RATE_ALIASES = {"period": "year", "years": "year", "nmr": "nnmr", "q1": "imr", "q5": "u5mr"}

# The text around a table

TITLE = r"table|tableau|tabla|cuadro|tabela|quadro|annex\w*|anexo"
VARIABLE = r"(variable|variavel|indicator|indicateur|indicador) ?[-:] "
"""The start of a line above a table that says what all its numbers count."""
NOTE = r"sources?|notes?|notas?|fuentes?|fontes?"
CONTINUED = r"continued|cont|suite|continuacion|continuacao"

# The labels of rows

AND_OR = r"and|or|et|ou|y|o|e"
MORE = r"over|more|above|plus|mas|mais"
LESS = r"under|less than|below|moins|menos|menor(?:es)?"
FROM_TO = r"to|a|t|y|e|et|and"
AROUND_AN_AGE = (
    r"years?|yrs?|old|of age|ages?d?|ans?|anos?|de edad|de idade|edad|idade|de|entre|women|"
    r"femmes|mujeres|mulheres"
)
ALL_AGES = r"(?:.+ |sub-?|sous-)?totals?(?: general| geral)?|all|tous|todas(?: las)?.*"
NO_DURATION = r"never[ -]married|single|childless|no births?"
OF_WHICH = r"of which|of whom|dont|de l[oa]s cuales|d[oa]s quais"
CENSUS = r"census|recensement|censo|rgph"

# Answers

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
NO_CHILDREN = NONE | _words(
    "no child, childless, zero, aucun enfant, sans enfant, sin hijos, ningun hijo, sem filhos, "
    "nenhum filho"
)
NOT_IN_UNIVERSE = _words("niu, niu (not in universe), not in universe")
NOT_APPLICABLE = _words("n/a, not applicable, no aplica, nao se aplica, non concerne")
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
BOTH_SEXES = TOTAL | _words("ambos sexos, ambos os sexos, deux sexes, les deux sexes")
NEPALI_MONTHS = (
    "baisakh baishakh vaisakh बैशाख वैशाख बैसाख",
    "jestha jeth जेठ ज्येष्ठ",
    "asar ashar asadh ashad ashadh असार आषाढ",
    "shrawan srawan sharwan shravan sawan saun साउन श्रावण",
    "bhadra bhadau भदौ भाद्र",
    "ashwin aswin asoj असोज आश्विन",
    "kartik karthik kattik कार्तिक कात्तिक",
    "mangsir mangshir mansir मंसिर मङ्सिर",
    "poush paush push पुस पुष पौष",
    "magh माघ",
    "falgun phagun fagun फागुन फाल्गुन",
    "chaitra chait चैत चैत्र",
)
"""The spellings of each month of the Nepali calendar."""
MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)
