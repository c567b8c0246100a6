OPENQASM 3.0;
// qwoac-format: 2
// qwoac-version: "0.1.0+6540101"
// instance: {"name":"stored","customers":3,"vehicles":3,"options":{"customers":3},"sha256":"d92306a96ccfc649aca7ce8ce6f7017f0e03ea33c67fd93c0ecf939ec5dbb79f"}
// algorithm: "indexed"
// routes: "joined"
// penalty: 48
// angles: {"gamma":-0.04680704799838785,"time":1.625}
// build: {"target":"qasm3","phase":"direct","parametric":false,"seed":1}
// note: "the angles follow --gamma -0.777 --time 1.625 --beta 1 --sigma 16.60006416184934"
// checksum: "1e90d3b5"
// bits: the first 6 are 3 blocks of 2, each (customer at that position) - 1, low bit first
// bits: the next 6 are 3 blocks of 2, each (vehicle at that position) - 1, low bit first
include "stdgates.inc";

// The inverse of sx.
gate sxdg q0 {
  z q0;
  sx q0;
  z q0;
}

// A Toffoli gate in three cx, but for a sign where q0 = 0 and q1 = q2 = 1.
gate margolus q0, q1, q2 {
  sx q2;
  t q2;
  cx q0, q2;
  t q2;
  cx q1, q2;
  tdg q2;
  cx q0, q2;
  tdg q2;
  sxdg q2;
}

// the uniform superposition, qubit by qubit
gate tabulate q0, q1, q2, q3, q4, q5, q6, q7, q8 {
  ry(1.0021860265307143) q0;
  ry(2.150436067158601) q1;
  cx q0, q1;
  ry(-0.9911565864311923) q1;
  ry(2.186276035465284) q2;
  cx q1, q2;
  ry(0.24159223917974393) q2;
  cx q0, q2;
  cx q1, q2;
  ry(-0.7137243789447656) q2;
  ry(0.16991845472706096) q3;
  cx q2, q3;
  ry(0.7853981633974483) q3;
  cx q1, q3;
  ry(0.7853981633974483) q3;
  cx q2, q3;
  ry(0.7853981633974483) q3;
  cx q0, q3;
  cx q1, q3;
  ry(0.6154797086703873) q3;
  ry(3.141592653589793) q4;
  cx q0, q4;
  cx q2, q4;
  ry(3.141592653589793) q5;
  cx q1, q5;
  cx q3, q5;
  ry(1.6557555541584272) q6;
  cx q2, q6;
  ry(-0.08495922736353045) q6;
  cx q1, q6;
  ry(-0.08495922736353045) q6;
  cx q2, q6;
  ry(0.700438936033918) q6;
  cx q0, q6;
  cx q1, q6;
  ry(-0.9553166181245094) q6;
  ry(2.748893571891069) q7;
  cx q6, q7;
  ry(-0.39269908169872414) q7;
  cx q2, q7;
  ry(-0.39269908169872414) q7;
  cx q1, q7;
  cx q6, q7;
  ry(-0.7853981633974483) q7;
  cx q1, q7;
  ry(0.39269908169872414) q7;
  cx q2, q7;
  cx q3, q7;
  ry(-0.7853981633974483) q7;
  cx q0, q7;
  cx q3, q7;
  ry(-0.7853981633974483) q7;
  ry(0.7853981633974483) q8;
  cx q6, q8;
  ry(-0.7853981633974483) q8;
  cx q7, q8;
  ry(-0.7853981633974483) q8;
  cx q6, q8;
  ry(0.7853981633974483) q8;
  cx q7, q8;
}

gate undo_tabulate q0, q1, q2, q3, q4, q5, q6, q7, q8 {
  cx q7, q8;
  ry(-0.7853981633974483) q8;
  cx q6, q8;
  ry(0.7853981633974483) q8;
  cx q7, q8;
  ry(0.7853981633974483) q8;
  cx q6, q8;
  ry(-0.7853981633974483) q8;
  ry(0.7853981633974483) q7;
  cx q3, q7;
  cx q0, q7;
  ry(0.7853981633974483) q7;
  cx q3, q7;
  cx q2, q7;
  ry(-0.39269908169872414) q7;
  cx q1, q7;
  ry(0.7853981633974483) q7;
  cx q6, q7;
  cx q1, q7;
  ry(0.39269908169872414) q7;
  cx q2, q7;
  ry(0.39269908169872414) q7;
  cx q6, q7;
  ry(-2.748893571891069) q7;
  ry(0.9553166181245094) q6;
  cx q1, q6;
  cx q0, q6;
  ry(-0.700438936033918) q6;
  cx q2, q6;
  ry(0.08495922736353045) q6;
  cx q1, q6;
  ry(0.08495922736353045) q6;
  cx q2, q6;
  ry(-1.6557555541584272) q6;
  cx q3, q5;
  cx q1, q5;
  ry(-3.141592653589793) q5;
  cx q2, q4;
  cx q0, q4;
  ry(-3.141592653589793) q4;
  ry(-0.6154797086703873) q3;
  cx q1, q3;
  cx q0, q3;
  ry(-0.7853981633974483) q3;
  cx q2, q3;
  ry(-0.7853981633974483) q3;
  cx q1, q3;
  ry(-0.7853981633974483) q3;
  cx q2, q3;
  ry(-0.16991845472706096) q3;
  ry(0.7137243789447656) q2;
  cx q1, q2;
  cx q0, q2;
  ry(-0.24159223917974393) q2;
  cx q1, q2;
  ry(-2.186276035465284) q2;
  ry(0.9911565864311923) q1;
  cx q0, q1;
  ry(-2.150436067158601) q1;
  ry(-1.0021860265307143) q0;
}

// flip q2 unless q0 and q1 are 0, up to a sign
gate fold q0, q1, q2 {
  x q0;
  x q1;
  margolus q0, q1, q2;
  x q1;
  x q0;
  x q2;
}

// exp(-i theta) where every qubit is 0 (phi = 0.5*theta)
gate phase_on_zero(phi) q0, q1 {
  rz(phi) q0;
  rz(phi) q1;
  cx q0, q1;
  rz(phi) q1;
  cx q0, q1;
}

gate undo_fold q0, q1, q2 {
  x q2;
  x q0;
  x q1;
  margolus q0, q1, q2;
  x q1;
  x q0;
}

qubit[6] perm;
qubit[6] assign;
qubit[1] anc;
bit[12] c;

// stage: prep
tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5], assign[2], assign[4], assign[5];

// stage: phase, layer 1
// call: costs (the whole cost, as a sum of parities)
rz(-0.5382810519814603) perm[3];
rz(0.1872281919935514) assign[5];
rz(-1.568036107945993) assign[4];
rz(-0.07021057199758177) perm[1];
cx assign[4], perm[1];
rz(0.07021057199758177) perm[1];
cx assign[4], perm[1];
rz(0.4680704799838785) perm[0];
cx assign[4], perm[0];
rz(0.4680704799838785) perm[0];
cx assign[4], perm[0];
rz(0.936140959967757) perm[4];
rz(-0.5382810519814603) assign[2];
cx perm[3], assign[2];
rz(0.3978599079862967) assign[2];
cx perm[3], assign[2];

// stage: complete, layer 1
undo_tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5], assign[2], assign[4], assign[5];
fold perm[0], perm[1], anc[0];
fold perm[2], perm[3], perm[1];
fold perm[4], perm[5], perm[3];
fold assign[2], assign[4], perm[5];
fold perm[5], assign[5], perm[4];
fold perm[3], perm[4], perm[2];
fold perm[1], perm[2], perm[0];
phase_on_zero(0.8802083333333333) anc[0], perm[0];
undo_fold perm[1], perm[2], perm[0];
undo_fold perm[3], perm[4], perm[2];
undo_fold perm[5], assign[5], perm[4];
undo_fold assign[2], assign[4], perm[5];
undo_fold perm[4], perm[5], perm[3];
undo_fold perm[2], perm[3], perm[1];
undo_fold perm[0], perm[1], anc[0];
tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5], assign[2], assign[4], assign[5];

c[0] = measure perm[0];
c[1] = measure perm[1];
c[2] = measure perm[2];
c[3] = measure perm[3];
c[4] = measure perm[4];
c[5] = measure perm[5];
c[6] = measure assign[0];
c[7] = measure assign[1];
c[8] = measure assign[2];
c[9] = measure assign[3];
c[10] = measure assign[4];
c[11] = measure assign[5];
