// Package version says which build this is.
package version

const release = "0.1.0"

// revision is the commit, set by the Makefile.
var revision string

// String returns the release, and the commit if it is known.
func String() string {
	if revision == "" {
		return release
	}
	return release + "+" + revision
}
