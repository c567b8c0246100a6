// Package qwoac compiles a capacitated vehicle routing instance to the circuit of the product-space
// quantum walk algorithm, and writes it as checked OpenQASM.
//
// Read an instance with package cvrp, say what the circuit must do with an ansatz.Spec, and pass
// that to [Compile]. The [Program] it returns can be counted, and written to a file that has been
// read back and checked.
package qwoac
