"""A glazing in a year of weather, with no building: its temperatures, its thermal stress, and a seat beside it.

Start with `workflows/facade.py`, which takes these modules in their order.
"""
