"""Finding the one root of an equation between two bounds, for every element at once."""

from __future__ import annotations

import numpy as np

from calcgraph.evaluation.faults import Fault
from calcgraph.evaluation.frame import Frame
from calcgraph.functions.declaration import NOISE, Array
from calcgraph.graph.nodes import Root

_NONE = "the equation for {} has no root between {} and {}"
_SEVERAL = "the equation for {} has more than one root between {} and {}: {} and {}"
_POLE = "the equation for {} has no root between {} and {}: it changes sign at {} by a pole or a jump, not through zero"
_NARROW = "narrow 'from' and 'to' to the one that is meant"

_FINE_GRID, _COARSE_GRID = 1024, 64
_TRIALS_AT_ONCE = 2_000_000
_MOST_CROSSINGS = 16


def solve(root: Root, frame: Frame) -> Array:
    lower, upper = frame.value(root.lower), frame.value(root.upper)
    _refuse(frame, lower > upper, root, "'from' is above 'to' for {}: {} and {}", "swap them", lower, upper)
    if root.quadratic:
        return _quadratic(root, frame, lower, upper)
    return _Search(root, frame, lower, upper).run()


def _refuse(frame: Frame, bad: Array, root: Root, message: str, hint: str, *operands: Array) -> None:
    if not frame.lenient and bad.any():
        raise Fault(root.residual, operands, message=message, hint=hint, where=np.asarray(bad))


def _quadratic(root: Root, frame: Frame, lower: Array, upper: Array) -> Array:
    assert root.quadratic
    a, b, c = map(frame.value, root.quadratic)
    with np.errstate(all="ignore"):
        square = b * b
        discriminant = square - 4 * a * c
        if (touching := np.abs(discriminant) <= 1e-15 * square).any():
            discriminant = np.where(touching, 0.0, discriminant)
        del square
        # This form loses no digits when b² is far above 4ac, and still gives the one root when a is 0.
        half = -0.5 * (b + np.copysign(np.sqrt(discriminant), b))
        del discriminant
        far, near = half / a, c / half
        del half
        if touching.any():
            near = np.where(touching, far, near)
        slack = NOISE * np.maximum(np.abs(lower), np.abs(upper))
        low, high = lower - slack, upper + slack
        far_fits, near_fits = (far >= low) & (far <= high), (near >= low) & (near <= high)
    result: Array = np.where(near_fits != root.rejected, near, far)
    if (odd := far_fits == near_fits).any():
        unknown = np.isnan(a + b + c + lower + upper)
        several = far_fits & near_fits & ~touching
        none = ~far_fits & ~near_fits & ~unknown
        _refuse(frame, several, root, _SEVERAL, _NARROW, lower, upper, np.fmin(far, near), np.fmax(far, near))
        roots = "; its roots are {} and {}" if np.isfinite(far + near)[none].all() else ""
        _refuse(frame, none, root, _NONE + roots, root.no_root, lower, upper, np.fmin(far, near), np.fmax(far, near))
        result = np.where(odd & ~(far_fits & touching), np.nan, result)
    if root.rejected:
        result[np.isinf(result)] = np.nan
    result += 0.0  # no negative zero
    return result


class _Search:
    """Looks for changes of sign on a grid that is finer towards the ends, and bisects each."""

    def __init__(self, root: Root, frame: Frame, lower: Array, upper: Array) -> None:
        self.root, self.frame = root, frame
        self.trial = Frame(frame.graph, frame.values, frame.axes, lenient=True)
        self.bounds = (lower, upper)
        middle = lower / 2 + upper / 2
        shape = np.broadcast_shapes(self.residual(middle).shape, middle.shape, (1,) * len(frame.axes))
        self.lower, self.upper = np.broadcast_to(lower, shape), np.broadcast_to(upper, shape)

    def residual(self, trial: Array) -> Array:
        self.trial.unknown = trial
        return self.trial.value(self.root.residual)

    def at(self, fraction: Array) -> Array:
        result: Array = self.lower * (1 - fraction) + self.upper * fraction
        return result

    def run(self) -> Array:
        fine = self.lower.size * _FINE_GRID <= 5 * _TRIALS_AT_ONCE
        edge = np.geomspace(1e-12, 0.1, 111 if fine else 12)
        grid = np.unique([*np.linspace(0, 1, (_FINE_GRID if fine else _COARSE_GRID) + 1), *edge, *(1 - edge[-8:])])
        signs = self._signs(grid)
        crossings = signs == 0
        crossings[:-1] |= signs[:-1] * signs[1:] == -1
        found, other, pole = (np.full(self.lower.shape, np.nan) for _ in range(3))
        for _ in range(_MOST_CROSSINGS):
            pending = crossings.any(axis=0)
            if not pending.any():
                break
            index = crossings.argmax(axis=0)
            np.put_along_axis(crossings, index[None], False, axis=0)
            place, is_root = self._bisect(self.at(grid[index]), self.at(grid[np.minimum(index + 1, len(grid) - 1)]))
            distinct = np.abs(place - found) > 1e-7 * np.abs(place) + 1e-11 * (self.upper - self.lower)
            other = np.where(pending & is_root & distinct, place, other)
            found = np.where(pending & is_root & np.isnan(found), place, found)
            pole = np.where(pending & ~is_root, place, pole)
        other = np.where(crossings.any(axis=0) & np.isnan(other), pole, other)
        return self._verdict(found, other, pole, nowhere=(signs == 2).all(axis=0))

    def _signs(self, grid: Array) -> Array:
        """-1, 0 or 1 at each point of the grid, and 2 where the equation has no value."""
        signs = np.empty((len(grid), *self.lower.shape), dtype=np.int8)
        stride = max(1, _TRIALS_AT_ONCE // self.lower.size)
        for start in range(0, len(grid), stride):
            values = self.residual(self.at(grid[start : start + stride].reshape((-1,) + (1,) * self.lower.ndim)))
            signs[start : start + stride] = np.nan_to_num(np.sign(values), nan=2)
        # A root on a bound may miss it by noise.
        for end, inner in ((0, _FINE_GRID**-1), (-1, 1 - _FINE_GRID**-1)):
            at_end, inside = self.residual(self.at(grid[end])), self.residual(self.at(np.asarray(inner)))
            signs[end] = np.where(np.abs(at_end) < NOISE * np.abs(inside), 0, signs[end])
        return signs

    def _bisect(self, low: Array, high: Array) -> tuple[Array, Array]:
        at_low, at_high = self.residual(low), self.residual(high)
        start = np.fmax(np.abs(at_low), np.abs(at_high))
        crosses = np.sign(at_low) * np.sign(at_high) < 0
        high = np.where(crosses, high, low)
        for _ in range(120):
            middle = low / 2 + high / 2
            if ((middle == low) | (middle == high)).all():
                break
            above = np.sign(self.residual(middle)) == np.sign(at_low)
            low, high = np.where(above, middle, low), np.where(above, high, middle)
        ends = np.abs(self.residual(low)), np.abs(self.residual(high))
        # At a root the residual shrinks with the interval; at a pole or a jump it does not.
        return np.where(ends[0] <= ends[1], low, high), ~crosses | (np.maximum(*ends) <= 1e-3 * start)

    def _verdict(self, found: Array, other: Array, pole: Array, nowhere: Array) -> Array:
        frame, root = self.frame, self.root
        if nowhere.any() and not frame.lenient:
            # Either an operand is N/A, and so is the root, or this raises the fault that hid every value.
            frame.unknown = np.where(nowhere, self.at(np.asarray(0.5)), np.nan)
            frame.value(root.residual)
        none = np.isnan(found) & ~nowhere
        _refuse(frame, ~np.isnan(other), root, _SEVERAL, _NARROW, *self.bounds, found, other)
        _refuse(frame, none & ~np.isnan(pole), root, _POLE, root.no_root, *self.bounds, pole)
        _refuse(frame, none, root, _NONE, root.no_root, *self.bounds)
        return np.where(np.isnan(other), found + 0.0, np.nan)
