OPENQASM 3.0;
// qwoac-format: 1
// qwoac-version: "0.1.0+34aedfc-dirty"
// instance: {"name":"stored","customers":3,"vehicles":2,"options":{"customers":3},"sha256":"dc48eff4c2a2995956bb7d9a97bb16cd064b4f0f34d796e082ac7a377fd6e9a9"}
// penalty: 57.3
// walk: {"method":"trotter","steps":1,"order":1}
// angles: {"gamma":-0.021894922574217306,"time":0.8922383732152583}
// angles: {"gamma":-0.047142330585065347,"time":0.4143938124578532}
// build: {"target":"qasm3","phase":"direct","parametric":false,"seed":1}
// bits: the first 6 are 3 blocks of 2, each (customer at that position) - 1, low bit first
// bits: the next 3 are 3 blocks of 1, each (vehicle at that position) - 1, low bit first
include "stdgates.inc";

// from 0 to the uniform superposition of the vehicles
gate any_vehicle q0 {
  h q0;
}

// exp(-i theta SWAP) on two blocks that hold different customers
gate partial_swap(theta) q0, q1, q2, q3 {
  cx q0, q2;
  h q0;
  cx q1, q3;
  h q1;
  rz(theta) q0;
  rz(theta) q1;
  cx q2, q1;
  rz(theta) q1;
  cx q0, q1;
  rz(-1.0*theta) q1;
  cx q2, q1;
  cx q3, q0;
  rz(theta) q0;
  cx q3, q1;
  rz(-1.0*theta) q1;
  cx q0, q1;
  cx q3, q0;
  h q1;
  cx q1, q3;
  h q0;
  cx q0, q2;
}

// exp(-i theta |s><s|), where |s> is uniform over the vehicles
gate change_vehicle(theta) q0 {
  rx(theta) q0;
}

qubit[6] perm;
qubit[3] assign;
bit[9] c;

// stage: prep
// call: permutations (the uniform superposition of the permutations, qubit by qubit)
ry(1.2309594173407747) perm[0];
ry(2.356194490192345) perm[1];
cx perm[0], perm[1];
ry(-0.7853981633974483) perm[1];
ry(2.356194490192345) perm[2];
cx perm[0], perm[2];
ry(-0.7853981633974483) perm[2];
cx perm[2], perm[3];
ry(0.7853981633974483) perm[3];
cx perm[1], perm[3];
ry(0.7853981633974483) perm[3];
cx perm[2], perm[3];
ry(0.7853981633974483) perm[3];
cx perm[0], perm[3];
cx perm[1], perm[3];
ry(0.7853981633974483) perm[3];
ry(3.141592653589793) perm[4];
cx perm[0], perm[4];
cx perm[2], perm[4];
ry(3.141592653589793) perm[5];
cx perm[1], perm[5];
cx perm[3], perm[5];
any_vehicle assign[0];
any_vehicle assign[1];
any_vehicle assign[2];

// stage: phase, layer 1
// call: costs (the whole cost, as a sum of parities)
rz(-0.49386734731468906) assign[0];
rz(-0.12315893947997235) perm[2];
rz(-0.4883936166711349) assign[1];
rz(-0.5171307025497951) assign[2];
rz(-0.018473840921995853) perm[3];
cx assign[2], perm[3];
rz(0.030789734869993087) perm[3];
cx assign[1], perm[3];
rz(-0.018473840921995853) perm[3];
cx assign[0], perm[3];
rz(0.0020526489913328724) perm[3];
cx assign[2], perm[3];
rz(-0.05542152276598756) perm[3];
cx assign[1], perm[3];
rz(0.0020526489913328724) perm[3];
cx assign[0], assign[1];
rz(-0.3570240812258309) assign[1];
cx assign[1], perm[2];
rz(-0.12315893947997235) perm[2];
cx assign[0], perm[2];
rz(0.00821059596533149) perm[2];
cx assign[1], perm[2];
rz(0.019158057252440144) perm[2];
cx assign[2], perm[2];
rz(0.12315893947997235) perm[2];
cx assign[0], perm[2];
rz(0.013684326608885817) perm[2];
cx assign[1], perm[2];
rz(0.013684326608885817) perm[2];
cx assign[2], assign[1];
rz(-0.6621845646039847) assign[1];
cx assign[2], perm[3];
rz(0.018473840921995853) perm[3];
cx assign[2], perm[4];
rz(-0.005473730643554327) perm[4];
cx assign[0], assign[2];
rz(-0.3939717630698226) assign[2];
cx assign[0], perm[1];
rz(-0.028737085878660213) perm[1];
cx assign[1], perm[4];
rz(0.2463178789599447) perm[4];
cx assign[1], perm[3];
rz(-0.026684436887327342) perm[3];
cx assign[1], perm[1];
rz(0.036947681843991706) perm[1];
cx assign[2], perm[1];
rz(-0.036947681843991706) perm[1];
cx assign[2], perm[4];
rz(-0.2463178789599447) perm[4];
cx assign[1], perm[4];
rz(0.005473730643554327) perm[4];
cx assign[1], perm[1];
rz(0.028737085878660213) perm[1];
cx assign[0], assign[1];
rz(-0.1476538841098781) assign[1];
cx assign[0], perm[2];
rz(-0.36947681843991703) perm[2];
cx assign[1], perm[2];
cx assign[0], assign[2];
cx assign[2], assign[1];
cx assign[1], perm[3];
cx assign[2], perm[1];
cx assign[0], perm[4];

// stage: transposition, layer 1
partial_swap(0.2974127910717528) perm[0], perm[1], perm[2], perm[3];
partial_swap(0.2974127910717528) perm[0], perm[1], perm[4], perm[5];
partial_swap(0.2974127910717528) perm[2], perm[3], perm[4], perm[5];

// stage: hamming, layer 1
change_vehicle(0.5948255821435056) assign[0];
change_vehicle(0.5948255821435056) assign[1];
change_vehicle(0.5948255821435056) assign[2];

// stage: phase, layer 2
// call: costs (the whole cost, as a sum of parities)
rz(-1.06335419425938) assign[0];
rz(-0.26517560954099256) perm[2];
rz(-1.0515686116131142) assign[1];
rz(-1.1134429205060123) assign[2];
rz(-0.03977634143114889) perm[3];
cx assign[2], perm[3];
rz(0.06629390238524814) perm[3];
cx assign[1], perm[3];
rz(-0.03977634143114889) perm[3];
cx assign[0], perm[3];
rz(0.0044195934923498765) perm[3];
cx assign[2], perm[3];
rz(-0.11932902429344666) perm[3];
cx assign[1], perm[3];
rz(0.0044195934923498765) perm[3];
cx assign[0], assign[1];
rz(-0.7687146281027217) assign[1];
cx assign[1], perm[2];
rz(-0.26517560954099256) perm[2];
cx assign[0], perm[2];
rz(0.017678373969399506) perm[2];
cx assign[1], perm[2];
rz(0.04124953926193218) perm[2];
cx assign[2], perm[2];
rz(0.26517560954099256) perm[2];
cx assign[0], perm[2];
rz(0.02946395661566584) perm[2];
cx assign[1], perm[2];
rz(0.02946395661566584) perm[2];
cx assign[2], assign[1];
rz(-1.42576086063207) assign[1];
cx assign[2], perm[3];
rz(0.03977634143114889) perm[3];
cx assign[2], perm[4];
rz(-0.011785582646266337) perm[4];
cx assign[0], assign[2];
rz(-0.8482673109650195) assign[2];
cx assign[0], perm[1];
rz(-0.061874308892898265) perm[1];
cx assign[1], perm[4];
rz(0.5303512190819851) perm[4];
cx assign[1], perm[3];
rz(-0.05745471540054839) perm[3];
cx assign[1], perm[1];
rz(0.07955268286229777) perm[1];
cx assign[2], perm[1];
rz(-0.07955268286229777) perm[1];
cx assign[2], perm[4];
rz(-0.5303512190819851) perm[4];
cx assign[1], perm[4];
rz(0.011785582646266337) perm[4];
cx assign[1], perm[1];
rz(0.061874308892898265) perm[1];
cx assign[0], assign[1];
rz(-0.3179160918830347) assign[1];
cx assign[0], perm[2];
rz(-0.7955268286229777) perm[2];
cx assign[1], perm[2];
cx assign[0], assign[2];
cx assign[2], assign[1];
cx assign[1], perm[3];
cx assign[2], perm[1];
cx assign[0], perm[4];

// stage: transposition, layer 2
partial_swap(0.1381312708192844) perm[0], perm[1], perm[2], perm[3];
partial_swap(0.1381312708192844) perm[0], perm[1], perm[4], perm[5];
partial_swap(0.1381312708192844) perm[2], perm[3], perm[4], perm[5];

// stage: hamming, layer 2
change_vehicle(0.2762625416385688) assign[0];
change_vehicle(0.2762625416385688) assign[1];
change_vehicle(0.2762625416385688) assign[2];

c[0] = measure perm[0];
c[1] = measure perm[1];
c[2] = measure perm[2];
c[3] = measure perm[3];
c[4] = measure perm[4];
c[5] = measure perm[5];
c[6] = measure assign[0];
c[7] = measure assign[1];
c[8] = measure assign[2];
