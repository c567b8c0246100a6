package cli

import (
	"strings"
	"testing"
)

// outcome is what one command line did.
type outcome struct {
	status         int
	stdout, stderr string
}

func run(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	status := Run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestUnknownFlagIsBadUsage(t *testing.T) {
	got := run(t, "", "--no-such-flag")
	if got.status != exitBadInput || !strings.Contains(got.stderr, "--no-such-flag") {
		t.Errorf("got %+v", got)
	}
}
