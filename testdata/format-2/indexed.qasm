OPENQASM 3.0;
// qwoac-format: 2
// qwoac-version: "0.1.0+6540101"
// instance: {"name":"stored","customers":3,"vehicles":2,"options":{"customers":3},"sha256":"dc48eff4c2a2995956bb7d9a97bb16cd064b4f0f34d796e082ac7a377fd6e9a9"}
// algorithm: "indexed"
// routes: "joined"
// penalty: 57.3
// angles: {"gamma":-0.018807597876253298,"time":1.727249220034659}
// angles: {"gamma":-0.0340410913927283,"time":0.9542998603571036}
// build: {"target":"qasm3","phase":"direct","parametric":false,"seed":1}
// note: "the angles follow --gamma -1.3410211917418406 --time 1.727249220034659 --beta 0.5524969120194216 --sigma 39.39418910723595"
// checksum: "252b1c48"
// bits: the first 6 are 3 blocks of 2, each (customer at that position) - 1, low bit first
// bits: the next 3 are 3 blocks of 1, each (vehicle at that position) - 1, low bit first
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
gate tabulate q0, q1, q2, q3, q4, q5 {
  ry(1.2309594173407747) q0;
  ry(2.356194490192345) q1;
  cx q0, q1;
  ry(-0.7853981633974483) q1;
  ry(2.356194490192345) q2;
  cx q0, q2;
  ry(-0.7853981633974483) q2;
  cx q2, q3;
  ry(0.7853981633974483) q3;
  cx q1, q3;
  ry(0.7853981633974483) q3;
  cx q2, q3;
  ry(0.7853981633974483) q3;
  cx q0, q3;
  cx q1, q3;
  ry(0.7853981633974483) q3;
  ry(3.141592653589793) q4;
  cx q0, q4;
  cx q2, q4;
  ry(3.141592653589793) q5;
  cx q1, q5;
  cx q3, q5;
}

// draw the vehicle at position 2, no later than the next
gate draw_vehicle_2 q0 {
  ry(2.0943951023931953) q0;
}

// draw the vehicle at position 1, no later than the next
gate draw_vehicle_1 q0, q1 {
  ry(0.6154797086703873) q1;
  cx q0, q1;
  ry(-0.6154797086703873) q1;
}

// draw the vehicle at position 0, no later than the next
gate draw_vehicle q0, q1 {
  ry(0.7853981633974483) q1;
  cx q0, q1;
  ry(-0.7853981633974483) q1;
}

gate undo_draw_vehicle q0, q1 {
  ry(0.7853981633974483) q1;
  cx q0, q1;
  ry(-0.7853981633974483) q1;
}

gate undo_draw_vehicle_1 q0, q1 {
  ry(0.6154797086703873) q1;
  cx q0, q1;
  ry(-0.6154797086703873) q1;
}

gate undo_draw_vehicle_2 q0 {
  ry(-2.0943951023931953) q0;
}

gate undo_tabulate q0, q1, q2, q3, q4, q5 {
  cx q3, q5;
  cx q1, q5;
  ry(-3.141592653589793) q5;
  cx q2, q4;
  cx q0, q4;
  ry(-3.141592653589793) q4;
  ry(-0.7853981633974483) q3;
  cx q1, q3;
  cx q0, q3;
  ry(-0.7853981633974483) q3;
  cx q2, q3;
  ry(-0.7853981633974483) q3;
  cx q1, q3;
  ry(-0.7853981633974483) q3;
  cx q2, q3;
  ry(0.7853981633974483) q2;
  cx q0, q2;
  ry(-2.356194490192345) q2;
  ry(0.7853981633974483) q1;
  cx q0, q1;
  ry(-2.356194490192345) q1;
  ry(-1.2309594173407747) q0;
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
qubit[3] assign;
qubit[1] anc;
bit[9] c;

// stage: prep
tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5];
draw_vehicle_2 assign[2];
draw_vehicle_1 assign[2], assign[1];
draw_vehicle assign[1], assign[0];

// stage: phase, layer 1
// call: costs (the whole cost, as a sum of parities)
rz(-0.4231709522156992) perm[2];
rz(-0.06347564283235488) perm[3];
rz(-1.6381417750216627) assign[2];
rz(-0.5477712881458773) assign[0];
rz(0.3291329628344327) assign[1];
cx assign[2], perm[5];
rz(-0.056422793628759876) perm[5];
cx assign[2], perm[2];
rz(0.028211396814379945) perm[2];
cx assign[2], perm[5];
cx assign[1], perm[5];
rz(0.06347564283235488) perm[5];
cx assign[2], perm[2];
cx perm[0], assign[2];
rz(0.21628737557691294) assign[2];
cx assign[0], perm[3];
rz(0.028211396814379945) perm[3];
cx assign[1], perm[2];
rz(-0.21628737557691294) perm[2];
cx assign[0], perm[0];
rz(0.2068835766387863) perm[0];
cx assign[0], assign[1];
cx assign[1], perm[5];
rz(-0.00705284920359497) perm[5];
cx assign[1], perm[2];
rz(0.2350949734531662) perm[2];
cx assign[1], perm[3];
rz(0.007052849203594986) perm[3];
cx perm[0], assign[1];
rz(-0.4231709522156992) assign[1];
cx assign[0], perm[0];
cx assign[1], perm[3];
cx perm[3], assign[2];
rz(-0.028211396814379945) assign[2];
cx perm[0], perm[3];
cx perm[3], assign[2];
cx assign[0], perm[5];
cx assign[0], perm[2];
cx perm[0], assign[1];

// stage: complete, layer 1
undo_draw_vehicle assign[1], assign[0];
undo_draw_vehicle_1 assign[2], assign[1];
undo_draw_vehicle_2 assign[2];
undo_tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5];
fold perm[0], perm[1], anc[0];
fold perm[2], perm[3], perm[1];
fold perm[4], perm[5], perm[3];
fold assign[0], assign[1], perm[5];
fold perm[5], assign[2], perm[4];
fold perm[3], perm[4], perm[2];
fold perm[1], perm[2], perm[0];
phase_on_zero(0.9011735061050394) anc[0], perm[0];
undo_fold perm[1], perm[2], perm[0];
undo_fold perm[3], perm[4], perm[2];
undo_fold perm[5], assign[2], perm[4];
undo_fold assign[0], assign[1], perm[5];
undo_fold perm[4], perm[5], perm[3];
undo_fold perm[2], perm[3], perm[1];
undo_fold perm[0], perm[1], anc[0];
tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5];
draw_vehicle_2 assign[2];
draw_vehicle_1 assign[2], assign[1];
draw_vehicle assign[1], assign[0];

// stage: phase, layer 2
// call: costs (the whole cost, as a sum of parities)
rz(-0.7659245563363867) perm[2];
rz(-0.114888683450458) perm[3];
rz(-2.9649790603066353) assign[2];
rz(-0.9914467868132116) assign[0];
rz(0.5957190993727451) assign[1];
cx assign[2], perm[5];
rz(-0.10212327417818486) perm[5];
cx assign[2], perm[2];
rz(0.05106163708909245) perm[2];
cx assign[2], perm[5];
cx assign[1], perm[5];
rz(0.114888683450458) perm[5];
cx assign[2], perm[2];
cx perm[0], assign[2];
rz(0.3914725510163754) assign[2];
cx assign[0], perm[3];
rz(0.05106163708909245) perm[3];
cx assign[1], perm[2];
rz(-0.3914725510163754) perm[2];
cx assign[0], perm[0];
rz(0.37445200532001127) perm[0];
cx assign[0], assign[1];
cx assign[1], perm[5];
rz(-0.012765409272273081) perm[5];
cx assign[1], perm[2];
rz(0.4255136424091037) perm[2];
cx assign[1], perm[3];
rz(0.012765409272273112) perm[3];
cx perm[0], assign[1];
rz(-0.7659245563363867) assign[1];
cx assign[0], perm[0];
cx assign[1], perm[3];
cx perm[3], assign[2];
rz(-0.05106163708909245) assign[2];
cx perm[0], perm[3];
cx perm[3], assign[2];
cx assign[0], perm[5];
cx assign[0], perm[2];
cx perm[0], assign[1];

// stage: complete, layer 2
undo_draw_vehicle assign[1], assign[0];
undo_draw_vehicle_1 assign[2], assign[1];
undo_draw_vehicle_2 assign[2];
undo_tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5];
fold perm[0], perm[1], anc[0];
fold perm[2], perm[3], perm[1];
fold perm[4], perm[5], perm[3];
fold assign[0], assign[1], perm[5];
fold perm[5], assign[2], perm[4];
fold perm[3], perm[4], perm[2];
fold perm[1], perm[2], perm[0];
phase_on_zero(0.49789557931674966) anc[0], perm[0];
undo_fold perm[1], perm[2], perm[0];
undo_fold perm[3], perm[4], perm[2];
undo_fold perm[5], assign[2], perm[4];
undo_fold assign[0], assign[1], perm[5];
undo_fold perm[4], perm[5], perm[3];
undo_fold perm[2], perm[3], perm[1];
undo_fold perm[0], perm[1], anc[0];
tabulate perm[0], perm[1], perm[2], perm[3], perm[4], perm[5];
draw_vehicle_2 assign[2];
draw_vehicle_1 assign[2], assign[1];
draw_vehicle assign[1], assign[0];

c[0] = measure perm[0];
c[1] = measure perm[1];
c[2] = measure perm[2];
c[3] = measure perm[3];
c[4] = measure perm[4];
c[5] = measure perm[5];
c[6] = measure assign[0];
c[7] = measure assign[1];
c[8] = measure assign[2];
