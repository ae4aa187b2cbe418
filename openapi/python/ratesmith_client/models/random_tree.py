from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.numeraire import Numeraire, check_numeraire
from ..models.random_tree_branches import RandomTreeBranches, check_random_tree_branches
from ..models.rate_scheme import RateScheme, check_rate_scheme
from ..models.variance_scheme import VarianceScheme, check_variance_scheme
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="RandomTree")


@_attrs_define(repr=False)
class RandomTree:
    """Broadie and Glasserman's tree, for up to five exercise dates. Its value is the mean of its two estimators.

    Attributes:
        type_ (Literal['random_tree']):  Default: 'random_tree'.
        steps_per_year (int | Unset): At least this many, for a model that is not simulated exactly. By default 12, or
            one for each period of a
            market model.
        variance_scheme (VarianceScheme | Unset):
        rate_scheme (RateScheme | Unset):
        seed (int | Unset): The same seed gives the same numbers.
        numeraire (Numeraire | Unset):
        branches (RandomTreeBranches | Unset): From each node. By default the most that keep a tree within 32,768
            leaves; the limit is 1,048,576.
    """

    type_: Literal["random_tree"] = "random_tree"
    steps_per_year: int | Unset = UNSET
    variance_scheme: VarianceScheme | Unset = UNSET
    rate_scheme: RateScheme | Unset = UNSET
    seed: int | Unset = UNSET
    numeraire: Numeraire | Unset = UNSET
    branches: RandomTreeBranches | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        steps_per_year = self.steps_per_year

        variance_scheme: str | Unset = UNSET
        if not isinstance(self.variance_scheme, Unset):
            variance_scheme = self.variance_scheme

        rate_scheme: str | Unset = UNSET
        if not isinstance(self.rate_scheme, Unset):
            rate_scheme = self.rate_scheme

        seed = self.seed

        numeraire: str | Unset = UNSET
        if not isinstance(self.numeraire, Unset):
            numeraire = self.numeraire

        branches: int | Unset = UNSET
        if not isinstance(self.branches, Unset):
            branches = self.branches

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if steps_per_year is not UNSET:
            field_dict["steps_per_year"] = steps_per_year
        if variance_scheme is not UNSET:
            field_dict["variance_scheme"] = variance_scheme
        if rate_scheme is not UNSET:
            field_dict["rate_scheme"] = rate_scheme
        if seed is not UNSET:
            field_dict["seed"] = seed
        if numeraire is not UNSET:
            field_dict["numeraire"] = numeraire
        if branches is not UNSET:
            field_dict["branches"] = branches

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["random_tree"], d.pop("type"))
        if type_ != "random_tree":
            raise ValueError(f"type must match const 'random_tree', got '{type_}'")

        steps_per_year = d.pop("steps_per_year", UNSET)

        _variance_scheme = d.pop("variance_scheme", UNSET)
        variance_scheme: VarianceScheme | Unset
        if isinstance(_variance_scheme, Unset):
            variance_scheme = UNSET
        else:
            variance_scheme = check_variance_scheme(_variance_scheme)

        _rate_scheme = d.pop("rate_scheme", UNSET)
        rate_scheme: RateScheme | Unset
        if isinstance(_rate_scheme, Unset):
            rate_scheme = UNSET
        else:
            rate_scheme = check_rate_scheme(_rate_scheme)

        seed = d.pop("seed", UNSET)

        _numeraire = d.pop("numeraire", UNSET)
        numeraire: Numeraire | Unset
        if isinstance(_numeraire, Unset):
            numeraire = UNSET
        else:
            numeraire = check_numeraire(_numeraire)

        _branches = d.pop("branches", UNSET)
        branches: RandomTreeBranches | Unset
        if isinstance(_branches, Unset):
            branches = UNSET
        else:
            branches = check_random_tree_branches(_branches)

        random_tree = cls(
            type_=type_,
            steps_per_year=steps_per_year,
            variance_scheme=variance_scheme,
            rate_scheme=rate_scheme,
            seed=seed,
            numeraire=numeraire,
            branches=branches,
        )

        return random_tree

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
