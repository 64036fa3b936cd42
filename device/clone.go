package device

import "github.com/vfdemu/vfdemu/passthrough"

// Clone returns a display in the same state, on which bytes can be tried with no
// effect on this one. Nothing is attached to it but observer, which may be nil,
// and its printer takes all at once. Call it between writes.
func (d *Device) Clone(observer func(*Event)) *Device {
	if observer == nil {
		observer = func(*Event) {}
	}
	c := new(*d)
	c.config.Saved = nil
	c.config.Printer = nil
	c.config.Replies = nil
	c.config.Observer = observer
	c.parser = d.parser.Clone()
	c.buffer = passthrough.Buffer{}

	// What points into the original must point into the copy.
	c.event.device = c
	if &d.addressed[0] == &d.faces[0] {
		c.addressed = c.faces[:len(d.addressed)]
	} else {
		c.addressed = c.faces[1:]
	}
	if d.macro.parser != nil {
		c.macro.parser = d.macro.parser.Clone()
	}
	c.characters.changed()
	return c
}
