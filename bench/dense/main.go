// Command dense times package dense on an OpenQASM file, for bench_dense.py. It writes one line of
// JSON with the gates and the measurements, and then the final amplitudes as little-endian doubles.
package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"runtime/debug"
	"time"

	"qwoac/circuit"
	"qwoac/qasm"
	"qwoac/sim/dense"
)

type gate struct {
	Name   string          `json:"name"`
	Qubits []circuit.Qubit `json:"qubits"`
	Angles []float64       `json:"angles"`
}

type result struct {
	Width   int     `json:"width"`
	Gates   []gate  `json:"gates"`
	Seconds float64 `json:"seconds"`
	Traffic int64   `json:"traffic"`
}

func main() {
	spread := flag.Bool("spread", false, "first rotate every qubit, so that no amplitude is 0")
	repeats := flag.Int("repeats", 1, "report the shortest of this many runs")
	flag.Parse()
	if err := run(flag.Arg(0), *spread, *repeats); err != nil {
		log.Fatal(err)
	}
}

func run(path string, spread bool, repeats int) error {
	width, gates, err := read(path, spread)
	if err != nil {
		return err
	}
	r := result{Width: width, Seconds: math.Inf(1)}
	for _, g := range gates {
		angles := []float64{}
		if g.Kind.HasAngle() {
			angles = append(angles, g.Angle.Const)
		}
		r.Gates = append(r.Gates, gate{g.Kind.String(), g.Operands(), angles})
	}
	var state *dense.State
	for range repeats {
		debug.FreeOSMemory() // so that every run pays for fresh pages
		start := time.Now()
		if state, err = dense.New(width); err != nil {
			return err
		}
		if err := state.Apply(context.Background(), gates, nil); err != nil {
			return err
		}
		r.Seconds, r.Traffic = min(r.Seconds, time.Since(start).Seconds()), state.Traffic()
	}
	return write(r, state)
}

func read(path string, spread bool) (width int, gates []circuit.Gate, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, nil, err
	}
	defer func() { _ = file.Close() }()
	reader, err := qasm.NewReader(file, path)
	if err != nil {
		return 0, nil, err
	}
	width = reader.Declarations().Width
	for q := 0; spread && q < width; q++ {
		gates = append(gates, circuit.RY.By(circuit.Radians(1+float64(q)/32), circuit.Qubit(q)))
	}
	for chunk, err := range reader.Chunks() {
		if err != nil {
			return 0, nil, err
		}
		gates = append(gates, chunk.Gates...)
	}
	return width, gates, nil
}

func write(r result, state *dense.State) error {
	out := bufio.NewWriterSize(os.Stdout, 1<<20)
	if err := json.NewEncoder(out).Encode(r); err != nil {
		return err
	}
	var bytes [16]byte
	for basis := range uint64(1) << r.Width {
		a := state.Amplitude(basis)
		binary.LittleEndian.PutUint64(bytes[:8], math.Float64bits(real(a)))
		binary.LittleEndian.PutUint64(bytes[8:], math.Float64bits(imag(a)))
		_, _ = out.Write(bytes[:]) // Flush reports any error
	}
	return out.Flush()
}
