"""Read-only HTTP: one module a protocol."""
