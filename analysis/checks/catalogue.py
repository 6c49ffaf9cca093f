"""The checks: what each expects, what it needs, and what its verdicts mean for the estimates."""

from dataclasses import dataclass

from ...inputs.surfaces import column, offered

NOT_CHECKED = "not-checked"


@dataclass(frozen=True, kw_only=True)
class Check:
    expects: str
    needs: str
    plausible: str
    doubtful: str
    """What the verdicts of these two names mean for the estimates."""
    role: str = ""
    """The role of a column that it needs, and that the user may have to name."""

    def meaning(self, verdict: str) -> str:
        """What this verdict means for the estimates."""
        if verdict == "plausible":
            return self.plausible
        if verdict == "inconclusive":
            return f"Chance could explain this. If it does not: {self.doubtful}"
        if verdict == "doubtful":
            return self.doubtful
        how = f" ({column(self.role)})" if self.role and offered("column") else ""
        return f"It needs more than these data have: {self.needs}{how}."


_HISTORIES = "birth histories"
_AGES = f"{_HISTORIES}, or counts by age"
_TABLE = "a summary table or a women's file"
CHECKS = {
    "age-pattern": Check(
        expects="The age pattern of mortality is a known one",
        needs=_AGES,
        plausible=(
            "The split of deaths between the first month, the first year and later is a usual one."
        ),
        doubtful=(
            "Early deaths may be omitted, or ages at death misstated; but some populations do lie "
            "outside the model life tables. Under-five mortality is safer than its parts, and "
            "indirect estimates of infant mortality are unsure."
        ),
    ),
    "older-mothers": Check(
        expects="Older women's children had higher mortality",
        needs="children by their mother's age at the survey",
        plausible="Older women do not omit enough dead children to hide a decline.",
        doubtful=(
            "Older women may omit dead children, which makes the earlier estimates too low. "
            "Otherwise, mortality has risen."
        ),
    ),
    "education": Check(
        expects="Mortality is higher where mothers have least schooling",
        needs=f"{_AGES}, with the mother's education",
        plausible="There is no sign that the least schooled omit more dead children.",
        doubtful=(
            "The least schooled may omit dead children. Levels are then too low, and differentials "
            "too small."
        ),
        role="education",
    ),
    "age-at-birth": Check(
        expects="The children of teenage mothers die more often",
        needs=f"{_AGES}, with the mother's age at each birth",
        plausible="There is no sign that the deaths of first children are omitted.",
        doubtful=(
            "Early births that ended in death may be omitted, or dates misstated. Rates by "
            "mother's age and birth order are unsure."
        ),
    ),
    "trend": Check(
        expects="Mortality has fallen over time",
        needs=f"{_HISTORIES} over 15 years, or counts by birth cohort",
        plausible="Earlier deaths are not omitted enough to hide a decline.",
        doubtful=(
            "Earlier deaths may be omitted, unless war, famine or an epidemic explains a rise. "
            "Confirm the trend from another source."
        ),
    ),
    "sex-ratio": Check(
        expects="102 to 107 boys are born for 100 girls",
        needs="the children's sex",
        plausible="Neither sex seems to be omitted more than the other.",
        doubtful=(
            "One sex may be omitted, above all its dead, unless births are selected by sex. "
            "Estimates by sex are unsure, and the level may be too low."
        ),
    ),
    "sex-differential": Check(
        expects="Boys die more often than girls",
        needs="the children's sex",
        plausible="There is no sign that dead boys are omitted.",
        doubtful=(
            "Dead boys may be omitted or the sexes swapped, unless girls get worse care. Confirm "
            "estimates by sex from another source."
        ),
    ),
    "womens-ages": Check(
        expects="The women's ages follow a smooth curve",
        needs=f"{_TABLE}, which has the childless too",
        plausible="No age group of women is far too large or too small.",
        doubtful=(
            "Women may be missed or put in the wrong age group, unless migration or past fertility "
            "explains it. Parities, and the estimates from that group, are unsure."
        ),
    ),
    "heaping": Check(
        expects="Deaths do not heap at 12 months",
        needs=f"{_HISTORIES} with 20 deaths at 10 to 14 months",
        plausible="Rounding to one year moves few deaths out of infancy.",
        doubtful=(
            "Ages at death are rounded to one year. Infant mortality is probably too low and child "
            "mortality too high; under-five mortality is hardly affected."
        ),
    ),
    "displacement": Check(
        expects="Births are not moved out of the last five years",
        needs=f"{_HISTORIES} that reach back eight years",
        plausible=(
            "There is no sign that births were backdated to avoid the questions on young children."
        ),
        doubtful=(
            "Births seem backdated or omitted, which spares the questions on young children. If "
            "the dead are moved more, the latest rates are too low and the decline too steep: "
            "quote ten-year rates."
        ),
    ),
    "records": Check(
        expects="Records are complete and possible",
        needs=_HISTORIES,
        plausible="Too few records are left out to matter.",
        doubtful=(
            "If more of the dead are left out than of the living, as is usual, the rates are too "
            "low."
        ),
    ),
    "parities": Check(
        expects="Children born per woman rise with age",
        needs=_TABLE,
        plausible="There is no sign that older women omit births.",
        doubtful=(
            "Older women may omit births, most likely of dead children, unless fertility has "
            "risen. The estimates from the older groups may be too low."
        ),
    ),
    "proportions-dead": Check(
        expects="The proportion dead rises with age, from 20-24",
        needs=_TABLE,
        plausible="Each age group's estimate is in line with its neighbours.",
        doubtful=(
            "Dead children may be omitted, or a count is wrong, or mortality has risen. At 20-24, "
            "the high mortality of young mothers' children can cause it. Don't quote the two "
            "groups' estimates without another source."
        ),
    ),
    "parity-ratios": Check(
        expects="The parity ratios are usual",
        needs=_TABLE,
        plausible="The methods' multipliers were made for such ratios.",
        doubtful=(
            "Childless women may be lacking, or ages misstated. The multipliers, and so every "
            "indirect estimate and its date, are unsure."
        ),
    ),
}
"""The first eight are those of Somoza (1980), chapter 3, in his order."""
