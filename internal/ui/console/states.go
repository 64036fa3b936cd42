package console

import (
	"fmt"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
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
	if s.Mode != screen.Overwrite {
		states = append(states, s.Mode.String()+" scroll mode")
	}
	if s.Charset.National != font.USA {
		states = append(states, "national set "+s.Charset.National.String())
	}
	if s.Charset.Page != font.PC437 {
		states = append(states, "code page "+s.Charset.Page.String())
	}
	if dip := switchesInForce(s); dip != "" {
		states = append(states, dip)
	}
	return states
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
