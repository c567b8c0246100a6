//go:build mpi

package mpi

import (
	"testing"

	"qwoac/internal/cluster"
)

// A rank sends to itself here, which takes the same calls. The test needs 4.3 GB.
func TestAMessageTooLargeToCountIn32BitsArrivesWhole(t *testing.T) {
	t.Setenv("OMPI_MCA_pml", "ob1")
	t.Setenv("OMPI_MCA_btl", "self")
	t.Setenv("OMPI_MCA_oob_tcp_if_include", "lo")
	world, err := Start()
	if err != nil {
		t.Fatal(err)
	}
	defer world.Finish()
	const count = 1<<31/8 + 5
	sent, received := make([]int64, count), make([]int64, count)
	for i := range sent {
		sent[i] = int64(i) + 1
	}
	if err := world.Exchange(t.Context(), []cluster.Message{cluster.MessageOf(0, sent)}, []cluster.Message{cluster.MessageOf(0, received)}); err != nil {
		t.Fatal(err)
	}
	for i, value := range received {
		if value != int64(i)+1 {
			t.Fatalf("number %d arrived as %d", i+1, value)
		}
	}
}
