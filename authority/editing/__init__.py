"""Operations, history and undo."""
