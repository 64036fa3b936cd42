// Package render runs an input on virtual time, into a screen, a GIF or a trace.
package render

import (
	"cmp"
	"io"
	"time"

	"github.com/vfdemu/vfdemu/internal/draw"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Run plays source on r, lets time pass after it, and returns a function that
// writes the result.
func Run(
	source *script.Source, r *emulator.Emulator, after time.Duration, format string, scale int,
) (write func(io.Writer) error, err error) {
	var f *animation
	if format == draw.GIF {
		f = newAnimation(r)
		if err := f.check(after); err != nil {
			return nil, err
		}
	}
	do := func(step *script.Step) error {
		if f != nil {
			if err := f.check(step.Wait); err != nil {
				return err
			}
		}
		return step.Do(r)
	}
	if err := source.Each(do); err != nil {
		return nil, err
	}
	if err := do(&script.Step{Kind: script.Wait, Wait: after}); err != nil {
		return nil, err
	}
	r.End()
	if f == nil {
		return func(w io.Writer) error { return draw.Screen(w, new(r.Snapshot()), format, scale) }, nil
	}
	return func(w io.Writer) error { return f.write(w, scale) }, f.end()
}

// Trace plays source on r, and writes each command to tracer as it goes.
func Trace(source *script.Source, r *emulator.Emulator, tracer *explain.Tracer, screens bool) error {
	log := explain.NewLog(explain.TraceDelay)
	log.Screens, log.Evicted = screens, tracer.Write
	r.Trace(log)
	source.Idle = func() {
		// A pipe may stay quiet for long, and the reader wants what has come.
		r.Rest()
		log.Flush(0)
		_ = tracer.Flush() // the error stays for the next Flush
	}
	err := source.Each(func(step *script.Step) error {
		if step.Kind != script.Send && step.Kind != script.Wait && step.Kind != script.Expect {
			defer log.AddNote(step.Statement())
		}
		if err := step.Do(r); err != nil {
			return err
		}
		return tracer.Err()
	})
	r.Rest()
	log.AddPending()
	r.End()
	log.Flush(0)
	return cmp.Or(err, tracer.Close())
}
