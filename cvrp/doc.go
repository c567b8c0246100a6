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
// is below 2⁴⁰ load units. A capacity of 2⁴⁰ or more is no limit. A table has at most 2²² cells.
// Names and ids lose control characters and any leading =, +, - or @, so that they are plain text
// in a terminal or a spreadsheet.
//
// The rest of this comment has the rules that the manual leaves out.
//
// # VRPLIB and TSPLIB
//
// Keys may come in any order and letter case, with or without a colon. # and // start comments, and
// the closing -1 and EOF are optional. Node ids run from 1 or 0 to cover DIMENSION, which counts the depot.
//
//   - TYPE is optional: CVRP, ACVRP, DCVRP, VRP, HFVRP, HVRP, HCVRP, TSP or ATSP.
//   - EDGE_WEIGHT_TYPE is one of [Metrics], or EXPLICIT. Nothing in a file says how it is meant to be
//     rounded, so there is a warning if rounding changes the distances from the depot by more than 5%.
//   - EDGE_WEIGHT_FORMAT is FULL_MATRIX, or UPPER_ or LOWER_ with ROW, COL, DIAG_ROW or DIAG_COL.
//     EDGE_WEIGHT_SECTION is one stream of numbers, wrapped anywhere, and its diagonal is ignored.
//   - NODE_COORD_SECTION and DISPLAY_DATA_SECTION have rows "id x y". Beside a matrix they serve only
//     for pictures. DEMAND_SECTION has rows "id demand".
//   - DEPOT_SECTION has one id, by default the first. It may instead have the depot's "x y" on one line,
//     and the other sections may then leave the depot out.
//   - DISTANCE 0 is no limit, and neither is 999999 or more if no route can reach it. SERVICE_TIME counts
//     towards a limit, and without one is ignored with a warning.
//
// # Golden–Taillard
//
// These files are bare numbers, with the fleet first:
//
//	customers kinds range service bound best
//	count capacity fixed unit         (for each kind of vehicle)
//	x y                               (the depot)
//	x y demand                        (for each customer)
//
// or with the fleet last:
//
//	customers
//	id x y demand                     (from id 0, the depot)
//	kinds
//	capacity fixed unit least most    (for each kind of vehicle)
//
// # Tables
//
// Title rows and empty rows are skipped. Headings are matched by whole words, as in order_qty and posX,
// and without a header the columns are id, x, y and demand. A matrix's diagonal may hold zeros, blanks,
// dashes or one huge number. If it has labels both above and to the left, columns are matched to rows by label.
//
// The decimal mark may be a point or a comma, and the other mark, a space or an apostrophe may separate
// thousands. So 1.200 can be read two ways, and the first of these rules that applies decides:
//
//  1. Options.Decimal.
//  2. A number that can be read only one way, such as 2,5 or 1,200.5. If that is a coordinate and the
//     doubt is about a demand, or the reverse, a warning says when thousands are likely.
//  3. Size: 1200 is no latitude, nor a demand where no vehicle holds a tenth of it.
//  4. A demand is refused, and so is a coordinate or distance such as 1.200 beside 900.
//  5. Semicolons between cells imply decimal commas, and other separators imply points.
//
// # OR-Tools
//
// time_matrix may stand for distance_matrix, and so may locations with Options.Metric. vehicle_capacity
// is one capacity for all, and starts and ends must all be the same place. Other keys are ignored with a warning.
//
// # The fewest vehicles
//
// The fewest vehicles that can carry the demand is a bin packing: three demands of 6 need three vehicles
// of 10. If a search of bounded length leaves it undecided, the fleet is the smallest that was shown to be
// enough. A fleet that is shown to be too small gets a warning.
//
// # Solutions
//
// A line "Vehicle types:" numbers the kinds in the order in which they first appear in the fleet. Whether
// it counts from 0 or 1 must show in its numbers or in the stated cost. A TSPLIB tour may start anywhere,
// and begins the next vehicle's route at each visit to the depot. As in LKH-3, ids past the last node, up
// to the tour's DIMENSION, are copies of the depot.
package cvrp
