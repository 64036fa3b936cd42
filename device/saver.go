package device

import (
	"time"

	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// saverDelay is how long an NCR display is idle before its screen saver starts.
const saverDelay = 5 * time.Minute

// power is whether an NCR display's glass is lit.
//
// What commands do to it is on the faces. What idle time does is only in a
// Snapshot, so that frames, which are read from the faces, never depend on time.
type power struct {
	off          bool // by command, or since power-on
	saverArmed   bool
	saverStarted bool          // by command
	lastUsed     time.Duration // when the last character or command came
}

// saverDue returns when the saver darkens an idle glass, or screen.Never.
func (p *power) saverDue() time.Duration {
	if !p.saverArmed || p.off || p.saverStarted {
		return screen.Never
	}
	return p.lastUsed + saverDelay
}

// saving reports whether the saver keeps a glass dark that would be lit.
func (p *power) saving(now time.Duration) bool {
	return p.saverStarted && !p.off || now >= p.saverDue()
}

// endSaver notes a character or command, which ends the saver and its wait.
func (d *Device) endSaver() {
	d.power.lastUsed = d.now
	if d.power.saverStarted {
		d.power.saverStarted = false
		d.switchGlass()
	}
}

// controlPower carries out a command for the glass's power or its saver.
func (d *Device) controlPower(op parser.Op) {
	switch op {
	case parser.GlassOn:
		d.power.off = false
	case parser.GlassOff:
		d.power.off = true
	case parser.ArmSaver:
		d.power.saverArmed = true
	case parser.DisableSaver:
		d.power.saverArmed = false
	case parser.StartSaver:
		d.power.saverStarted = true
	}
	d.switchGlass()
}

// switchGlass lights or darkens the faces, as the commands so far have asked.
func (d *Device) switchGlass() {
	for i := range d.faces {
		if d.power.off || d.power.saverStarted {
			d.faces[i].SwitchOff()
		} else {
			d.faces[i].Blink(0, d.now)
		}
	}
}
