package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"sort"

	"github.com/spf13/cobra"

	"qwoac"
	"qwoac/circuit/device"
)

// deviceFlags say which hardware a circuit is for.
type deviceFlags struct {
	device, calibration string
	fractional          bool
}

func (f *deviceFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.device, "device", "", "route for a `device`: IBM's or Braket's JSON, an edge list, line:N, grid:RxC or heavy-hex:RxC (implies its own target, or ibm)")
	flags.StringVar(&f.calibration, "calibration", "", "IBM's properties `JSON`, or Braket's device file again: avoid its bad qubits, and estimate the noise")
	flags.BoolVar(&f.fractional, "fractional", false, "use IBM's rzz where it saves a gate (the same as --target ibm-rzz)")
}

// apply loads the device into the options.
func (f *deviceFlags) apply(cmd *cobra.Command, options *qwoac.Options) (err error) {
	if f.fractional {
		if target := options.Target; target != "" && target != "ibm" && target != "ibm-rzz" {
			return fmt.Errorf("--fractional is for target ibm, not %s", target)
		}
		options.Target = "ibm-rzz"
	}
	switch {
	case given(cmd, "device") && f.device == "", given(cmd, "calibration") && f.calibration == "":
		return errors.New("--device and --calibration must not be empty")
	case f.device == "" && f.calibration != "":
		return errors.New("--calibration needs --device")
	case f.device == "":
		return nil
	}
	if options.Device, err = device.Open(f.device); err == nil && f.calibration != "" {
		options.Device, err = options.Device.WithCalibrationFile(f.calibration)
	}
	return err
}

// adviseFit adds the largest --customers that fits to an error that says the circuit does not.
func (f *buildFlags) adviseFit(cmd *cobra.Command, path string, s settings, rewind func(), err error) error {
	if _, tooWide := errors.AsType[*qwoac.FitError](err); !tooWide {
		return err
	}
	cut := f.instanceFlags
	largest := sort.Search(s.Problem.Instance.Customers()-1, func(i int) bool {
		rewind()
		cut.options.Customers = i + 1
		in, err := cut.read(cmd, path)
		if err != nil || cmd.Context().Err() != nil {
			return true
		}
		s.Problem.Instance = in
		fits, _ := qwoac.Fits(cmd.Context(), s.Spec, f.build)
		return !fits
	})
	if stopped := cmd.Context().Err(); stopped != nil {
		return stopped
	}
	if largest == 0 {
		return fmt.Errorf("%w: no --customers is small enough", err)
	}
	return fmt.Errorf("%w: the largest that fits is --customers %d\nNoise may leave nothing of so many: qwoac forecast tells which size is worth running", err, largest)
}

// warnOfBackend says why the circuit's backend may refuse it.
func warnOfBackend(cmd *cobra.Command, r *qwoac.Report) {
	for _, warning := range r.Warnings {
		notef(cmd, "warning: %s", warningText(warning))
	}
}

func warningText(warning qwoac.Warning) string {
	if warning.Setting == "" {
		return warning.Text
	}
	return fmt.Sprintf("%s (--%s)", warning.Text, warning.Setting)
}

// The chances of a shot without error below which little is left of the algorithm, and nothing.
const (
	faint    = 0.1
	hopeless = 1e-3
)

// roughError is the error of a two-qubit gate on the best of today's superconducting devices.
const roughError = 1e-3

// printRouting says what routing cost and how the circuit should fare, if it is for a device.
func printRouting(w io.Writer, r *qwoac.Report) {
	if r.Routing == nil {
		return
	}
	fmt.Fprintf(w, "Routed for %s: %s two-qubit gates, from %s before routing.\n",
		r.Device.Name(), grouped(r.TwoQubit), grouped(r.Routing.UnroutedTwoQubit))
	e := r.Routing.Estimate
	if e == nil {
		if math.Pow(1-roughError, float64(r.TwoQubit)) < hopeless {
			fmt.Fprintf(w, "Noise will leave nothing of it unless two-qubit errors are well below %g.\n", roughError)
		}
		fmt.Fprintln(w, "Give --calibration for its chance of success.")
		return
	}
	if e.Seconds == 0 {
		fmt.Fprintf(w, "A shot has a chance of at most %.2g of no error (gates %.2g, readout %.2g; the calibration has no durations).\n",
			e.Success, e.Gates, e.Readout)
	} else {
		fmt.Fprintf(w, "A shot takes %.1f µs, and has a chance of %.2g of no error (gates %.2g, waiting %.2g, readout %.2g).\n",
			e.Seconds*1e6, e.Success, e.Gates, e.Idle, e.Readout)
	}
	if e.Success < hopeless {
		fmt.Fprintln(w, "Noise will leave nothing: the shots will look random. Use fewer customers, vehicles or layers.")
	} else if e.Success < faint {
		fmt.Fprintln(w, "Noise will leave little: most shots will have an error. qwoac forecast tells what the valid ones keep.")
	}
}
