"""Contract terms, and their resolution into parts. Products know no model."""

from ratesmith.products import barriers, baskets, bonds, caps, forwards, swaps, swaptions
from ratesmith.products.parts import Product

PRODUCTS: tuple[type[Product], ...] = (
    swaps.Swap,
    swaps.Legs,
    forwards.Fra,
    forwards.Future,
    bonds.ZeroCouponBond,
    bonds.FixedBond,
    bonds.BondOption,
    caps.Cap,
    caps.Floor,
    caps.Collar,
    caps.DigitalCap,
    caps.DigitalFloor,
    swaptions.Swaption,
    swaptions.CancellableSwap,
    baskets.BasketSwaption,
    barriers.BarrierCap,
    barriers.BarrierFloor,
    barriers.BarrierSwaption,
)
