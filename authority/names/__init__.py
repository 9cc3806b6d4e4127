"""MSZ 3440 headings: parts to text, and text to parts."""
