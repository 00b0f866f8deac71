"""The decoder that stacked tables, sketches and streams share."""

from .primitives import require


def peel(table, pure, subtract, passes=None):
    """Empties `table`. `pure` gives an entry's name, value and cells, if a cell holds it alone.

    `passes` are ranges of cells to take once each. Without them it goes on until no cell is pure.
    """
    found = {}

    def sweep(numbers):
        entries = {}
        for number in numbers:
            name, value, places = pure(table[number]) or (None, None, [])
            if number in places:
                entries[name] = value, places, table[number]
        for name, (value, places, term) in entries.items():
            require(name not in found, "an entry came twice")
            found[name] = value
            for place in places:
                table[place] = subtract(table[place], term)
        return entries

    for numbers in passes or []:
        sweep(numbers)
    while not passes and sweep(range(len(table))):
        pass
    zero = subtract(table[0], table[0])
    require(all(cell == zero for cell in table), "cells are left")
    return found
