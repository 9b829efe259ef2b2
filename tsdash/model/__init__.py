"""What all model families share: the sample, the family protocol, and the base class of fits."""
