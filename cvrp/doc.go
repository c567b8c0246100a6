// Package cvrp holds capacitated vehicle routing instances, their files and their solutions.
//
// Node 0 is the depot. Customers are nodes 1 … n, in the order of the file with the depot left
// out. Distances need not be symmetric, and each vehicle has its own capacity, cost per unit of
// distance and fixed cost. Demands and capacities are whole numbers of [Instance.LoadUnit], so
// that loads add up exactly.
//
// [Read] tells VRPLIB and TSPLIB files, the two Golden–Taillard layouts, tables of nodes, distance
// matrices and JSON (our own, and OR-Tools' data) apart by their content; docs/formats.md describes
// each. A file with a constraint that the model lacks, such as time windows, is refused, and so is
// one that can be read two ways unless [Options] settle it. Errors are one line of the form
// "file:line: cause". Numbers that are legal but hardly meant are named in [Instance.Warnings].
//
// An instance has at most [MaxCustomers] customers and [MaxVehicles] vehicles, and its total demand
// is below 2⁴⁰ load units.
package cvrp
