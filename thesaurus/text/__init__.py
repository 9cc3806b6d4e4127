"""What every layer needs: decoding, folding, translated messages, errors."""
