"""From a grid to a Layout: one row for each age group, and a role for each column.

finding.py runs the steps. A table with exact headers starts at the second.

1. header_tiers.py finds the ages and the tiers of headers above them, which give a Frame.
2. nested.py, blocks.py and long.py each undo one arrangement of rows. Each takes a Frame and
   gives it back unchanged if it is not so arranged. A new arrangement is one more such step.
3. panels.py gives the columns their roles, with a set of them for each sex, year or area.
4. flattening.py puts those sets one below the other.
"""
