package live

import (
	"io"
	"maps"
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// keptTrace is a copy of all that a display's trace still has.
type keptTrace struct {
	config  device.Config
	first   int64 // the number of entries[0]
	entries []explain.Entry
	actions map[int64]frames.Action
	now     time.Duration
}

func (d *Display) keptTrace() keptTrace {
	t := keptTrace{config: device.Config{Settings: d.config.Settings, EEPROM: d.config.EEPROM}}
	t.first, t.entries = d.entries(MaxEntries)
	t.actions = maps.Clone(d.actions)
	t.now = d.Now()
	if open, ok := d.Pending(); ok {
		// The trace does not have it yet, nor the time when it came.
		t.entries = append(t.entries, explain.Entry{At: t.now, Bytes: slices.Clone(open.Bytes)})
	}
	if t.first > 0 {
		t.config = device.Config{Settings: d.Settings(), EEPROM: d.EEPROM()}
	}
	return t
}

// Save writes the trace that is kept as a script.
func (l *Loop) Save(w io.Writer) error {
	var t keptTrace
	if err := l.Request(func() { t = l.active.keptTrace() }); err != nil {
		return err
	}

	comment := "Saved from vfdemu's inspector."
	var start time.Duration
	if t.first > 0 {
		// The oldest entry's screen is the best that is known of the start.
		oldest := t.entries[0]
		t.config.Model = oldest.Screen.Model
		t.config.Emulation = oldest.Screen.Emulation.String()
		t.config.Charset = oldest.Screen.Charset.National.String()
		t.config.CodePage = oldest.Screen.Charset.Page.String()
		start = oldest.At
		t.entries = t.entries[1:]
		t.first++
		comment += " Older commands were no longer kept, so the first screens may differ."
	}
	replay, err := emulator.New(t.config)
	if err != nil {
		return err
	}
	recorder, err := record.New(w, script.Header{Comment: comment}, replay)
	if err != nil {
		return err
	}

	// Only the frames are wanted, and their display never holds a byte back.
	display := replay.Frames()
	for i, e := range t.entries {
		display.Advance(e.At - start - display.Now())
		if action, ok := t.actions[t.first+int64(i)]; ok {
			_ = display.Do(action) // it has worked before
		} else {
			_, _ = display.Write(e.Bytes) // it takes them all
		}
	}
	display.Advance(t.now - start - display.Now())
	display.End()
	return recorder.Err()
}
