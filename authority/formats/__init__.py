"""The file formats, one folder each, and what they share. Nothing here touches the store."""
