"""The risk of a book: scenarios, value at risk, exposure, and the hedges that flatten it."""
