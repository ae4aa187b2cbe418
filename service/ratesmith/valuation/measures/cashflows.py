"""The payments that are still to come, for each trade. They have no total."""

import numpy as np

from ratesmith.arrays import Ints
from ratesmith.cashflows.coupons import KINDS
from ratesmith.cashflows.legs import ACCRUING
from ratesmith.conventions.dates import iso
from ratesmith.engines.cashflows import Flows
from ratesmith.valuation.batches import Batch
from ratesmith.valuation.cost import MeasureCost
from ratesmith.valuation.measures.base import Ledger, Measure, Recorder
from ratesmith.valuation.replies import Cashflow


def _listed(flows: Flows, owners: int) -> list[list[Cashflow]]:
    coupons, (rates, amounts, factors) = flows.values.coupons, flows.rates_amounts_discounts()
    terms, result = coupons.terms, [list[Cashflow]() for _ in range(owners)]
    order: Ints = np.lexsort((terms.leg, terms.payment))
    for at in order.tolist():
        kind, amount, factor = KINDS[terms.kind[at]], float(amounts[at]), float(factors[at])
        flow = Cashflow(
            type="option" if flows.option_rate is not None and flows.are_options else kind,
            payment_date=iso(terms.payment[at]),
            amount=amount,
            discount_factor=factor,
            pv=amount * factor,
        )
        if kind in ACCRUING:
            flow["start"], flow["end"] = iso(terms.start[at]), iso(terms.end[at])
            flow["notional"], flow["accrual"] = float(terms.notional[at]), float(terms.accrual[at])
            flow["rate"] = float(rates[at])
        if kind == "float":
            flow["index_rate"] = float(flows.values.rate.value[at])
            flow["fixing_date"], flow["projected"] = iso(coupons.rates.fixing[at]), bool(coupons.projected[at])
        result[coupons.owner[at]].append(flow)
    return result


class _Cashflows(Recorder):
    def __init__(self, name: str, ledger: Ledger) -> None:
        super().__init__(name, ledger)
        self._by_task: dict[int, dict[str, list[Cashflow]]] = {}  # and by the reply's field

    def record(self, batch: Batch) -> None:
        by_owner: list[dict[str, list[Cashflow]]] = [{"cashflows": []} for _ in batch.tasks]
        for field, tables in (("cashflows", batch.priced.flows), ("underlying_cashflows", batch.priced.underlying)):
            for flows in tables:
                for own, listed in zip(by_owner, _listed(flows, len(by_owner))):
                    if listed:
                        own.setdefault(field, []).extend(listed)
        self._by_task.update(zip(map(id, batch.tasks), by_owner))

    def finish(self) -> None:
        """Payments of one day stand in the order of the trade's parts, whatever the order of the batches."""
        for task in self.ledger.tasks:
            result = self.ledger.results[task.trade]
            for field, flows in self._by_task.get(id(task), {}).items():
                result[field] = sorted([*result.get(field, ()), *flows], key=lambda flow: flow["payment_date"])


CASHFLOWS = Measure(
    "cashflows", recorder=_Cashflows, cost=lambda *_: MeasureCost(needs_risk=False, seconds_per_part=2e-4)
)
