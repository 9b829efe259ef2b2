"""What all model families share: the sample, the family protocol, and the verbs of a fit."""
