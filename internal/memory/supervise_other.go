//go:build !linux

package memory

import "context"

// Supervise does nothing where no limits on memory are known.
func Supervise(context.Context) (ran bool, status int, err error) { return false, 0, nil }
