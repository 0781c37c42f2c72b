"""The upper tail of a statistic of several running sums, by merging equal states and pruning by bounds.

A state is a column of integers, one for each group. After each stage, a state whose every completion lies on one side
of the observed value leaves the network.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import Literal, Protocol

import numpy as np

from npar.stats.methods import UpperTail
from npar.stats.null.arrays import CHUNK, Floats, Ints, Numbers, chunks
from npar.stats.null.budget import Budget, reserve, with_floor

# Bytes for each word of a state, with its probability and the copies that merging makes.
_BYTES_PER_WORD = 72


class Network(Protocol):
    stages: int
    # Every entry of a state lies in range(radix).
    radix: int
    # Runs of rows that may be permuted without changing the statistic or the rest of the walk.
    alike: list[range]

    def branches(self, stage: int) -> int:
        """The most children that a state has at this stage."""

    def children(self, stage: int, states: Ints, masses: Floats) -> tuple[Ints, Floats]:
        """The states after this stage, with their probabilities."""

    def bounds(self, stage: int, states: Ints) -> tuple[Numbers, Numbers]:
        """Bounds on the final statistic of states that have passed this stage. They are equal after the last."""


def upper_tail(network: Network, observed: float, margin: float, log_guess: float, budget: Budget) -> UpperTail:
    def compute(floor: float) -> tuple[UpperTail, float]:
        beyond, point = _Walk(network, observed, margin, floor, budget).run()
        return UpperTail(min(1.0, beyond + point), min(1.0, point)), point

    return with_floor(compute, log_guess)


class _Walk:
    def __init__(self, network: Network, observed: float, margin: float, floor: float, budget: Budget) -> None:
        self._network, self._floor, self._budget = network, floor, budget
        self._least, self._most = observed - margin, observed + margin
        self._rows = network.alike[-1].stop
        self._bits = max(1, (network.radix - 1).bit_length())
        self._per_word = 63 // self._bits
        self._beyond = 0.0

    def run(self) -> tuple[float, float]:
        """P(statistic > observed) and P(statistic = observed)."""
        words, masses = self._pack(np.zeros((self._rows, 1), np.int64)), np.ones(1)
        last = self._network.stages - 1
        for stage in range(last):
            words, masses = self._merge(self._children(stage, words, masses))
            parts = [
                self._prune(stage, self._unpack(words[:, part]), masses[part])
                for part in chunks(len(masses), 2 * self._rows)
            ]
            if not parts:
                return self._beyond, 0.0
            kept = np.concatenate(parts)
            words, masses = words[:, kept], masses[kept]
        point = sum(float(m[self._prune(last, s, m)].sum()) for s, m in self._children(last, words, masses))
        return self._beyond, point

    def _children(self, stage: int, words: Ints, masses: Floats) -> Iterator[tuple[Ints, Floats]]:
        branches = self._network.branches(stage)
        self._budget.foresee(len(masses) * branches)
        for part in chunks(len(masses), branches * (1 + self._rows // 3)):
            self._budget.check((stage + part.start / len(masses)) / self._network.stages)
            yield self._network.children(stage, self._unpack(words[:, part]), masses[part])

    def _prune(self, stage: int, states: Ints, masses: Floats) -> Numbers:
        """Count the states that must end beyond the observed value, and mark those that are still undecided."""
        self._budget.check()
        low, high = self._network.bounds(stage, states)
        beyond = low > self._most
        self._beyond += float(masses[beyond].sum())
        return ~beyond & (high >= self._least) & (masses > self._floor)

    def _merge(self, batches: Iterable[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
        parts = [(self._pack(np.zeros((self._rows, 0), np.int64)), np.zeros(0))]
        held = 0
        for states, masses in batches:
            self._sort_alike(states)
            parts.append(_distinct(self._pack(states), masses, "quicksort"))
            held += parts[-1][0].size
            reserve(_BYTES_PER_WORD * held)
            if held > 8 * CHUNK + 1.5 * parts[0][0].size:
                parts = [self._joined(parts)]
                held = parts[0][0].size
        return parts[1] if len(parts) == 2 and not parts[0][1].size else self._joined(parts)

    def _joined(self, parts: list[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
        """Merge parts that are each in order, one range of states at a time."""
        borders = np.sort(np.concatenate([words[0, ::1024] for words, _ in parts]))[:: CHUNK // 1024][1:]
        edges = [[0, *np.searchsorted(words[0], borders).tolist(), len(masses)] for words, masses in parts]
        pieces = []
        for piece in range(len(borders) + 1):
            self._budget.check()
            spans = [slice(each[piece], each[piece + 1]) for each in edges]
            some = [(words[:, span], masses[span]) for (words, masses), span in zip(parts, spans, strict=True)]
            pieces.append(_distinct(*_end_to_end(some), "stable"))
        return _end_to_end(pieces)

    def _sort_alike(self, states: Ints) -> None:
        for rows in self._network.alike:
            if len(rows) > 6:
                states[rows.start : rows.stop].sort(axis=0)
                continue
            # For a few long rows, exchanges beat a sort along the short axis.
            for first, second in itertools.combinations(rows, 2):
                smaller = np.minimum(states[first], states[second])
                np.maximum(states[first], states[second], out=states[second])
                states[first] = smaller

    def _pack(self, states: Ints) -> Ints:
        words = np.zeros((-(-self._rows // self._per_word), states.shape[1]), np.int64)
        for row, entries in enumerate(states):
            word, place = divmod(row, self._per_word)
            words[word] |= entries << (place * self._bits)
        return words

    def _unpack(self, words: Ints) -> Ints:
        word, place = np.divmod(np.arange(self._rows), self._per_word)
        states: Ints = (words[word] >> (place * self._bits)[:, None]) & ((1 << self._bits) - 1)
        return states


def _end_to_end(parts: list[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
    return np.concatenate([part[0] for part in parts], axis=1), np.concatenate([part[1] for part in parts])


def _distinct(words: Ints, masses: Floats, kind: Literal["quicksort", "stable"]) -> tuple[Ints, Floats]:
    """Sort the states and add up the masses of equal ones. The stable sort is the faster on a few ordered runs."""
    if not len(masses):
        return words, masses
    order = np.argsort(words[0], kind=kind) if len(words) == 1 else np.lexsort(words[::-1])
    words = words.take(order, axis=1)
    starts = np.flatnonzero(np.concatenate(([True], (words[:, 1:] != words[:, :-1]).any(axis=0))))
    return words.take(starts, axis=1), np.add.reduceat(masses[order], starts)
