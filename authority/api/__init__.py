"""The methods of `AuthorityFile`. They import late, so that a look-up loads little."""
