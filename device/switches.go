package device

import (
	"fmt"
	"strings"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
)

// Switches is what the eight DIP switches say.
type Switches struct {
	Baud      int        // SW1
	Country   string     // SW2 to SW5: a national set, "factory" or "user"
	Emulation parser.Set // SW6 to SW8
}

// ReadSwitches reads eight of 0 (off) or 1 (on), SW1 first.
func ReadSwitches(dip string) (Switches, error) {
	if len(dip) != 8 || strings.Trim(dip, "01") != "" {
		const form = "give eight of 0 or 1, SW1 first, such as 00000011"
		return Switches{}, fmt.Errorf("DIP switches %q are not valid: %s", dip, form)
	}
	// The first switch of a group is its lowest bit.
	group := func(first, last int) (n int) {
		for i := last; i >= first; i-- {
			n = 2*n + int(dip[i-1]-'0')
		}
		return n
	}
	return Switches{
		Baud:      switchedBauds[group(1, 1)],
		Country:   switchedCountry(group(2, 5)),
		Emulation: switchedSets[group(6, 8)],
	}, nil
}

// What SW1, and SW6 to SW8, choose.
var (
	switchedBauds = [...]int{9600, 4800}
	switchedSets  = [...]parser.Set{
		parser.CD5220, parser.UTCStandard, parser.UTCEnhanced, parser.AEDEX,
		parser.ADM787, parser.ADM788, parser.Epson, parser.DSP800,
	}
)

// switchedCountry returns what SW2 to SW5 choose, read as a number.
func switchedCountry(n int) string {
	const allOn = 15
	nationals := font.Nationals()
	switch {
	case n < len(nationals):
		return nationals[n].String()
	case n == allOn:
		return userCountry
	}
	return "factory"
}
