"""What a person meets in a terminal. No rules, no SQL."""
