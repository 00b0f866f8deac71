"""The second reader's standard extensions, whose later candidates no golden file reaches."""

import pytest
from specification.extensions import Extension, candidate, standard_extension
from specification.rings import Ring, digits


@pytest.mark.parametrize(("p", "degree", "count"), [(2, 6, 9), (3, 4, 18), (5, 3, 40)])
def test_the_number_of_irreducible_polynomials(p, degree, count):
    rings = [Extension(Ring(p), digits(c, p, degree)) for c in range(p**degree)]
    assert sum(ring.irreducible() for ring in rings) == count


def test_candidates_change_their_rule_at_1024():
    assert candidate(1000, 2, 1023) == [255, 3]
    assert candidate(1000, 2, 1024) == [0, 0]
    assert candidate(1000, 2, 1025) == [621, 15]  # The root of 1025 is 32.015621...


def test_a_field_over_which_all_small_candidates_factor():
    """They are X^4 + aX + b, and none of those is irreducible over a field of 4^k elements."""
    field = standard_extension(standard_extension(Ring(2), 6), 4)
    assert field.low == candidate(64, 4, 1037) == [4, 24, 61, 12]
