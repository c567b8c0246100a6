// Package shots reads measurement results, as the common toolkits save them, and turns them into
// routes.
//
// Many results do not say at which end of an outcome bit 0 is. Read then goes by Options.From, or
// else by the circuit's target and by which order gives valid shots. What that leaves open, it
// reports as a Doubt.
//
// # The services' files
//
// These state their bit order:
//
//   - IBM's job results, with results[i].data.c.samples
//   - a Braket task's results.json
//   - IonQ's shots with registers
//   - IQM's measurements, or its counts with measurement_keys such as c_9_0_3
//
// Bit 0 is leftmost in IBM Executor's Boolean array under the key c, and in Azure Quantum's raw output
// and keys such as "[0, 1, 1]". It is rightmost in Quantinuum's bit strings under the key c. IonQ's
// histograms have decimal keys, whose bit i is qubit i, work qubits included. Quantinuum's Nexus returns
// pytket's results for OpenQASM, and QIR's output in the results of a QIRResult.
//
// # QIR's output
//
// Each shot stands between START and END 0, with an OUTPUT RESULT or OUTPUT BOOL for each bit. A shot that
// failed or was cut short is refused. Bit i is the record labelled c[i], here and in Selene's results. With
// other labels it is the i-th record, and with none the order is settled as for any row of bits.
//
// # Keys and values
//
//   - "0x1a" is hexadecimal, and its lowest bit is bit 0.
//   - "000011010", with or without spaces, and "0b11010" are bits.
//   - "26" is decimal, with a warning, because a key has a digit above 1.
//   - "11010", if shorter than the register, is bits without their leading zeros, provided that the keys
//     differ in length and one is too large for decimal. Otherwise the base must be given.
//   - Values that are not all whole are probabilities, if they add up to within 0.02 of 1.
//
// Numbers do not state a width, so they are refused only if one is too large. A file holds at most 2²⁴ values.
package shots
