import numpy as np

from childmort.analysis import Settings, analyse
from childmort.analysis.findings import findings
from childmort.calc import Survivorship, trussell
from childmort.inputs import Dataset, Table
from support.tables import BORN, WOMEN


def test_headlines_of_small_areas_are_not_picked_for_their_bad_luck():
    women, born = np.round(WOMEN / 15), np.round(BORN / 15).astype(int)
    risks = np.array([0.035, 0.038, 0.041, 0.044, 0.047, 0.051, 0.056])
    truth = trussell(Survivorship(women, born, born * risks)).q5[2]
    deaths = np.random.default_rng(2).binomial(born, risks, (1500, 7))
    areas = Dataset(tables=tuple(Table(counts=Survivorship(women, born, d)) for d in deaths))
    analysis = analyse(areas, Settings(methods=["trussell"]))
    headlines = [found.latest for own in analysis.series if (found := findings(own))]
    assert len(headlines) > 0.99 * len(deaths)
    assert abs(np.mean([point.q5 for point in headlines]) / truth - 1) < 0.03
    assert 0.92 < np.mean([point.lower < truth < point.upper for point in headlines]) < 0.98
