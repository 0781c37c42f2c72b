"""The transformation language: expressions, the steps that commands become, and the pass over the cases."""
