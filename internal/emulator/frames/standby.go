package frames

import "github.com/vfdemu/vfdemu/device"

// Standby is a display that is not cut into frames yet. While it does just what
// some Cutter's display does, it has that one's frames, at a fraction of the cost.
type Standby struct {
	Device  *device.Device
	display *Display // nil until Cut
}

// NewStandby returns a Standby with the settings and EEPROM of config.
func NewStandby(config device.Config) (*Standby, error) {
	s := new(Standby)
	var err error
	s.Device, err = device.New(device.Config{
		Settings: unhurried(config.Settings),
		EEPROM:   config.EEPROM,
		Timeless: true,
		Observer: func(e *device.Event) {
			if s.display != nil {
				s.display.observe(e)
			}
		},
	})
	return s, err
}

// Cut returns a Cutter for the display, which goes on from where twin is.
func (s *Standby) Cut(twin *Cutter, frame func(*Frame)) *Cutter {
	d := &Display{Device: s.Device, place: twin.place, now: twin.now, lastByte: twin.lastByte}
	d.readAll()
	d.change.rested = twin.change.rested
	s.display = d

	c := d.Cut(twin.Rule, frame)
	c.fresh = twin.fresh
	c.last = twin.last
	c.Cuts = twin.Cuts
	return c
}
