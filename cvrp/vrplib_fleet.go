package cvrp

import (
	"cmp"
	"slices"
)

// traits holds the three ways that VRPLIB files give each trait of a vehicle.
var traits = []struct {
	name                   string
	forAll, byID, eachKind string
	of                     func(*vehicle) *float64
}{
	{"capacity", "CAPACITY", "CAPACITY_SECTION", "CAPACITIES",
		func(v *vehicle) *float64 { return &v.capacity }},
	{"fixed cost", "VEHICLES_FIXED_COST", "VEHICLES_FIXED_COST_SECTION", "FIXED_COSTS",
		func(v *vehicle) *float64 { return &v.fixedCost }},
	{"unit cost", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_UNIT_DISTANCE_COST_SECTION", "VARIABLE_COSTS",
		func(v *vehicle) *float64 { return &v.unitCost }},
}

// trait reads the value of one of the traits.
func (f *vrplib) trait(word line, name string) (float64, error) {
	if name == "capacity" {
		return f.capacity(word)
	}
	return f.amount(word, name)
}

func (f *vrplib) readFleet() error {
	for _, t := range traits {
		given := slices.DeleteFunc([]string{t.forAll, t.byID, t.eachKind}, func(key string) bool { return !f.has(key) })
		switch {
		case len(given) > 1:
			return f.errorf(f.keys[given[1]].line, "%s and %s both give the %s: keep one", given[0], given[1], t.name)
		case f.has(t.eachKind) && !f.has("VEHICLE_KINDS"):
			return f.errorf(f.keys[t.eachKind].line, "%s needs VEHICLE_KINDS", t.eachKind)
		case f.has(t.forAll):
			word, err := f.value(f.keys[t.forAll])
			if err == nil {
				*t.of(&f.model), err = f.trait(word, t.name)
			}
			if err != nil {
				return err
			}
		}
	}
	return cmp.Or(f.readKinds(), f.readVehicles())
}

// readKinds reads a fleet that is given kind by kind, as Pessoa, Sadykov and Uchoa do.
func (f *vrplib) readKinds() error {
	count, err := f.count("VEHICLE_KINDS")
	if err != nil || count == 0 {
		return err
	}
	kinds := slices.Repeat([]vehicle{f.model}, count)
	for _, t := range traits {
		err := f.perKind(t.eachKind, count, func(kind int, word line) (err error) {
			*t.of(&kinds[kind]), err = f.trait(word, t.name)
			return err
		})
		if err != nil {
			return err
		}
	}
	err = f.perKind("NUMBER_OF_VEHICLES", count, func(kind int, word line) error {
		number, err := f.whole(word, "the number of vehicles", 0, maxListed)
		if err != nil {
			return err
		}
		return f.addVehicles(kinds[kind], number, word.number)
	})
	if err == nil && len(f.fleet) == 0 {
		return f.errorf(f.keys["VEHICLE_KINDS"].line, "VEHICLE_KINDS needs NUMBER_OF_VEHICLES, with at least one vehicle")
	}
	return err
}

// perKind reads a list with one value for each kind of vehicle, if the file has it.
func (f *vrplib) perKind(key string, kinds int, read func(kind int, word line) error) error {
	found := 0
	for word := range f.keys[key].words() {
		if found < kinds {
			if err := read(found, word); err != nil {
				return err
			}
		}
		found++
	}
	if f.has(key) && found != kinds {
		return f.errorf(f.keys[key].line, "%s has %d values, but VEHICLE_KINDS is %d", key, found, kinds)
	}
	return nil
}

// readVehicles reads the size of the fleet, and the sections with a row for each vehicle.
func (f *vrplib) readVehicles() error {
	key := "VEHICLES"
	if !f.has(key) && !f.has("VEHICLE_KINDS") {
		key = "NUMBER_OF_VEHICLES"
	}
	size, err := f.count(key)
	switch {
	case err != nil:
		return err
	case len(f.fleet) == 0:
		f.fleet = slices.Repeat([]vehicle{f.model}, size)
	case size != 0 && size != len(f.fleet):
		return f.errorf(f.keys[key].line, "VEHICLES is %d, but NUMBER_OF_VEHICLES adds up to %d", size, len(f.fleet))
	}
	for _, t := range traits {
		e, ok := f.keys[t.byID]
		if !ok {
			continue
		}
		if len(f.fleet) == 0 {
			return f.errorf(e.line, "%s needs VEHICLES, the size of the fleet", e.key)
		}
		err := f.table(e, 1, len(f.fleet), []string{"vehicle", t.name}, func(k int, values []line) (err error) {
			*t.of(&f.fleet[k]), err = f.trait(values[0], t.name)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
