"""Each place of a map gets one label, which is nearest to its own dot or has a line to it."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from hering.harness.render import map_views


@settings(max_examples=12)
@given(st.integers(0, 999), st.sampled_from([2, 25, 70, 160]), st.sampled_from([0, 1e-3, 0.05, 1]))
def test_every_place_is_labelled_once_by_its_own_dot(seed, count, spread):
    draw = np.random.default_rng(seed)
    spots = draw.random((3, 2))[draw.integers(0, 3, count)] + spread * draw.random((count, 2))
    places = [map_views.Place(f"Place {n}", str(n), "12", n == count - 1) for n in range(count)]
    legs = np.c_[np.arange(count), np.roll(np.arange(count), 1)]
    views = list(map_views.views(places, spots, legs))
    assert sorted(label.place for view in views for label in view.labels) == list(range(count))
    for view in views:
        inside = [at for at, _, _ in view.dots]
        for label in (each for each in view.labels if not each.far):
            reach = abs(view.spots[inside] - (label.x, label.y)) - (label.width / 2 + 1.5, 9.18)
            assert inside[np.linalg.norm(reach.clip(0), axis=1).argmin()] == label.place
