package device

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/passthrough"
)

// Settings choose a display. They take the same names as vfdemu's flags, in any
// letter case. At power-on a setting that is left empty comes from the EEPROM,
// else from DIP, else from the model.
type Settings struct {
	Model      string // one of Models; by default the set's own, or else cd5220
	Emulation  string // the command set
	DIP        string // eight of 0 or 1, SW1 first
	Charset    string // the national set
	CodePage   string
	Baud       int
	Quirks     []string      // any of Quirks
	ScrollStep time.Duration // of a marquee; 250 ms by default

	Interface   string // serial (the default) or parallel
	Flow        string // what a full printer buffer does: hold (the default) or drop
	PrinterBaud int    // slows the printer; 0 is instant
	PrinterBusy bool   // the printer starts busy
}

// Check returns the error that New would give for these settings.
func (s Settings) Check() error {
	_, err := s.resolve(&eeprom.Image{})
	return err
}

// userCountry is the country that starts with the EEPROM's glyphs.
const userCountry = "user"

// The settings that nothing else has chosen.
const (
	usualBaud       = 9600
	usualParity     = "N-8-1"
	usualScrollStep = 250 * time.Millisecond
)

var bauds = []int{300, 600, 1200, 2400, 4800, 9600, 19200, 38400}

// setup is the settings in force, which ESC @ returns to. System commands
// change it until the next power-on.
type setup struct {
	model      Model
	dip        string
	set        parser.Set
	charset    font.Charset
	userGlyphs bool // start with the EEPROM's glyphs
	baud       int
	parity     string
	step       time.Duration
	quirks     [len(quirks)]bool
	dialect    parser.Dialect
	wiring     passthrough.Options
}

// setCountry takes a national set with its page, "factory" or "user".
func (u *setup) setCountry(name string) {
	u.charset = u.countryCharset(name)
	u.userGlyphs = name == userCountry
}

func (u *setup) countryCharset(name string) font.Charset {
	national, err := font.ParseNational(name)
	if err != nil {
		national = font.USA // "factory" and "user" are no national sets
	}
	page := national.Page()
	if page == font.PC850 && u.has(euroCountries) {
		page = font.PC858
	}
	return font.Charset{National: national, Page: page}
}

// resolve works out the settings in force at power-on. What s leaves empty comes
// from the EEPROM, else from the DIP switches, else from the model.
func (s Settings) resolve(memory *eeprom.Image) (u setup, err error) {
	var model string
	if s.Model != "" {
		if model, err = choose("model", s.Model, Models()); err != nil {
			return u, err
		}
	}
	if err = u.addQuirks(s.Quirks); err != nil {
		return u, err
	}
	switches := Switches{Emulation: ModelNamed(model).set}
	if s.DIP != "" {
		if switches, err = ReadSwitches(s.DIP); err != nil {
			return u, err
		}
	}
	u.dip = s.DIP
	u.set, err = parser.ParseSet(cmp.Or(s.Emulation, memory.Emulation, switches.Emulation.String()))
	if err != nil {
		return u, err
	}
	u.model = modelFor(u.set, model)
	if err = u.chooseCharset(s, cmp.Or(memory.Country, switches.Country)); err != nil {
		return u, err
	}

	u.parity = cmp.Or(memory.Parity, u.model.parity, usualParity)
	u.baud = cmp.Or(s.Baud, memory.Baud, switches.Baud, u.model.baud, usualBaud)
	if !slices.Contains(bauds, u.baud) {
		list := strings.ReplaceAll(strings.Trim(fmt.Sprint(bauds), "[]"), " ", ", ")
		return u, fmt.Errorf("unknown baud rate %d: use one of %s", u.baud, list)
	}
	u.step = cmp.Or(s.ScrollStep, usualScrollStep)
	if u.step < 10*time.Millisecond || u.step > time.Minute {
		return u, fmt.Errorf("scroll step %v is out of range: use 10ms to 1m", u.step)
	}
	u.wiring, err = s.wiring()
	return u, err
}

// chooseCharset starts from the country, or else from the command set's own
// characters, and then takes the national set and the page that s names.
func (u *setup) chooseCharset(s Settings, country string) (err error) {
	if country != "" {
		u.setCountry(country)
	} else {
		traits := u.set.Traits()
		u.charset.National, _ = font.ParseNational(cmp.Or(traits.National, "usa"))
		u.charset.Page, _ = font.ParsePage(cmp.Or(traits.Page, "pc437"))
	}
	if s.Charset != "" {
		if u.charset.National, err = font.ParseNational(s.Charset); err != nil {
			return err
		}
		u.userGlyphs = false
	}
	if s.CodePage != "" {
		u.charset.Page, err = font.ParsePage(s.CodePage)
	}
	return err
}

// wiring checks the settings of the printer port, and returns them as its options.
func (s Settings) wiring() (passthrough.Options, error) {
	flow, flowErr := choose("flow", s.Flow, []string{"hold", "drop"})
	kind, kindErr := choose("interface", s.Interface, []string{"serial", "parallel"})
	err := errors.Join(flowErr, kindErr)
	if s.PrinterBaud != 0 && (s.PrinterBaud < 50 || s.PrinterBaud > 4_000_000) {
		err = fmt.Errorf("printer baud rate %d is out of range: use 50 to 4000000", s.PrinterBaud)
	}
	return passthrough.Options{Drop: flow == "drop", Parallel: kind == "parallel", Baud: s.PrinterBaud}, err
}

// choose returns the valid spelling of name, or the first one for "".
func choose(what, name string, valid []string) (string, error) {
	for _, candidate := range valid {
		if name == "" || strings.EqualFold(name, candidate) {
			return candidate, nil
		}
	}
	return "", fmt.Errorf("unknown %s %q: use one of %s", what, name, strings.Join(valid, ", "))
}
