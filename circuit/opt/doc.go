// Package opt rewrites lists of gates into shorter ones. Every pass keeps the unitary up to global
// phase, for all values of the symbols.
package opt
