"""The roles that columns can fill."""

COUNT_ROLES = ("women", "children_born", "children_surviving", "children_dead")
DURATION_ROLES = {"years_since_first_birth": "first-birth", "years_married": "marriage"}
"""Each can stand in place of age_group, and says how the women are grouped."""
RATIO_ROLES = (
    *("mean_born", "mean_surviving", "mean_dead"),
    *("proportion_surviving", "proportion_dead", "percent_surviving", "percent_dead"),
)
"""Each can stand in place of a count of children."""
AMOUNT_ROLES = (*COUNT_ROLES, *RATIO_ROLES, "childless", "not_stated")
EXACT_ROLES = ("age_group", *COUNT_ROLES, "date", "sex", *DURATION_ROLES)
ROLES = tuple(dict.fromkeys((*EXACT_ROLES, *AMOUNT_ROLES)))

ALIASES = {"census_date": "date", "children_ever_born": "children_born"}
