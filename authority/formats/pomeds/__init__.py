"""PoMeDS heading elements."""
