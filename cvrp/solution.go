package cvrp

import "regexp"

var routeLine = regexp.MustCompile(`(?i)^route\s*#?\s*(\d+)\s*:(.*)$`)
