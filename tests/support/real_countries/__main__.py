"""Fits the errors to all the countries, and judges that way of fitting by cross-validation."""

from concurrent.futures import ProcessPoolExecutor

from childmort.calc.data import records
from childmort.calc.trends.source_errors import source_errors
from support import validation
from support.needs import ROOT
from support.real_countries import age_patterns, neonatal, tables
from support.real_countries.cases import ALL, ALONE, CENSUSES, countries
from support.real_countries.fitting import cross_validated, whole_fit

FOLDS = 5

if __name__ == "__main__":
    every = countries()
    with ProcessPoolExecutor() as pool:
        whole = pool.submit(whole_fit)
        under_five, infant, predicted, modelled = zip(
            *pool.map(cross_validated, range(FOLDS), [FOLDS] * FOLDS), strict=True
        )
    text = tables.data_file(whole.result(), every)
    # The second copy lets the tests of a plain clone find a change that no fit has made.
    for folder in ("calc/data", "tests/calc/reference"):
        (ROOT / folder / "source-errors.csv").write_text(text, encoding="utf-8")
        path = ROOT / folder / "log-quadratic-errors.csv"
        path.write_text(age_patterns.data_file(), encoding="utf-8")
    records.cache_clear()
    source_errors.cache_clear()
    validation.write("errors", tables.errors_table())
    parts = [
        tables.scores_table("q(5)", [trial for fold in under_five for trial in fold]),
        tables.scores_table(
            "q(1)", [trial for fold in infant for trial in fold], (ALL, ALONE["census"], CENSUSES)
        ),
    ]
    validation.write("real-countries", "\n\n".join(parts))
    validation.write("unseen-survey", tables.predictions_table(predicted))
    validation.write("model-errors", age_patterns.errors_table())
    tried = [trial for fold in modelled for trial in fold]
    validation.write("modelled-neonatal", neonatal.scores_table(tried))
