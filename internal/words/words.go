// Package words phrases numbers for messages.
package words

import "fmt"

// Count writes "1 vehicle" or "2 vehicles".
func Count[N int | int64](count N, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
