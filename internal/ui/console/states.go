package console

import (
	"fmt"
	"sync"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// UnusualStates lists what makes the display act otherwise than a newcomer expects.
// The states that make it ignore bytes come first.
func UnusualStates(s *device.Snapshot) (states []string) {
	if who := Listeners(s); who != "" {
		states = append(states, who)
	}
	if s.Activity == device.SavingScreen {
		states = append(states, "the screen saver is on")
	} else if !s.Lit && s.Blink == 0 {
		states = append(states, "the glass is switched off")
	}
	if s.Locked {
		states = append(states, "string mode: most commands are ignored until CLR")
	}
	usual := usualState(s.Emulation)
	if s.Mode != usual.Mode {
		states = append(states, ModeName(s.Mode))
	}
	if s.Charset.National != usual.Charset.National {
		states = append(states, "national set "+s.Charset.National.String())
	}
	if s.Charset.Page != usual.Charset.Page {
		states = append(states, "code page "+s.Charset.Page.String())
	}
	if dip := switchesInForce(s); dip != "" {
		states = append(states, dip)
	}
	return states
}

// usualStates holds the answers of usualState, by set. Each redraw asks.
var usualStates sync.Map

// usualState returns that of a display which was switched on in a set, with no other
// setting.
func usualState(set parser.Set) *device.Snapshot {
	known, _ := usualStates.Load(set)
	if state, ok := known.(*device.Snapshot); ok {
		return state
	}
	settings := device.Settings{Emulation: set.String()}
	display, _ := device.New(device.Config{Settings: settings}) // a set's own name cannot fail
	state := new(display.Snapshot())
	usualStates.Store(set, state)
	return state
}

// ModeName returns such as "overwrite mode" or "vertical scroll mode".
func ModeName(mode screen.Mode) string {
	if mode == screen.Overwrite {
		return "overwrite mode"
	}
	return mode.String() + " scroll mode"
}

// Listeners says who takes the host's bytes, or "" if that is just the display.
func Listeners(s *device.Snapshot) string {
	switch who := s.Selected; {
	case who.Printer && who.Display:
		return "bytes go to the printer too"
	case who.Printer:
		return "bytes go only to the printer"
	case !who.Display:
		return "deselected: the display ignores text"
	case s.TwoFaces && who.Customer && !who.Operator:
		return "customer side only"
	case s.TwoFaces && who.Operator && !who.Customer:
		return "operator side only"
	}
	return ""
}

// switchesInForce explains the DIP switches, if the user gave them and the display
// is still in the set that they choose.
func switchesInForce(s *device.Snapshot) string {
	switches, err := device.ReadSwitches(s.DIP)
	if err != nil || switches.Emulation != s.Emulation {
		return ""
	}
	return fmt.Sprintf("DIP %s = %d, %s, %s", s.DIP, switches.Baud, switches.Country, switches.Emulation)
}
