"""What the tests and the benchmarks both measure against: oracles, peers and published figures."""
