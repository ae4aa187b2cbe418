"""Engines join a part and a model. `registry` says which can price what."""
