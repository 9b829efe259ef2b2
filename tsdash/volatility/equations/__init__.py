"""The variance equations, one a file. `recursion` runs them all in the form

    level_t = omega + sum_i (alpha_i size_(t-i) + gamma_i sign_(t-i)) + sum_j beta_j level_(t-j).

Each says what its level is, and what news of size and of sign a shock brings.
"""
