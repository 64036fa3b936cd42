package record

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	loopsSetting = "loops\n"
	// maxFolded is how many frames are folded at a time, which bounds the memory. A
	// scroll or a round that goes on past that is recorded once for each such stretch.
	maxFolded = 50_000
)

// Fold returns a recording with each scroll and each round held once. All its bytes
// stay, so that it can still be replayed.
func Fold(f *script.File) (*script.File, error) {
	revision := script.Revision{Drops: (*script.Expectation).OfFrames}
	if !f.Header.Loops {
		revision.Add(f.Header.LastLine, loopsSetting)
	}
	entries := f.Entries()
	for more := true; more; {
		var stretch []frames.Entry
		for more && len(stretch) < maxFolded {
			entry := entries.Next()
			if more = entry != nil; more {
				stretch = append(stretch, *entry)
			}
		}
		for _, entry := range frames.Fold(stretch, f.Header.Masks) {
			revision.Add(entry.Line, script.EntryStatements(&entry))
		}
	}
	if err := entries.Err(); err != nil {
		return nil, err
	}
	return f.Revise(&revision)
}

// Folds returns a line for each scroll and round of a recording. Two equal sales are a
// round too, and whoever records them should learn that they are now checked less.
func Folds(f *script.File) (lines []string) {
	const most = 10
	if !f.Header.Loops {
		return nil
	}
	var told *frames.Scroll
	entries := f.Entries()
	for e := entries.Next(); e != nil && len(lines) <= most; e = entries.Next() {
		if e.Round > 0 && e.Step == 0 {
			lines = append(lines, fmt.Sprintf("--loops made a round of %d frames, from %q on: a run need show only one",
				e.Round, clip(strings.Join(e.Rows, " "))))
		}
		for _, scroll := range e.Scrolls {
			if scroll != nil && (told == nil || *told != *scroll) {
				told = scroll
				lines = append(lines, fmt.Sprintf("--loops made a scroll of %q: a run need show only one step",
					clip(scroll.Text)))
			}
		}
	}
	if len(lines) > most {
		lines = append(lines[:most], "--loops made more of those")
	}
	return lines
}

func clip(text string) string { return notation.Clip(strings.Join(strings.Fields(text), " ")) }

// Restate returns an exact script that expects the frames, printer bytes and replies
// which its own bytes give, on a display of config. It also makes the edits. The
// rest of the script stays, and so does its version.
func Restate(f *script.File, config device.Config, edits []script.Edit) (*script.File, error) {
	display, err := emulator.New(device.Config{Settings: config.Settings, EEPROM: config.EEPROM})
	if err != nil {
		return nil, err
	}
	revision := script.Revision{Edits: edits, Drops: (*script.Expectation).OfRun}
	line := 0
	drawn := f.Header.LastLine // the last line that may have drawn
	newScribe(display.Frames(), f.Header, func(statements string, _ bool) { revision.Add(drawn, statements) })
	display.Frames().Listen(frames.Listener{Change: func(change *frames.Change) {
		if change.Event != nil && !change.Event.Op.Traits().MovesCursor {
			drawn = line
		}
	}})
	display.Acted = func(frames.Action) { drawn = line }

	source := f.Source()
	defer source.Close()
	err = source.Each(func(step *script.Step) error {
		line = step.Place.Line
		return step.Do(display)
	})
	if err != nil {
		return nil, err
	}
	display.EndFrames()

	restated, err := f.Revise(&revision)
	if err != nil || !f.Header.Loops {
		return restated, err
	}
	defer restated.Close()
	return Fold(restated)
}

// Replay runs a recording again, with its frames ending where they did. Before the
// first byte, it gives the display's config to connect, and the display to watch.
func Replay(recording io.Reader, connect func(*device.Config), watch func(*emulator.Emulator) error) error {
	source, err := script.New("the run", recording, script.Script)
	if err != nil {
		return err
	}
	config := source.Config()
	connect(&config)
	display, err := emulator.New(config)
	if err != nil {
		return err
	}
	display.Frames().OnlyLooks = true
	if err := watch(display); err != nil {
		return err
	}
	err = source.Each(func(step *script.Step) error { return step.Do(display) })
	display.End()
	display.EndFrames()
	return err
}

// Copy records the run that from holds again, under another header. The copy leaves
// path as it is until Keep or Renew. Copy also returns what the masks have hidden.
func Copy(path string, header script.Header, from *File) (*File, *frames.Cover, error) {
	file, err := CreateAside(path)
	if err != nil {
		return nil, nil, err
	}
	var r *Recorder
	err = Replay(from.Reader(), func(*device.Config) {}, func(display *emulator.Emulator) (err error) {
		r, err = New(file, header, display)
		return err
	})
	if err == nil {
		err = cmp.Or(r.Err(), r.Cover().Err())
	}
	if err != nil {
		file.Discard()
		return nil, nil, err
	}
	return file, r.Cover(), nil
}
