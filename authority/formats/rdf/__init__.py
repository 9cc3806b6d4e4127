"""RDF in four syntaxes: SKOS both ways, MADS/RDF and BIBFRAME out, and SPARQL."""
