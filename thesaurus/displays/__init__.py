"""The entry, and the alphabetical, hierarchical and permuted lists."""
