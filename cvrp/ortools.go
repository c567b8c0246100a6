package cvrp

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"

	"qwoac/internal/textfile"
)

// orTools is the dictionary that create_data_model returns in OR-Tools' routing examples.
type orTools struct {
	DistanceMatrix    [][]jsonNumber `json:"distance_matrix"`
	TimeMatrix        [][]jsonNumber `json:"time_matrix"`
	Locations         [][]jsonNumber `json:"locations"`
	Demands           []jsonNumber   `json:"demands"`
	VehicleCapacities []jsonNumber   `json:"vehicle_capacities"`
	VehicleCapacity   jsonNumber     `json:"vehicle_capacity"`
	NumVehicles       jsonNumber     `json:"num_vehicles"`
	Depot             jsonNumber     `json:"depot"`
	Starts            []jsonNumber   `json:"starts"`
	Ends              []jsonNumber   `json:"ends"`
}

var orToolsKeys = setOf(`distance_matrix time_matrix locations num_locations demands
	vehicle_capacities vehicle_capacity num_vehicles depot starts ends`)

func (d *draft) parseORTools(text string, keys map[string]json.RawMessage) error {
	var ignored []string
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if constraint := constraintIn(key); constraint != "" {
			return d.errorf(0, "%s, and this file has %s (OR-Tools' key %s)", plainOnly, constraint, textfile.Quote(key))
		}
		if !orToolsKeys[key] || key == "time_matrix" && keys["distance_matrix"] != nil {
			ignored = append(ignored, key)
		}
	}
	d.warnIgnored("keys", ignored)
	var file orTools
	if err := textfile.UnmarshalJSON(string(d.source), text, &file); err != nil {
		return err
	}
	for _, read := range []func(*orTools) error{d.readORToolsPlaces, d.readORToolsDemands, d.readORToolsDepot, d.readORToolsFleet} {
		if err := read(&file); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) readORToolsPlaces(file *orTools) (err error) {
	matrix, key := file.DistanceMatrix, `"distance_matrix"`
	if matrix == nil {
		matrix, key = file.TimeMatrix, `"time_matrix"`
	}
	d.numberNodes(cmp.Or(len(matrix), len(file.Locations)))
	if d.mapped = len(file.Locations) == len(d.nodes); d.mapped {
		for i, at := range file.Locations {
			if len(at) != 2 {
				return d.errorf(0, `location %d has %d numbers, not 2`, i, len(at))
			}
			if d.nodes[i].at, err = d.position(xyz, at[0].word(), at[1].word()); err != nil {
				return err
			}
		}
	}
	if len(matrix) > 0 {
		return d.readJSONMatrix(matrix, key)
	}
	if d.metric = euclidean; d.options.Metric == "" {
		return d.errorf(0, `OR-Tools' "locations" do not say how to measure between them: add "distance_matrix", or choose with Options.Metric, such as MAN_2D, FLOOR_2D or %s`, greatCircle)
	}
	return nil
}

// numberNodes makes nodes that are known by their index.
func (d *draft) numberNodes(count int) {
	d.nodes = make([]node, count)
	for i := range d.nodes {
		d.nodes[i].id = strconv.Itoa(i)
	}
}

func (d *draft) readORToolsDemands(file *orTools) (err error) {
	if file.Demands != nil && len(file.Demands) != len(d.nodes) {
		return d.errorf(0, `"demands" has %d numbers, but there are %d places, the depot among them`, len(file.Demands), len(d.nodes))
	}
	for i, demand := range file.Demands {
		if d.nodes[i].demand, err = d.amount(demand.word(), "demand"); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) readORToolsDepot(file *orTools) (err error) {
	depots := slices.Concat(file.Starts, file.Ends)
	if file.Depot != "" || depots == nil {
		depots = append(depots, cmp.Or(file.Depot, "0"))
	}
	if !allEqual(depots) {
		return d.errorf(0, `%s, and this file has several depots ("starts" and "ends")`, plainOnly)
	}
	d.depot, err = d.whole(depots[0].word(), `"depot"`, 0, max(0, len(d.nodes)-1))
	return err
}

func (d *draft) readORToolsFleet(file *orTools) (err error) {
	d.model.unitCost = 1
	switch limited := file.VehicleCapacity != "" || file.VehicleCapacities != nil; {
	case file.VehicleCapacity != "" && file.VehicleCapacities != nil:
		return d.errorf(0, `"vehicle_capacity" and "vehicle_capacities" both give the capacity: keep one`)
	case file.Demands == nil && limited && d.options.Demands == "":
		return d.errorf(0, `the vehicles have a capacity, but "demands" is missing`)
	case file.Demands == nil && d.options.Demands == "":
		d.model.capacity = math.Inf(1)
	case file.VehicleCapacity != "":
		if d.model.capacity, err = d.capacity(file.VehicleCapacity.word()); err != nil {
			return err
		}
	}
	for _, given := range file.VehicleCapacities {
		capacity, err := d.capacity(given.word())
		if err := cmp.Or(err, d.addVehicles(vehicle{capacity: capacity, unitCost: 1}, 1, 0)); err != nil {
			return err
		}
	}
	if file.NumVehicles == "" {
		return nil
	}
	count, err := d.whole(file.NumVehicles.word(), `"num_vehicles"`, 1, maxListed)
	switch {
	case err != nil:
		return err
	case d.fleet == nil:
		return d.addVehicles(d.model, count, 0)
	case count != len(d.fleet):
		return d.errorf(0, `"num_vehicles" is %d, but "vehicle_capacities" has %d`, count, len(d.fleet))
	}
	return nil
}
