// Package spi estimates the algebraic connectivity λ₂(L̄) and the Fiedler vector
// of a network from the links that happen to be on, by stochastic power
// iteration. The estimators see the draws L[k] and never their mean L̄.
//
// All methods rest on the same two steps, with W = I − ε[k]·L[k]:
//
//	x[k+1] ∝ (W − 11ᵀ/N)·x[k]       tends to the Fiedler vector,
//	xᵀ·L[k]·x / xᵀx                 averages to λ₂(L̄).
//
// [Centralized], [Distributed] and [Deflated] are the methods of Di Lorenzo and
// Barbarossa, arXiv:1309.3200, whose tables and equations the comments cite.
// They need step sizes that suit the network. [Averaged] and [Epochs] need none,
// and Averaged states its error: start with that one.
//
// An [Estimator] takes the links that you observed, one step at a time. A [Batch]
// simulates eight runs at once on a [mac.Stream]. In both, a step costs
// O(nodes + links) per communication round and allocates nothing.
package spi
