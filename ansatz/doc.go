// Package ansatz defines the product-space quantum walk algorithm (PS-QWOA, arXiv:2606.12856) and
// the indexed QWOA, without any gates. The compiler and its judge both read it, and share nothing else.
//
// A state is a permutation of the n customers and a vehicle for each position. Vehicle k visits
// the customers at all the positions assigned to it, in position order, as one route, unless
// the problem reads them as [Runs]. PS-QWOA starts uniform over the n!·Kⁿ states, and each
// layer applies
//
//	exp(−iγC), then exp(−itG_π) exp(−itG_a)
//
// where C is the penalised cost, G_π the mean of the C(n,2) swaps of two customers, and G_a the
// mean of the n(K−1) changes of one position's vehicle.
//
// The indexed QWOA has the same registers and cost, on the M states that [Problem.Holds]: one for
// each solution. It starts in their uniform superposition s, and each layer applies
//
//	exp(−iγC), then exp(−it(M·ss† − 1)/(M − 1))
//
// With these signs γ < 0 minimises. Global phase is never significant.
package ansatz
