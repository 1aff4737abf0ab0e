"""RDF: terms, canonical form, and the mapping to and from the model."""
