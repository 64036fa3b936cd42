package child

import (
	"encoding/json"
	"fmt"
	"io"
	"syscall"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/live"
)

// Fixture is a test that has started us, and uses the display until it closes In.
type Fixture struct {
	In  io.Reader
	Out io.Writer
}

// Name returns what messages call the test.
func (Fixture) Name() string { return "the test" }

// Check returns nil, since any port will do.
func (Fixture) Check(live.Ports) error { return nil }

// Run tells the test where the display is, and waits for the end of In.
func (f Fixture) Run(d Display, stops Stops) (Result, error) {
	addresses := struct {
		Port string `json:"port"`
		HTTP string `json:"http"`
	}{d.port(), d.URL}
	if err := json.NewEncoder(f.Out).Encode(addresses); err != nil {
		return Result{}, fmt.Errorf("cannot write to standard output: %w", atomicfile.Cause(err))
	}

	closed := make(chan error, 1)
	go func() {
		_, err := io.Copy(io.Discard, f.In)
		closed <- err
	}()
	select {
	case err := <-closed:
		if err != nil {
			return Result{}, fmt.Errorf("cannot read standard input: %w", atomicfile.Cause(err))
		}
		return Result{}, nil
	case <-stops.expiry():
		return Result{Status: TimedOut, TimedOut: true}, nil
	case signal := <-stops.Signals:
		number, _ := signal.(syscall.Signal)
		return Result{Status: StatusOf(number)}, nil
	}
}
