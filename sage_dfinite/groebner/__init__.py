"""Which basis, by which route: primes, lifting, proofs and syzygies."""
