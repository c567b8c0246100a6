package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"qwoac"
	"qwoac/cmd/internal/diagram"
	"qwoac/qasm"
)

var drawFormats = formats[diagram.Format]{
	{diagram.Text, ".txt"}, {diagram.SVG, ".svg"}, {diagram.PNG, ".png"}, {diagram.PDF, ".pdf"}, {diagram.Quantikz, ".tex"},
}

type drawFlags struct {
	buildFlags
	output, gadget  string
	format          diagram.Format
	width           int
	list, noCaption bool
}

func newDraw() *cobra.Command {
	var f drawFlags
	cmd := &cobra.Command{
		Use:   "draw INSTANCE",
		Short: "Draw a circuit by stages, or one gadget gate by gate",
		Long:  "Draw the circuit that compile would write with the same flags. Each box has the counts of report.",
		Example: `  qwoac draw examples/small.vrp --layers 4 -o circuit.pdf
  qwoac draw examples/small.vrp --gadget partial_swap`,
		Args: fileArgs("INSTANCE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.register(cmd)
	drawFormats.register(cmd, &f.format, "`kind` of drawing, if not by the extension of -o")
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the drawing to `FILE`")
	flags.StringVar(&f.gadget, "gadget", "", "draw the gadget called `NAME`")
	flags.BoolVar(&f.list, "list", false, "list the gadgets")
	flags.IntVar(&f.width, "width", 100, "wrap where the text form reaches `N` characters")
	flags.BoolVar(&f.noCaption, "no-caption", false, "leave out the caption")
	for _, name := range []string{"gadget", "output", "format"} {
		cmd.MarkFlagsMutuallyExclusive("list", name)
	}
	return cmd
}

func (f *drawFlags) check(cmd *cobra.Command, path string) (err error) {
	if f.format, err = drawFormats.choose(f.format, f.output); err != nil {
		return err
	}
	f.output = cmp.Or(f.output, "-")
	if (f.format == diagram.PNG || f.format == diagram.PDF) && isStdout(f.output) && term.IsTerminal(int(os.Stdout.Fd())) {
		return errors.New("a terminal cannot show PNG or PDF: give -o FILE")
	}
	return cmp.Or(positive(cmd, "width", f.width), checkOutputs(f.inputs(path), "", f.output))
}

func (f *drawFlags) run(cmd *cobra.Command, path string) error {
	if err := f.check(cmd, path); err != nil {
		return err
	}
	program, report, err := f.count(cmd, path, qwoac.DefaultPrecision)
	if err != nil {
		return err
	}
	printPasses(cmd.ErrOrStderr(), report)
	var drawing *diagram.Diagram
	switch source := program.Passes()[0].Circuit; {
	case f.list:
		printGadgets(cmd.OutOrStdout(), gadgetsOf(source))
		return nil
	case given(cmd, "gadget"):
		drawing, err = drawGadget(gadgetsOf(source), f.gadget, report)
	default:
		drawing, err = drawStages(cmd, program, report)
	}
	if err != nil {
		return err
	}
	if f.noCaption {
		drawing.Caption = nil
	}
	return saveResult(cmd, f.output, func(w io.Writer) error { return drawing.Write(w, f.format, f.width) })
}

func drawStages(cmd *cobra.Command, program *qwoac.Program, r *qwoac.Report) (*diagram.Diagram, error) {
	costs, err := program.StageCosts(cmd.Context())
	if err != nil {
		return nil, err
	}
	target, err := qasm.LookupTarget(r.Target)
	if err != nil {
		return nil, err
	}
	source := program.Passes()[0].Circuit
	drawing := diagram.Stages(source, costs, target)
	total := fmt.Sprintf("In all %s, %s and depth %s", countOf(r.Qubits, "qubit"), countOf(r.TwoQubit, "two-qubit gate"), grouped(r.Depth))
	if r.Routing != nil {
		total += ", routed for " + r.Device.Name()
	}
	drawing.Caption = []string{describeBuild(r) + ".", total + "."}
	if inputs := len(source.Symbols); inputs > 0 {
		drawing.Caption = append(drawing.Caption, "The angles are left as "+countOf(inputs, "input")+".")
	}
	return drawing, nil
}
