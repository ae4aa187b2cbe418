"""Seeded random trades."""

import datetime

from tests.support.service import swap_terms


def months_later(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, 28))


def random_terms(random, market, index, start_days=(3, 2000), years=(1, 25), rates=(0.0, 0.05), whole_years=False):
    """Swap terms with dates. Unless `whole_years`, some have a stub."""
    start = datetime.date.fromisoformat(market["date"]) + datetime.timedelta(random.randint(*start_days))
    start = months_later(start, 0) if whole_years else start
    end = months_later(start, 12 * random.randint(*years))
    if not whole_years and random.random() < 0.4:
        end += datetime.timedelta(random.randint(10, 340))
    return swap_terms(
        index, random.choice(["payer", "receiver"]), round(random.uniform(*rates), 5), str(start), str(end)
    )
