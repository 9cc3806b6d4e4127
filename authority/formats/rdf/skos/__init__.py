"""SKOS and SKOS-XL, with the iso-thes relations."""
