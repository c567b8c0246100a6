"""A module for each toolkit, imported only when a circuit is converted to it."""
