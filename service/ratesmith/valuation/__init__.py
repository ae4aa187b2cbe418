"""The pricing call: picks engines, batches trades, and chains risk back to the quotes."""
