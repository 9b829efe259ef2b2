"""Teaching with processes whose truth is known."""
