"""Reverse mode across separately compiled stages.

One JAX function from quotes to price would compile anew for every shape of book. So each stage is its own
kernel, and this module records how the stages were joined: gathers, sums and arithmetic on the host.

A `Tracked` array belongs to a batch in which every element serves one *owner* (a trade, or a calibration
instrument), so one sweep serves all owners at once. Owners only meet in a `Shared` vector, such as a curve's nodes,
whose cotangent therefore has a row for each. The tests check this rule on their sweeps (tests/support/owners.py).
On a stack of markets each owner also stands for one scenario, and reads that one's numbers: see `scenarios.py`.

Arithmetic, indexing and sums are here, and the other functions in `ops.py`.
"""

import heapq
import itertools
import math
import threading
from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csc_array

from ratesmith.arrays import Array, Floats, Ints, floats

# Maps a node's cotangent and the number of owners to the cotangent of each parent.
Pullback = Callable[[Floats, int], Sequence[Floats]]

_clock = itertools.count()


class Node:
    """A value and the way back to what it was computed from. A node without parents is an input."""

    __slots__ = ("order", "parents", "pullback", "value")

    def __init__(self, value: Floats, parents: Sequence["Node"] = (), pullback: Pullback | None = None) -> None:
        self.value = value
        self.parents = parents
        self.pullback = pullback
        self.order = next(_clock)

    def __len__(self) -> int:
        return len(self.value)


class Tracked(Node):
    """An array whose cotangent has its own shape. Arithmetic is elementwise, and broadcasts as in NumPy."""

    __slots__ = ()
    __array_ufunc__ = None  # makes NumPy leave `array * tracked` to the methods below

    def __add__(self, other: "Operand") -> "Tracked":
        if isinstance(other, Tracked):
            return Tracked(self.value + other.value, (self, other), lambda bar, _: (bar, bar))
        return Tracked(self.value + other, (self,), lambda bar, _: (bar,))

    def __sub__(self, other: "Operand") -> "Tracked":
        if isinstance(other, Tracked):
            return Tracked(self.value - other.value, (self, other), lambda bar, _: (bar, -bar))
        return Tracked(self.value - other, (self,), lambda bar, _: (bar,))

    def __rsub__(self, other: Array | float) -> "Tracked":
        return Tracked(other - self.value, (self,), lambda bar, _: (-bar,))

    def __mul__(self, other: "Operand") -> "Tracked":
        if isinstance(other, Tracked):
            left, right = self.value, other.value
            return Tracked(left * right, (self, other), lambda bar, _: (bar * right, bar * left))
        return Tracked(self.value * other, (self,), lambda bar, _: (bar * other,))

    def __truediv__(self, other: "Operand") -> "Tracked":
        if isinstance(other, Tracked):
            ratio, below = self.value / other.value, other.value
            return Tracked(ratio, (self, other), lambda bar, _: (bar / below, -bar * ratio / below))
        return self * (1 / other)

    def __rtruediv__(self, other: Array | float) -> "Tracked":
        ratio = other / self.value
        return Tracked(ratio, (self,), lambda bar, _: (-bar * ratio / self.value,))

    def __neg__(self) -> "Tracked":
        return self * -1.0

    __radd__ = __add__
    __rmul__ = __mul__

    def __getitem__(self, index: Ints | slice | tuple[slice, int | slice]) -> "Tracked":
        """Rows by an array of their positions, or any slice. Negative positions count from the end."""
        if isinstance(index, np.ndarray):
            _require_positions(index)
        elif not isinstance(index, slice):
            _require_slices(index)
        shape = self.value.shape

        def pullback(bar: Floats, _: int) -> tuple[Floats]:
            if isinstance(index, np.ndarray):
                return (_sum_by(index.ravel(), bar.reshape(index.size, *shape[1:]), shape[0]),)
            whole = np.zeros(shape)
            whole[index] = bar
            return (whole,)

        return Tracked(self.value[index], (self,), pullback)

    def sum_by(self, group: Ints, count: int) -> "Tracked":
        """Adds each row to the one of `count` totals that `group` names."""
        _require_positions(group)
        return Tracked(_sum_by(group, self.value, count), (self,), lambda bar, _: (bar[group],))

    def cumsum(self) -> "Tracked":
        """Along the first axis."""
        return Tracked(self.value.cumsum(0), (self,), lambda bar, _: (bar[::-1].cumsum(0)[::-1],))

    def broadcast(self, count: int) -> "Tracked":
        """Repeats every element `count` times along a new last axis, such as that of the paths."""
        repeated = np.broadcast_to(self.value[..., None], (*self.value.shape, count))
        return Tracked(repeated, (self,), lambda bar, _: (bar.sum(-1),))

    def reshape(self, *shape: int) -> "Tracked":
        if shape[0] == 0 and -1 in shape:  # with no rows, NumPy cannot tell what is left for the rest of a row
            shape = (0, *np.empty(self.value.shape[1:]).reshape(shape[1:]).shape)
        return Tracked(self.value.reshape(shape), (self,), lambda bar, _: (bar.reshape(self.value.shape),))

    def swapaxes(self, first: int, second: int) -> "Tracked":
        return Tracked(self.value.swapaxes(first, second), (self,), lambda bar, _: (bar.swapaxes(first, second),))


Operand = Tracked | Array | float


class Shared(Node):
    """A vector that many owners read. Its cotangent is a matrix with a row for each owner.

    On a stack of markets, its value has a column for each scenario.
    """

    __slots__ = ()

    def take(self, index: Ints, owner: Ints) -> Tracked:
        """The elements at `index`, each read on behalf of its `owner` (which broadcasts against `index`)."""
        _require_positions(index)
        size = len(self)

        def pullback(bar: Floats, owners: int) -> tuple[Floats]:
            # A negative position would otherwise land in the row of the owner before.
            cell = index if owners == 1 else _from_start(index, size) + size * (owner % owners)
            return (_sum_by(cell.ravel(), bar.ravel(), owners * size).reshape(owners, size),)

        return Tracked(self.read(index, owner), (self,), pullback)

    def read(self, index: Ints, owner: Ints) -> Floats:
        """The same off the tape."""
        return self.value[index] if self.value.ndim == 1 else self.value[index, owner % self.value.shape[1]]


class Held(Shared):
    """A vector to which no risk is wanted."""

    __slots__ = ()

    def take(self, index: Ints, owner: Ints) -> Tracked:
        return constant(self.read(index, owner))


class ByOwner:
    """Read as a `Shared` vector is, but every owner has its own: a row of `table`."""

    def __init__(self, table: Tracked) -> None:
        self._size, self._flat = table.value.shape[1], table.reshape(table.value.size)

    def take(self, index: Ints, owner: Ints) -> Tracked:
        return self._flat[owner * self._size + index]


def constant(value: Array | Sequence[float]) -> Tracked:
    return Tracked(floats(value))


def concatenate(pieces: Sequence[Tracked]) -> Tracked:
    if len(pieces) == 1:
        return pieces[0]
    edges = list(itertools.accumulate(map(len, pieces), initial=0))
    joined = np.concatenate([piece.value for piece in pieces])
    return Tracked(joined, pieces, lambda bar, _: [bar[a:b] for a, b in itertools.pairwise(edges)])


class Solved(Shared):
    """A calibrated state. `jacobians` gives its derivatives to the inputs, and runs when risk is first asked for.

    Each is (elements, inputs), or on a stack (scenarios, elements, inputs).
    """

    __slots__ = ("_jacobians", "_lock")

    def __init__(self, value: Floats, jacobians: Callable[[], dict[Node, Floats]]) -> None:
        super().__init__(value)
        self._jacobians: Callable[[], dict[Node, Floats]] | None = jacobians
        self._lock = threading.Lock()

    def link(self) -> None:
        with self._lock:
            if self._jacobians is not None:
                found = self._jacobians()
                self.parents = tuple(found)
                self.pullback = lambda bar, _: [_chained(bar, found[parent]) for parent in self.parents]
                self._jacobians = None  # frees the record of the solve


def _chained(bar: Floats, jacobian: Floats) -> Floats:
    if jacobian.ndim == 2:
        return bar @ jacobian
    by_scenario = bar.reshape(-1, *jacobian.shape[:2]).swapaxes(0, 1)
    return (by_scenario @ jacobian).swapaxes(0, 1).reshape(len(bar), -1)


def own_gradients(vector: Tracked) -> dict[Node, Floats]:
    """The Jacobians, as `Solved` takes them, of a vector whose elements were each computed as its own owner."""
    shape, size = vector.value.shape, vector.value.size
    found = inputs(sweep([(vector.reshape(size), np.ones(size))], size))
    if len(shape) == 1:
        return found
    return {node: rows.reshape(*shape, -1).swapaxes(0, 1) for node, rows in found.items()}


def share(vector: Tracked) -> Solved:
    """Opens a vector to any owner. Each of its elements must have been computed as its own owner."""
    return Solved(vector.value, lambda: own_gradients(vector))


class Deferred(Tracked):
    """A value that was found more quickly off the tape. `record` computes it again on it, if a sweep comes by."""

    __slots__ = ("_lock", "_record")

    def __init__(self, value: Floats, record: Callable[[], Tracked]) -> None:
        super().__init__(value)
        self.pullback = lambda bar, _: (bar,)
        self._record, self._lock = record, threading.Lock()

    def link(self) -> None:
        with self._lock:
            self.parents = self.parents or (self._record(),)


def sweep(
    seeds: Sequence[tuple[Node, Floats]], owners: int, *, only: Node | None = None, without: Node | None = None
) -> dict[Node, Floats]:
    """The cotangent of every input and `Shared` node that the seeded outputs depend on.

    With one owner, or on a stack one for each scenario, the others are summed into those rows. `only` stops the sweep
    at that node and ignores all that is older; `without` treats that node as a constant.
    """
    oldest = only.order if only is not None else 0
    cotangents: dict[Node, Floats] = {}
    pending: list[tuple[int, Node]] = []
    found: dict[Node, Floats] = {}

    def wanted(node: Node) -> bool:
        return node.order >= oldest and node is not without

    def add(node: Node, bar: Floats) -> None:
        if node in cotangents:
            cotangents[node] = cotangents[node] + bar
        else:
            cotangents[node] = bar
            heapq.heappush(pending, (-node.order, node))

    for output, seed in seeds:
        add(output, seed)
    while pending:
        node = heapq.heappop(pending)[1]
        bar = cotangents.pop(node)
        if isinstance(node, (Solved, Deferred)) and node is not only:
            node.link()
        if isinstance(node, Shared) or not node.parents:
            found[node] = found[node] + bar if node in found else bar  # a late record may lead to a node again
        if node.pullback is not None and any(map(wanted, node.parents)):
            for parent, parent_bar in zip(node.parents, node.pullback(bar, owners)):
                if not wanted(parent):
                    continue
                if parent_bar.shape != parent.value.shape and isinstance(parent, Tracked):
                    parent_bar = _unbroadcast(parent_bar, parent.value.shape)
                add(parent, parent_bar)
    return found


def inputs(cotangents: dict[Node, Floats]) -> dict[Node, Floats]:
    """The part of a sweep's result that belongs to shared inputs: quotes and given parameters."""
    return {node: bar for node, bar in cotangents.items() if isinstance(node, Shared) and not isinstance(node, Solved)}


def _require_positions(index: Array) -> None:
    """A pullback would read a mask as the positions 0 and 1."""
    if not isinstance(index, np.ndarray) or index.dtype.kind != "i":
        raise TypeError("the tape takes positions as an array of signed integers; for a mask, use np.flatnonzero")


def _require_slices(index: object) -> None:
    """A list, or an array within a tuple, may name an element twice, and a slice's pullback would count it once."""
    for part in index if isinstance(index, tuple) else (index,):
        is_position = isinstance(part, (int, np.integer)) and not isinstance(part, bool)
        if not (is_position or isinstance(part, slice) or part is None or part is Ellipsis):
            raise TypeError("index the tape by slices and integers, or by one array of the rows' positions")


def _from_start(index: Ints, size: int) -> Ints:
    """Positions among `size`, none of which counts from the end."""
    return index if index.min(initial=0) >= 0 else np.where(index < 0, index + size, index)


def _unbroadcast(bar: Floats, shape: tuple[int, ...]) -> Floats:
    """Sums a cotangent over the axes along which NumPy repeated an operand of this shape."""
    bar = bar.sum(tuple(range(bar.ndim - len(shape))))
    return bar.sum(tuple(axis for axis, size in enumerate(shape) if size == 1), keepdims=True)


def _sum_by(group: Ints, values: Floats, count: int) -> Floats:
    if values.ndim == 1:
        try:
            totals = floats(np.bincount(group, values, count))
        except ValueError:  # negative positions are rare, so they are not looked for first
            totals = floats(np.bincount(_from_start(group, count), values, count))
        if len(totals) > count:
            raise IndexError(f"a position is outside the {count} totals")
        return totals
    rows, size = len(group), math.prod(values.shape[1:])
    if rows != len(values):
        raise ValueError(f"{len(values)} rows need as many groups, not {rows}")
    if size >= 4096 or rows <= 16:  # quicker than making a sparse matrix
        totals = np.zeros((count, *values.shape[1:]))
        for place, row in zip(group.tolist(), values):
            totals[place] += row
        return totals
    group = _from_start(group, count)
    if group.min() < 0 or group.max() >= count:  # SciPy would write outside the array
        raise IndexError(f"a position is outside the {count} totals")
    adder = csc_array((np.ones(rows), group, np.arange(rows + 1)), shape=(count, rows))
    return (adder @ values.reshape(rows, size)).reshape(count, *values.shape[1:])
