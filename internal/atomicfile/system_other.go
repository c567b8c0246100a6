//go:build !linux && !darwin

package atomicfile

import "os"

func mayWrite(string) error { return nil }

func inherit(*os.File, destination) error { return nil }

// flush closes the draft, as Windows renames no open file.
func flush(draft *os.File) error { return draft.Close() }

func isMountPoint(error) bool { return false }
