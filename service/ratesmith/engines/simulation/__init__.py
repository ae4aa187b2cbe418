"""Monte Carlo: any script under any simulator, with pathwise risk."""
