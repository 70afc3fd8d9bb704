// Package spi estimates the algebraic connectivity λ₂(L̄) and the Fiedler vector
// of a network from the links that happen to be on. The estimators see the draws
// L[k] and never their mean L̄.
//
// Start with [Counted]. It counts how often each link is on and solves, so it has the
// least possible error at any size, and it states an interval. Its price is that the
// count of every link must come together in one place.
//
// The others keep a few numbers for each node and none for a link, and some run at
// the nodes alone. They are stochastic power iterations, with W = I − ε[k]·L[k]:
//
//	x[k+1] ∝ (W − 11ᵀ/N)·x[k]       tends to the Fiedler vector,
//	xᵀ·L[k]·x / xᵀx                 averages to λ₂(L̄).
//
// [Centralized], [Distributed] and [Deflated] are the methods of Di Lorenzo and
// Barbarossa, arXiv:1309.3200, whose tables and equations the comments cite.
// They need step sizes that suit the network, and more steps the larger it is.
// [Averaged] and [Epochs] need no step sizes.
//
// An [Estimator] takes the links that you observed, one step at a time. A [Batch]
// simulates eight runs at once on a [mac.Stream]. In both, a step costs
// O(nodes + links) per communication round and allocates nothing.
package spi
