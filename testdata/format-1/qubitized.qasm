OPENQASM 3.0;
// qwoac-format: 1
// qwoac-version: "0.1.0+34aedfc-dirty"
// instance: {"name":"stored","customers":2,"vehicles":2,"options":{"customers":2},"sha256":"04de3edab2738f59b70c2e3c5b30194734fa2da494169a525352f9216973ab6a"}
// penalty: 0
// walk: {"method":"qubitized","error":0.05}
// angles: {"gamma":-0.03825369164536467,"time":0.4}
// build: {"target":"qasm3","phase":"direct","parametric":false,"seed":1}
// bits: the first 2 are 2 blocks of 1, each (customer at that position) - 1, low bit first
// bits: the next 2 are 2 blocks of 1, each (vehicle at that position) - 1, low bit first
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

// from 0 to the uniform superposition of the vehicles
gate any_vehicle q0 {
  h q0;
}

// from 0 to the uniform superposition of the positions
gate any_position q0 {
  h q0;
}

// the inverse of any_position
gate undo_any_position q0 {
  h q0;
}

// exp(-i theta) where both positions are 0
gate phase_on_zero(theta) q0, q1 {
  rz(0.5*theta) q0;
  rz(0.5*theta) q1;
  cx q0, q1;
  rz(0.5*theta) q1;
  cx q0, q1;
}

// exp(-i theta |s><s|), where |s> is uniform over the vehicles
gate change_vehicle(theta) q0 {
  rx(theta) q0;
}

qubit[2] perm;
qubit[2] assign;
qubit[7] anc;
bit[4] c;

// stage: prep
// call: permutations (the uniform superposition of the permutations, qubit by qubit)
ry(1.5707963267948966) perm[0];
ry(3.141592653589793) perm[1];
cx perm[0], perm[1];
any_vehicle assign[0];
any_vehicle assign[1];

// stage: phase, layer 1
// call: costs (the whole cost, as a sum of parities)
rz(0.13866963221444692) assign[1];
rz(0.13866963221444692) assign[0];
cx assign[1], assign[0];
rz(1.1810827295506343) assign[0];
cx assign[1], perm[0];
rz(0.057380537468047006) perm[0];
cx assign[0], perm[0];
rz(-0.057380537468047006) perm[0];
cx assign[1], assign[0];
cx assign[0], perm[0];

// stage: transposition, layer 1
any_position anc[0];
any_position anc[1];
// call: swap_selected (exp(-i theta SWAP) on the blocks at the two positions)
cx anc[0], anc[3];
x anc[0];
cx anc[0], anc[2];
cx anc[1], anc[3];
x anc[1];
cx anc[1], anc[2];
h anc[4];
margolus perm[0], anc[2], anc[5];
margolus perm[1], anc[3], anc[5];
margolus anc[5], anc[4], anc[6];
margolus anc[6], anc[2], perm[0];
margolus anc[6], anc[3], perm[1];
margolus anc[5], anc[4], anc[6];
rx(6.6928681399075165) anc[4];
margolus anc[5], anc[4], anc[6];
margolus anc[6], anc[3], perm[1];
margolus anc[6], anc[2], perm[0];
margolus anc[5], anc[4], anc[6];
margolus perm[1], anc[3], anc[5];
margolus perm[0], anc[2], anc[5];
h anc[4];
cx anc[1], anc[2];
x anc[1];
cx anc[1], anc[3];
cx anc[0], anc[2];
x anc[0];
cx anc[0], anc[3];
undo_any_position anc[0];
undo_any_position anc[1];
phase_on_zero(3.1394960292259007) anc[0], anc[1];
any_position anc[0];
any_position anc[1];
// call: swap_selected (exp(-i theta SWAP) on the blocks at the two positions)
cx anc[0], anc[3];
x anc[0];
cx anc[0], anc[2];
cx anc[1], anc[3];
x anc[1];
cx anc[1], anc[2];
h anc[4];
margolus perm[0], anc[2], anc[5];
margolus perm[1], anc[3], anc[5];
margolus anc[5], anc[4], anc[6];
margolus anc[6], anc[2], perm[0];
margolus anc[6], anc[3], perm[1];
margolus anc[5], anc[4], anc[6];
rx(0.7878856154754098) anc[4];
margolus anc[5], anc[4], anc[6];
margolus anc[6], anc[3], perm[1];
margolus anc[6], anc[2], perm[0];
margolus anc[5], anc[4], anc[6];
margolus perm[1], anc[3], anc[5];
margolus perm[0], anc[2], anc[5];
h anc[4];
cx anc[1], anc[2];
x anc[1];
cx anc[1], anc[3];
cx anc[0], anc[2];
x anc[0];
cx anc[0], anc[3];
undo_any_position anc[0];
undo_any_position anc[1];
phase_on_zero(3.140152805081837) anc[0], anc[1];
any_position anc[0];
any_position anc[1];
// call: swap_selected (exp(-i theta SWAP) on the blocks at the two positions)
cx anc[0], anc[3];
x anc[0];
cx anc[0], anc[2];
cx anc[1], anc[3];
x anc[1];
cx anc[1], anc[2];
h anc[4];
margolus perm[0], anc[2], anc[5];
margolus perm[1], anc[3], anc[5];
margolus anc[5], anc[4], anc[6];
margolus anc[6], anc[2], perm[0];
margolus anc[6], anc[3], perm[1];
margolus anc[5], anc[4], anc[6];
rx(0.40974684110143905) anc[4];
margolus anc[5], anc[4], anc[6];
margolus anc[6], anc[3], perm[1];
margolus anc[6], anc[2], perm[0];
margolus anc[5], anc[4], anc[6];
margolus perm[1], anc[3], anc[5];
margolus perm[0], anc[2], anc[5];
h anc[4];
cx anc[1], anc[2];
x anc[1];
cx anc[1], anc[3];
cx anc[0], anc[2];
x anc[0];
cx anc[0], anc[3];
undo_any_position anc[0];
undo_any_position anc[1];

// stage: hamming, layer 1
change_vehicle(0.4) assign[0];
change_vehicle(0.4) assign[1];

c[0] = measure perm[0];
c[1] = measure perm[1];
c[2] = measure assign[0];
c[3] = measure assign[1];
