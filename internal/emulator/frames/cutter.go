package frames

import "github.com/vfdemu/vfdemu/device"

// Cutter cuts a run into the frames that a recording holds. Equal frames in a row
// are one, and only the last frame may be blank.
type Cutter struct {
	*Display
	Rule Rule
	// Frame gets each frame as it ends. It is valid only during the call.
	Frame func(*Frame)
	// Cuts counts the frames that have ended, repeated and blank ones too.
	Cuts int64

	fresh Fresh
	last  Frame // as Frame last got it
}

// Cut returns a Cutter that follows the display from now on. A listener that is
// added later gets each change after frame has got the frame that it ended.
func (d *Display) Cut(rule Rule, frame func(*Frame)) *Cutter {
	c := &Cutter{Display: d, Rule: rule, Frame: frame}
	d.Listen(Listener{Change: c.Follow, Cuts: c.MayCut})
	return c
}

// NewCutter returns a Cutter with a Display of its own, which has the settings and
// EEPROM of config.
func NewCutter(config device.Config, frame func(*Frame)) (*Cutter, error) {
	d, err := NewDisplay(config)
	if err != nil {
		return nil, err
	}
	return d.Cut(ByPauses, frame), nil
}

// MayCut is the Cutter's part of Listener.Cuts.
func (c *Cutter) MayCut(cells Cells) bool { return c.fresh.HasAny(cells) }

// Follow takes the next change. Cut has the display call it.
func (c *Cutter) Follow(change *Change) {
	switch {
	case change.Last:
		c.emit(change.Before)
	case change.Paused && c.Rule == ByPauses:
		c.cut(change.Before)
	case c.fresh.EndsBefore(change, c.Rule):
		c.cut(change.Ending())
	}
	c.fresh.Add(change, c.Rule)
}

func (c *Cutter) cut(f *Frame) {
	if !f.Blank() {
		c.emit(f)
	}
	c.fresh = Fresh{}
	c.Cuts++
}

func (c *Cutter) emit(f *Frame) {
	if *f != c.last {
		c.last = *f
		c.Frame(&c.last)
	}
}

// StartAfresh has the Cutter go on as if no frame had come yet.
func (c *Cutter) StartAfresh() {
	c.fresh = Fresh{}
	c.last.Model = "" // which no frame has
}

// Skip is Follow for a change before which no frame is to end.
func (c *Cutter) Skip(change *Change) { c.fresh.Add(change, c.Rule) }

// Open returns the frame that has not ended yet, and whether End would give it to
// Frame. It is valid until the next change.
func (c *Cutter) Open() (frame *Frame, isNew bool) { return c.Screen(), *c.Screen() != c.last }
