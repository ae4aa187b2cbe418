"""Which tasks go to an engine together, and which of them can be valued on a stack of markets."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ratesmith.calibration.hull_white_bootstrap import bootstrapped_right
from ratesmith.market.market import Market
from ratesmith.products.parts import ExerciseRight
from ratesmith.valuation.planning import Plan, Task, is_convex

_NARROWEST = 64  # a row of bond terms is padded to at least this


class Group(NamedTuple):
    """Tasks that share a plan; or that differ only in their `rights`, to which each has its own model fitted."""

    tasks: list[Task]
    rights: list[ExerciseRight]

    @property
    def plan(self) -> Plan:
        return self.tasks[0].plan

    def chosen(self, places: Iterable[int]) -> "Group":
        places = list(places)
        return Group([self.tasks[place] for place in places], [self.rights[place] for place in places if self.rights])

    def halves(self) -> tuple["Group", "Group"]:
        middle = len(self.tasks) // 2
        return self.chosen(range(middle)), self.chosen(range(middle, len(self.tasks)))

    def batches(self, today: int, most_numbers: float) -> Iterator["Group"]:
        """Of parts that are alike in length, with about so many numbers in their largest table."""
        sizes = [_table_size(task, today) for task in self.tasks]
        places, rows = list[int](), 0.0
        for place in sorted(range(len(sizes)), key=lambda place: sizes[place][1]):
            own_rows, width = sizes[place]
            if places and (rows + own_rows) * width > most_numbers:
                yield self.chosen(places)
                places, rows = [], 0.0
            places.append(place)
            rows += own_rows
        yield self.chosen(places)


def _table_size(task: Task, today: int) -> tuple[float, float]:
    """Its rows and its width: exercise dates by bond terms, or one row of coupons."""
    workload = task.part.workload(today, task.plan.method.setting("exercises_per_year"))
    rows = max(workload.exercises, 1)
    return rows, max(2 * workload.bonds / (rows + 1), _NARROWEST)


def own_right(plan: Plan, market: Market) -> ExerciseRight | None:
    """If the plan's model is bootstrapped on the co-terminals of a right, together with others."""
    return bootstrapped_right(plan.calibration, market) if plan.engine.stacks and not plan.is_cash else None


def by_plan(tasks: Iterable[Task]) -> list[list[Task]]:
    groups: dict[int, list[Task]] = defaultdict(list)
    for task in tasks:
        groups[id(task.plan)].append(task)
    return list(groups.values())


def grouped(tasks: Iterable[Task], market: Market) -> list[Group]:
    groups: dict[object, Group] = {}
    for shared in by_plan(tasks):
        plan = shared[0].plan
        if (right := own_right(plan, market)) is None:
            groups[id(plan)] = Group(shared, [])
            continue
        settings = plan.calibration.spec.model_dump_json(), plan.method.model_dump_json()
        for task in shared:
            key = (id(plan.engine), task.part.kind, right.index, plan.takes_convexity, len(plan.warnings), *settings)
            group = groups.setdefault(key, Group([], []))
            group.tasks.append(task)
            group.rights.append(right)
    return list(groups.values())


def can_stack(task: Task, market: Market) -> bool:
    """Not if it takes a convexity, or if its model is searched for or hangs on the curve."""
    plan, spec = task.plan, task.plan.calibration.spec
    if not plan.engine.stacks or (plan.takes_convexity and is_convex(task.part, market.today)):
        return False
    is_given = not (spec.needs_fit or plan.calibration.always_report or spec.reads_curve or spec.own_curve)
    return is_given or own_right(plan, market) is not None
