"""The interface for scripts and notebooks. It needs no engine, and the generated client has a copy of it."""
