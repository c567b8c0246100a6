// Package qasm writes circuits as OpenQASM or QIR, in the dialect and gates of a [Target], and reads them back.
//
// [Write] streams a circuit of any size. Comments mark where each stage and call begins, and no gate
// is merged, cancelled or moved across a call. Angles are written so that they read back exactly.
//
// A [Reader] takes what Write writes, and such a circuit after another tool has exported it again:
// OpenQASM 2 or 3 made of gate definitions, gates, and final measurements. It expands every gate to
// the table of package circuit, up to global phase. A file's own definition of a gate is what
// counts, whatever its name. Anything else that bears on the circuit's meaning is refused.
//
// Of QIR it takes the text of one function that calls gates on constant qubits, measures them and
// records each result, with typed or opaque pointers.
//
// Qubits and classical bits are numbered in the order of their declaration, and $n is qubit n.
// In QIR bit i is the result labelled c[i], or else the i-th that is recorded.
//
// # What is written
//
// Files are ASCII with LF line ends, and any other character in a comment is written \uXXXX. A rotation
// stays when its angle is 0, except in routed circuits and in the targets with a ZZ gate, which merge each
// known angle with its neighbours. Elsewhere a bound and a parametric file have the same gates. Target
// quantinuum includes hqslib1.inc, because with a definition of rzz pytket would not see the native gate.
// Rigetti's rx turns only by π/2 and π. In QIR a qubit gets at most one rx between two rzz of a call.
//
// # Reading OpenQASM
//
// The text may be UTF-8 or UTF-16, with any line ends. It may include stdgates.inc, hqslib1.inc, or
// qelib1.inc with Qiskit's additions, and Braket's gates need no include. Its statements may be registers,
// float inputs, gate definitions, calls on qubits or whole registers, barrier, gphase, box and final
// measurements. Angles may use + - * /, powers, pi, tau, euler and elementary functions, if the result is
// linear in the inputs. 1/2 is 0 in OpenQASM 3, and 0.5 in OpenQASM 2.
//
// These are refused by name: reset, delay, control flow, gate modifiers, classical variables, index ranges,
// pragmas other than "braket verbatim", qubits or inputs declared after the first gate, a gate on a measured
// qubit, a qubit given or measured twice, and a bit measured twice or never.
//
// # Reading QIR
//
// The function must be an entry_point with required_num_qubits and required_num_results, whose blocks each
// lead straight to the next. Its gates may be x, y, z, h, sx, s, t, the adjoints of s and t, rx, ry, rz, rxy,
// u1q, phasedx, cx, cnot, cy, cz, swap, ccx, rxx, rzz, zzmax and barrier. A measurement is mz, m or mresetz,
// as the last use of its qubit, and each result is recorded once. Results without labels that are recorded
// from the last to the first are Qiskit's, and bit i is then result i.
//
// These are refused by name: bitcode, any other function, reset, conditional branches and loops, computed
// values, and a call of a function that is not declared with the right types.
//
// # Limits
//
// A file may have 2²⁰ each of qubits, bits and inputs. It may have only 4,096 qubits if they are $n with no
// "physical qubits" comment, or in QIR whose attributes follow the function. It may have 2¹⁸ definitions,
// which expand to 2²³ gates in all, 2¹⁹ of them through calls within definitions. An expression may be 64
// deep, in 16 inputs or parameters. A name or number may have 1,024 bytes, and the header 1 MiB, in lines of
// up to 128 KiB.
package qasm
