"""The picture that goes with a step of an algorithm, for the Steps tab and for slides."""
