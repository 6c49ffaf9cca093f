"""The checks: what each expects, what it needs, and what its verdicts mean for the estimates."""

from dataclasses import dataclass

from ...inputs.surfaces import column, offered
from ...words.text import Text

NOT_CHECKED = "not-checked"


@dataclass(frozen=True, kw_only=True)
class Check:
    expects: Text
    needs: Text
    plausible: Text
    doubtful: Text
    """What the verdicts of these two names mean for the estimates."""
    role: str = ""
    """The role of a column that it needs, and that the user may have to name."""

    def meaning(self, verdict: str) -> Text:
        """What this verdict means for the estimates."""
        if verdict == "plausible":
            return self.plausible
        if verdict == "inconclusive":
            return Text(
                "Chance could explain this. If it does not: {doubtful}", doubtful=self.doubtful
            )
        if verdict == "doubtful":
            return self.doubtful
        needs = self.needs
        if self.role and offered("column"):
            needs = Text("{needs} ({column})", needs=needs, column=column(self.role))
        return Text("It needs more than these data have: {needs}.", needs=needs)


_TABLE = Text("a summary table or a women's file")
CHECKS = {
    "age-pattern": Check(
        expects=Text("The age pattern of mortality is a known one"),
        needs=Text("birth histories, or counts by age"),
        plausible=Text(
            "The split of deaths between the first month, the first year and later is a usual one."
        ),
        doubtful=Text(
            "Early deaths may be omitted, or ages at death misstated; but some populations do "
            "lie outside the model life tables. Under-five mortality is safer than its parts, "
            "and indirect estimates of infant mortality are unsure."
        ),
    ),
    "older-mothers": Check(
        expects=Text("Older women's children had higher mortality"),
        needs=Text("children by their mother's age at the survey"),
        plausible=Text("Older women do not omit enough dead children to hide a decline."),
        doubtful=Text(
            "Older women may omit dead children, which makes the earlier estimates too low. "
            "Otherwise, mortality has risen."
        ),
    ),
    "education": Check(
        expects=Text("Mortality is higher where mothers have least schooling"),
        needs=Text("birth histories, or counts by age, with the mother's education"),
        plausible=Text("There is no sign that the least schooled omit more dead children."),
        doubtful=Text(
            "The least schooled may omit dead children. Levels are then too low, and "
            "differentials too small."
        ),
        role="education",
    ),
    "age-at-birth": Check(
        expects=Text("The children of teenage mothers die more often"),
        needs=Text("birth histories, or counts by age, with the mother's age at each birth"),
        plausible=Text("There is no sign that the deaths of first children are omitted."),
        doubtful=Text(
            "Early births that ended in death may be omitted, or dates misstated. Rates by "
            "mother's age and birth order are unsure."
        ),
    ),
    "trend": Check(
        expects=Text("Mortality has fallen over time"),
        needs=Text("birth histories over 15 years, or counts by birth cohort"),
        plausible=Text("Earlier deaths are not omitted enough to hide a decline."),
        doubtful=Text(
            "Earlier deaths may be omitted, unless war, famine or an epidemic explains a "
            "rise. Confirm the trend from another source."
        ),
    ),
    "sex-ratio": Check(
        expects=Text("102 to 107 boys are born for 100 girls"),
        needs=Text("the children's sex"),
        plausible=Text("Neither sex seems to be omitted more than the other."),
        doubtful=Text(
            "One sex may be omitted, above all its dead, unless births are selected by sex. "
            "Estimates by sex are unsure, and the level may be too low."
        ),
    ),
    "sex-differential": Check(
        expects=Text("Boys die more often than girls"),
        needs=Text("the children's sex"),
        plausible=Text("There is no sign that dead boys are omitted."),
        doubtful=Text(
            "Dead boys may be omitted or the sexes swapped, unless girls get worse care. "
            "Confirm estimates by sex from another source."
        ),
    ),
    "womens-ages": Check(
        expects=Text("The women's ages follow a smooth curve"),
        needs=Text("a summary table or a women's file, which has the childless too"),
        plausible=Text("No age group of women is far too large or too small."),
        doubtful=Text(
            "Women may be missed or put in the wrong age group, unless migration or past "
            "fertility explains it. Parities, and the estimates from that group, are unsure."
        ),
    ),
    "heaping": Check(
        expects=Text("Deaths do not heap at 12 months"),
        needs=Text("birth histories with 20 deaths at 10 to 14 months"),
        plausible=Text("Rounding to one year moves few deaths out of infancy."),
        doubtful=Text(
            "Ages at death are rounded to one year. Infant mortality is probably too low and "
            "child mortality too high; under-five mortality is hardly affected."
        ),
    ),
    "displacement": Check(
        expects=Text("Births are not moved out of the last five years"),
        needs=Text("birth histories that reach back eight years"),
        plausible=Text(
            "There is no sign that births were backdated to avoid the questions on young children."
        ),
        doubtful=Text(
            "Births seem backdated or omitted, which spares the questions on young children. "
            "If the dead are moved more, the latest rates are too low and the decline too "
            "steep: quote ten-year rates."
        ),
    ),
    "records": Check(
        expects=Text("Records are complete and possible"),
        needs=Text("birth histories"),
        plausible=Text("Too few records are left out to matter."),
        doubtful=Text(
            "If more of the dead are left out than of the living, as is usual, the rates are "
            "too low."
        ),
    ),
    "parities": Check(
        expects=Text("Children born per woman rise with age"),
        needs=_TABLE,
        plausible=Text("There is no sign that older women omit births."),
        doubtful=Text(
            "Older women may omit births, most likely of dead children, unless fertility has "
            "risen. The estimates from the older groups may be too low."
        ),
    ),
    "proportions-dead": Check(
        expects=Text("The proportion dead rises with age, from 20-24"),
        needs=_TABLE,
        plausible=Text("Each age group's estimate is in line with its neighbours."),
        doubtful=Text(
            "Dead children may be omitted, or a count is wrong, or mortality has risen. At "
            "20-24, the high mortality of young mothers' children can cause it. Don't quote "
            "the two groups' estimates without another source."
        ),
    ),
    "parity-ratios": Check(
        expects=Text("The parity ratios are usual"),
        needs=_TABLE,
        plausible=Text("The methods' multipliers were made for such ratios."),
        doubtful=Text(
            "Childless women may be lacking, or ages misstated. The multipliers, and so every "
            "indirect estimate and its date, are unsure."
        ),
    ),
}
"""The first eight are those of Somoza (1980), chapter 3, in his order."""
