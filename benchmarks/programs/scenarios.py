"""The enclosure packs over a million scenarios, by calcgraph or written directly in numpy."""

from __future__ import annotations

import json
import sys
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import calcgraph

COUNT = 1_000_000
RANGES = {
    "length": (80, 400, "m"),
    "width": (10, 15, "m"),
    "flow": (1500, 3000, "veh/h"),
    "speed": (50, 90, "km/h"),
    "wind": (0, 3, "m/s"),
    "rate": (0.005, 0.02, "g/s"),
}
generator = np.random.default_rng(1)
GIVEN = {name: generator.uniform(low, high, COUNT) for name, (low, high, _) in RANGES.items()}


def directly(length: Any, width: Any, flow: Any, speed: Any, wind: Any, rate: Any) -> Any:
    area = width * 7.6
    perimeter = 2 * (width + 7.6)
    diameter = 4 * area / perimeter
    vehicles = flow * (length / 1000) / speed
    velocity = speed / 3.6
    loss = 0.5 + 1.0 + 0.0155 * length / diameter
    a = 0.65 * 5.2 * vehicles - loss * area
    b = -2 * 0.65 * 5.2 * vehicles * velocity
    c = 0.65 * 5.2 * vehicles * velocity**2 - 0.3 * (wind * np.cos(0.0)) ** 2 * area
    air = (-b - np.sqrt(b**2 - 4 * a * c)) / (2 * a)
    increment = rate / (air * area) * 1e6
    return increment + 300


def prepared() -> Callable[[], Any]:
    if sys.argv[1] == "numpy":
        return lambda: directly(**GIVEN)
    inputs = {name: {"value": GIVEN[name], "unit": unit} for name, (_, _, unit) in RANGES.items()}
    calculation = calcgraph.load(Path(__file__).with_name("enclosure.yaml"), inputs=inputs, axes={"scenario": COUNT})
    return lambda: calculation["inside.total"].value


seconds = []
for _ in range(5):
    evaluate = prepared()
    start = time.perf_counter()
    total = evaluate()
    seconds.append(time.perf_counter() - start)
if not np.allclose(total, directly(**GIVEN), rtol=1e-9, atol=0):
    raise SystemExit("wrong answer: the scenarios' concentrations")
evaluate = prepared()
tracemalloc.start()
evaluate()
print(json.dumps({"seconds": sorted(seconds)[2], "megabytes": tracemalloc.get_traced_memory()[1] / 1e6}))
