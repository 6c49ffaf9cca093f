"""From a grid to a Layout: one row for each age group, and a role for each column.

finding.py chooses among a file's tables, after splitting.py has parted those that share a sheet.
one_table.py and contents.py run these steps on each. A table with exact headers starts at the
second.

1. header_tiers.py finds the ages and the tiers of headers above them, which give a Frame.
2. statistics.py, nested.py, blocks.py and long.py each undo one arrangement of rows. Each takes a
   Frame and gives it back unchanged if it is not so arranged. A new arrangement is one more such
   step. levels.py and naming.py give the blocks their labels.
3. panels.py and classes.py give the columns their roles, with a set for each sex, year or area.
4. flattening.py puts those sets one below the other.

A table with only some of the counts is a Half (halves.py). matching.py pairs the rows of two
halves, and joining.py makes one Layout of them.
"""
