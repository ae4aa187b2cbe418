"""QuantLib set up to the contract's conventions, as the independent reference for tests and benchmarks."""

import QuantLib as ql

ql.IborCoupon.createIndexedCoupons()

ACT365, BOND_BASIS = ql.Actual365Fixed(), ql.Thirty360(ql.Thirty360.BondBasis)
MF = ql.ModifiedFollowing


def _overnight(name, currency, calendar, day_count):
    return lambda curve: ql.OvernightIndex(name, 0, currency, calendar, day_count, curve)


def _generic(months):
    period, days = ql.Period(months, ql.Months), ql.NullCalendar()
    return lambda curve: ql.IborIndex("Generic", period, 0, ql.USDCurrency(), days, MF, True, BOND_BASIS, curve)


# The index, its spot lag and its payment lag.
INDICES = {
    "USD-SOFR": (ql.Sofr, 2, 2),
    "USD-FEDFUNDS": (ql.FedFunds, 2, 2),
    "EUR-ESTR": (ql.Estr, 2, 1),
    "EUR-EONIA": (ql.Eonia, 2, 1),
    "GBP-SONIA": (ql.Sonia, 0, 0),
    "JPY-TONA": (_overnight("Tona", ql.JPYCurrency(), ql.Japan(), ACT365), 2, 2),
    "CHF-SARON": (_overnight("Saron", ql.CHFCurrency(), ql.Switzerland(), ql.Actual360()), 2, 2),
    "EUR-EURIBOR-1M": (ql.Euribor1M, 2, 0),
    "EUR-EURIBOR-3M": (ql.Euribor3M, 2, 0),
    "EUR-EURIBOR-6M": (ql.Euribor6M, 2, 0),
    **{f"GENERIC-{months}M": (_generic(months), 0, 0) for months in (3, 6, 12)},
}


def date(text):
    return ql.DateParser.parseISO(text)


def fit_vols(gsr, helpers):
    gsr.calibrateVolatilitiesIterative(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(1000, 10, 1e-8, 1e-8, 1e-8))


class Market:
    """A one-currency snapshot whose first curve discounts. It sets QuantLib's global date and fixings."""

    def __init__(self, market, curve_type=ql.PiecewiseLogLinearDiscount, bootstrap=None):
        ql.IndexManager.instance().clearHistories()
        ql.Settings.instance().evaluationDate = self.today = date(market["date"])
        self.snapshot, self.quotes, self.curves, self.indices = market["snapshot"], {}, {}, {}
        self.discount = ql.YieldTermStructureHandle()
        for spec in self.snapshot["curves"]:
            name = spec["index"]
            helpers = [self._helper(name, quote) for quote in spec["quotes"]]
            curve = curve_type(self.today, helpers, ACT365, bootstrap or ql.IterativeBootstrap(1e-15))
            curve.enableExtrapolation()
            self.curves[name] = ql.YieldTermStructureHandle(curve)
            self.indices[name] = INDICES[name][0](self.curves[name])
            self.discount = next(iter(self.curves.values()))
        for name, fixings in self.snapshot.get("fixings", {}).items():
            if "-CMS-" in name:
                continue
            index = self.indices.get(name) or INDICES[name][0](self.discount)
            index.addFixings([date(day) for day in fixings], list(fixings.values()))
        self._swap_engine = ql.DiscountingSwapEngine(self.discount)

    def _helper(self, name, quote):
        make, spot_lag, payment_lag = INDICES[name]
        index, simple = make(ql.YieldTermStructureHandle()), ql.SimpleQuote(quote["value"])
        self.quotes["/".join(filter(None, (name, quote["type"], quote.get("tenor", quote.get("start")))))] = simple
        value, calendar = ql.QuoteHandle(simple), index.fixingCalendar()
        if quote["type"] == "deposit":
            return ql.DepositRateHelper(value, index)
        if quote["type"] == "fra":
            return ql.FraRateHelper(value, ql.Period(quote["start"]), index)
        tenor = ql.Period(quote["tenor"])
        if isinstance(index, ql.OvernightIndex):
            return ql.OISRateHelper(spot_lag, tenor, value, index, self.discount, True, payment_lag)
        frequency = index.tenor().frequency() if name.startswith("GENERIC") else ql.Annual
        return ql.SwapRateHelper(
            value,
            tenor,
            calendar,
            frequency,
            MF,
            BOND_BASIS,
            index,
            ql.QuoteHandle(),
            ql.Period(0, ql.Days),
            self.discount,
        )

    def spot(self, name, day=None):
        calendar = self.indices[name].fixingCalendar()
        return calendar.advance(calendar.adjust(day or self.today), INDICES[name][1], ql.Days)

    def schedule(self, name, start, end, period, month_ends=False):
        calendar = self.indices[name].fixingCalendar()
        return ql.Schedule(start, end, period, calendar, MF, MF, ql.DateGeneration.Backward, month_ends)

    def swap(self, terms):
        """A swap whose start and end are dates."""
        name, index = terms["index"], self.indices[terms["index"]]
        start, end, rate = date(terms["start"]), date(terms["end"]), terms["fixed_rate"]
        side = ql.Swap.Payer if terms["side"] == "payer" else ql.Swap.Receiver
        fixed = self.schedule(name, start, end, index.tenor() if name.startswith("GENERIC") else ql.Period("1Y"))
        if isinstance(index, ql.OvernightIndex):
            lag = INDICES[name][2], ql.Following, index.fixingCalendar()
            telescopic = start > self.today
            made = ql.OvernightIndexedSwap(
                side, terms["notional"], fixed, rate, index.dayCounter(), index, 0, *lag, telescopic
            )
        else:
            floating = self.schedule(name, start, end, index.tenor())
            made = ql.VanillaSwap(
                side, terms["notional"], fixed, rate, BOND_BASIS, floating, index, 0, index.dayCounter()
            )
        made.setPricingEngine(self._swap_engine)
        return made

    def exercise_dates(self, terms):
        calendar, lag = self.indices[terms["index"]].fixingCalendar(), INDICES[terms["index"]][1]
        starts = [ql.as_coupon(flow).accrualStartDate() for flow in self.swap(terms).fixedLeg()]
        return [calendar.advance(start, -lag, ql.Days) for start in starts]

    def atm_vols(self):
        section = self.snapshot["swaption_vols"][0]
        quoted = {(q["expiry"], q["tenor"]): q["value"] for q in section["quotes"] if not q.get("strike_offset")}
        expiries, tenors = (list(dict.fromkeys(key[side] for key in quoted)) for side in (0, 1))
        matrix = ql.Matrix([[quoted[expiry, tenor] for tenor in tenors] for expiry in expiries])
        calendar, normal = self.indices[section["index"]].fixingCalendar(), section.get("unit", "normal") == "normal"
        axes = [ql.Period(expiry) for expiry in expiries], [ql.Period(tenor) for tenor in tenors]
        shifts = ql.Matrix(len(expiries), len(tenors), section.get("shift", 0.0))
        kind = ql.Normal if normal else ql.ShiftedLognormal
        surface = ql.SwaptionVolatilityMatrix(calendar, MF, *axes, matrix, ACT365, True, kind, shifts)
        surface.enableExtrapolation()
        return ql.SwaptionVolatilityStructureHandle(surface)

    def european(self, terms, *settlement):
        option = ql.Swaption(self.swap(terms), ql.EuropeanExercise(self.exercise_dates(terms)[0]), *settlement)
        normal = self.snapshot["swaption_vols"][0].get("unit", "normal") == "normal"
        option.setPricingEngine(
            (ql.BachelierSwaptionEngine if normal else ql.BlackSwaptionEngine)(self.discount, self.atm_vols())
        )
        return option

    def gsr(self, mean_reversion, vols, step_dates=()):
        quotes = [ql.QuoteHandle(ql.SimpleQuote(vol)) for vol in vols]
        return ql.Gsr(self.discount, list(step_dates), quotes, [ql.QuoteHandle(ql.SimpleQuote(mean_reversion))], 40.0)

    def calibrated_gsr(self, terms, mean_reversion=0.03, points=64):
        """Bootstrapped to the swap's co-terminals at its strike, on vols at the money."""
        model, helpers = self.coterminals(terms, mean_reversion, points)
        fit_vols(model, helpers)
        return model

    def coterminals(self, terms, mean_reversion=0.03, points=64):
        """A model with a vol for each, and the helpers that it is fitted to."""
        days, index, surface = self.exercise_dates(terms), self.indices[terms["index"]], self.atm_vols()
        model = self.gsr(mean_reversion, [0.01] * len(days), days[:-1])
        engine = ql.Gaussian1dSwaptionEngine(model, points, 7.0, True, False, self.discount)
        helpers, end = [], date(terms["end"])
        for day in days:
            months = round((end - self.spot(terms["index"], day)) * 12 / 365.25)
            vol = ql.QuoteHandle(ql.SimpleQuote(surface.volatility(day, ql.Period(months, ql.Months), 0.0)))
            legs = ql.Period("1Y"), BOND_BASIS, index.dayCounter(), self.discount
            error = ql.BlackCalibrationHelper.RelativePriceError
            helpers.append(ql.SwaptionHelper(day, end, vol, index, *legs, error, terms["fixed_rate"], 1.0, ql.Normal))
            helpers[-1].setPricingEngine(engine)
        return model, helpers

    def bermudan(self, terms, model, points=64, days=None):
        return self.bermudan_option(terms, model, points, days).NPV()

    def bermudan_option(self, terms, model, points=64, days=None):
        option = ql.Swaption(self.swap(terms), ql.BermudanExercise(days or self.exercise_dates(terms)))
        option.setPricingEngine(ql.Gaussian1dSwaptionEngine(model, points, 7.0, True, False, self.discount))
        return option
