"""From a link and its changes to a state, and from a state to the engine's results."""
