"""The Lab: the process explorer, the quiz, the experiments and the tours."""
