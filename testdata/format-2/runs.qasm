OPENQASM 3.0;
// qwoac-format: 2
// qwoac-version: "0.1.0+6540101"
// instance: {"name":"stored","customers":3,"vehicles":2,"options":{"customers":3},"sha256":"dc48eff4c2a2995956bb7d9a97bb16cd064b4f0f34d796e082ac7a377fd6e9a9"}
// algorithm: "ps"
// routes: "runs"
// penalty: 57.3
// walk: {"method":"trotter","steps":1,"order":1}
// angles: {"gamma":-0.02524218066489717,"time":1.3114278305551357}
// angles: {"gamma":-0.04267225352041235,"time":0.7757569731350575}
// build: {"target":"qasm3","phase":"direct","parametric":false,"seed":1}
// note: "the angles follow --gamma -1.2619427687455966 --time 1.3114278305551357 --beta 0.5915361524748752 --sigma 29.57291130973301"
// checksum: "75a0e2cb"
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
  rz(-theta) q1;
  cx q2, q1;
  cx q3, q0;
  rz(theta) q0;
  cx q3, q1;
  rz(-theta) q1;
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
rz(-0.5859341186839255) assign[1];
rz(-0.5401826662287996) assign[2];
rz(-0.5796235735177014) assign[0];
rz(-0.2839745324800932) perm[2];
rz(-0.04259617987201398) perm[3];
cx assign[0], perm[4];
rz(0.006310545166224293) perm[4];
cx assign[2], assign[0];
rz(-0.6600830243870611) assign[0];
cx assign[2], perm[5];
rz(-0.03313036212267754) perm[5];
cx assign[0], perm[4];
rz(-0.006310545166224293) perm[4];
cx assign[1], assign[0];
rz(-0.7862939277115468) assign[0];
cx assign[2], perm[2];
rz(0.03155272583112147) perm[2];
cx assign[1], perm[2];
rz(-0.2839745324800932) perm[2];
cx assign[2], perm[3];
rz(0.00473290887466822) perm[3];
cx assign[1], perm[3];
rz(-0.04259617987201398) perm[3];
cx assign[0], perm[5];
rz(0.04259617987201398) perm[5];
cx assign[1], perm[5];
rz(0.03313036212267754) perm[5];
cx assign[2], perm[2];
rz(-0.006310545166224293) perm[2];
cx assign[0], perm[5];
rz(-0.04259617987201398) perm[5];
cx assign[2], assign[1];
rz(0.07825076006118127) assign[1];
cx assign[0], perm[4];
rz(0.2839745324800932) perm[4];
cx assign[2], assign[0];
rz(-0.24831995229092588) assign[0];
cx assign[0], perm[2];
rz(0.03786327099734576) perm[2];
cx assign[2], perm[3];
rz(-0.03313036212267754) perm[3];
cx assign[0], perm[3];
rz(0.03786327099734576) perm[3];
cx assign[1], assign[0];
cx assign[0], perm[4];
rz(-0.2839745324800932) perm[4];
cx assign[2], assign[0];
cx assign[0], perm[2];
cx assign[1], perm[4];
cx assign[1], perm[5];
cx assign[0], perm[3];
cx assign[2], assign[1];

// stage: transposition, layer 1
partial_swap(0.4371426101850452) perm[0], perm[1], perm[2], perm[3];
partial_swap(0.4371426101850452) perm[0], perm[1], perm[4], perm[5];
partial_swap(0.4371426101850452) perm[2], perm[3], perm[4], perm[5];

// stage: hamming, layer 1
change_vehicle(0.8742852203700904) assign[0];
change_vehicle(0.8742852203700904) assign[1];
change_vehicle(0.8742852203700904) assign[2];

// stage: phase, layer 2
// call: costs (the whole cost, as a sum of parities)
rz(-0.9905296848425716) assign[1];
rz(-0.9131862253368246) assign[2];
rz(-0.9798616214624689) assign[0];
rz(-0.48006285210463895) perm[2];
rz(-0.07200942781569585) perm[3];
cx assign[0], perm[4];
rz(0.010668063380103088) perm[4];
cx assign[2], assign[0];
rz(-1.1158794295587833) assign[0];
cx assign[2], perm[5];
rz(-0.05600733274554121) perm[5];
cx assign[0], perm[4];
rz(-0.010668063380103088) perm[4];
cx assign[1], assign[0];
rz(-1.3292406971608448) assign[0];
cx assign[2], perm[2];
rz(0.05334031690051544) perm[2];
cx assign[1], perm[2];
rz(-0.48006285210463895) perm[2];
cx assign[2], perm[3];
rz(0.008001047535077317) perm[3];
cx assign[1], perm[3];
rz(-0.07200942781569585) perm[3];
cx assign[0], perm[5];
rz(0.07200942781569585) perm[5];
cx assign[1], perm[5];
rz(0.05600733274554121) perm[5];
cx assign[2], perm[2];
rz(-0.010668063380103088) perm[2];
cx assign[0], perm[5];
rz(-0.07200942781569585) perm[5];
cx assign[2], assign[1];
rz(0.13228398591327836) assign[1];
cx assign[0], perm[4];
rz(0.48006285210463895) perm[4];
cx assign[2], assign[0];
rz(-0.4197882940070565) assign[0];
cx assign[0], perm[2];
rz(0.06400838028061853) perm[2];
cx assign[2], perm[3];
rz(-0.05600733274554121) perm[3];
cx assign[0], perm[3];
rz(0.06400838028061853) perm[3];
cx assign[1], assign[0];
cx assign[0], perm[4];
rz(-0.48006285210463895) perm[4];
cx assign[2], assign[0];
cx assign[0], perm[2];
cx assign[1], perm[4];
cx assign[1], perm[5];
cx assign[0], perm[3];
cx assign[2], assign[1];

// stage: transposition, layer 2
partial_swap(0.25858565771168585) perm[0], perm[1], perm[2], perm[3];
partial_swap(0.25858565771168585) perm[0], perm[1], perm[4], perm[5];
partial_swap(0.25858565771168585) perm[2], perm[3], perm[4], perm[5];

// stage: hamming, layer 2
change_vehicle(0.5171713154233717) assign[0];
change_vehicle(0.5171713154233717) assign[1];
change_vehicle(0.5171713154233717) assign[2];

c[0] = measure perm[0];
c[1] = measure perm[1];
c[2] = measure perm[2];
c[3] = measure perm[3];
c[4] = measure perm[4];
c[5] = measure perm[5];
c[6] = measure assign[0];
c[7] = measure assign[1];
c[8] = measure assign[2];
