"""Speed, measured beside its baselines in the same run. See docs/performance.md."""
