package judge

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Restate returns the edits that make a script expect the frames, printer bytes and
// replies that its own bytes give. The rest of it stays.
func Restate(source *script.Source, config device.Config) (edits []script.Edit, err error) {
	var outputs script.Outputs
	below := source.Header().LastLine // the last line that may have drawn
	cutter, err := frames.NewCutter(config, func(f *frames.Frame) {
		edits = append(edits, script.Insert(below, script.FrameStatement(f.Text())+outputs.Take(false)))
	}, &outputs.Printer, &outputs.Replies)
	if err != nil {
		return nil, err
	}
	line := 0
	cutter.Event = func(e *device.Event) {
		if !frames.IsMove(e.Op) {
			below = line
		}
	}
	err = source.Each(func(step *script.Step) error {
		if e := step.Expect; e != nil && e.OfRun() {
			edits = append(edits, e.Remove()...)
		}
		line = step.Place.Line
		err := step.Cut(cutter)
		if step.Kind == script.Set || step.Kind == script.PowerCycle || step.Kind == script.SelfTest {
			below = line
		}
		return err
	})
	cutter.End()
	if rest := outputs.Take(true); rest != "" {
		edits = append(edits, script.Insert(below, rest))
	}
	return edits, err
}
