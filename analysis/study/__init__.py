"""Runs a study: every source, one trend through them, and the differentials.

``run.py`` takes the steps in order. The modules named ``from_...`` each turn one kind of source
into the dated points of ``points.py``, on which all the later steps work.
"""
