"""Copying: to the system's clipboard, and through the terminal, which also works over SSH."""

import os

import pyperclip


def to_system(text: str) -> bool:
    """True only if the text can be read back from the clipboard of the user's own machine."""
    if os.environ.get("SSH_CONNECTION") and not os.environ.get("DISPLAY"):
        return False
    try:
        copy, paste = pyperclip.determine_clipboard()
        copy(text)
        return bool(paste() == text)
    except (pyperclip.PyperclipException, OSError):
        return False
