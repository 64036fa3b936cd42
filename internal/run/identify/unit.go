package identify

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

// unit is what is known of a display. A change makes a copy.
type unit struct {
	line      port.Line // zero if the port has none
	lineFound bool      // by trying each
	set       *commandSet
	national  string
	page      string
	paired    bool // page is the one that the manual pairs with national
	step      string
	quirks    map[string]bool // whether it has each, of those that are settled
	puzzling  []string        // probes whose outcome was none of ours
	notes     []string
}

func (u unit) with(quirk string, has bool) unit {
	known := map[string]bool{quirk: has}
	maps.Copy(known, u.quirks)
	u.quirks = known
	return u
}

func (u unit) note(format string, args ...any) unit {
	u.notes = append(slices.Clip(u.notes), fmt.Sprintf(format, args...))
	return u
}

// unexplained notes the answer "none of these".
func (u unit) unexplained(q *question, text string) unit {
	u.puzzling = append(slices.Clip(u.puzzling), q.probe)
	u = u.note("%s: none of the choices.", q.topic)
	if q.probe != "" && u.set != nil {
		u = u.note("  Sent: %s", notation.Bytes([]byte(q.probe)))
	}
	if text != "" {
		u = u.note("  Seen: %s", plain.Printable(text))
	}
	return u
}

// quirksWhere lists those that it is known to have, or known to lack.
func (u unit) quirksWhere(want bool) []string {
	return slices.DeleteFunc(device.Quirks(), func(name string) bool {
		has, known := u.quirks[name]
		return !known || has != want
	})
}

func (u unit) openQuirks() []string {
	return slices.DeleteFunc(device.Quirks(), func(name string) bool {
		_, known := u.quirks[name]
		return known
	})
}

// config is our copy of it, with no quirk that is still open.
func (u unit) config() device.Config {
	config := device.Config{Settings: device.Settings{Emulation: u.set.String(), Quirks: u.quirksWhere(true)}}
	if u.paired {
		config.EEPROM.Country = u.national
	} else {
		config.Charset, config.CodePage = u.national, u.page
	}
	return config
}

func (u unit) device() *device.Device {
	d, _ := device.New(u.config()) // all its names are from our tables
	return d
}

// takes reports whether it has a command with each of these codes.
func (u unit) takes(codes ...string) bool {
	commands := u.device().Commands()
	return !slices.ContainsFunc(codes, func(code string) bool {
		return !slices.ContainsFunc(commands, func(c parser.Command) bool { return c.Code == code })
	})
}

// carries reports whether the line has bits enough for a probe.
func (u unit) carries(probe string) bool {
	return u.line.DataBits != 7 || !slices.ContainsFunc([]byte(probe), func(b byte) bool { return b >= 0x80 })
}

// onlyDigits reports whether it is an LED display.
func (u unit) onlyDigits() bool { return u.set.Traits().Numeric }

// reset returns the bytes that put it as it was at power-on, as far as its set can.
func (u unit) reset() string {
	if u.set == nil {
		return anyReset
	}
	// No probe changes its characters before they have been asked for.
	if u.page == "" && !slices.Contains(u.puzzling, pageSample) {
		return u.set.reset
	}
	display := u.device()
	charset := display.Charset()
	choose := func(op parser.Op, label string) string {
		return string(compose.Wish{Op: op, Label: label}.In(display.Commands()))
	}
	if before, ok := strings.CutSuffix(u.set.reset, initialize); ok && u.page != "" {
		// Some units keep their page across ESC @. On the others, it undoes this choice.
		return before + choose(parser.SetPage, charset.Page.String()) + initialize
	}
	if !slices.ContainsFunc(display.Commands(), func(c parser.Command) bool { return c.Op == parser.SetCharset }) {
		return u.set.reset
	}
	// A set with this command cannot be initialized, so its characters are chosen again.
	if charset.Page == font.PC437 {
		return u.set.reset + choose(parser.SetCharset, charset.National.String())
	}
	return u.set.reset + choose(parser.SetCharset, charset.Page.String())
}

// isItsModel reports whether its set belongs to a model, and it has that model's parity.
func (u unit) isItsModel(parity string) bool {
	d, _ := device.New(device.Config{Settings: device.Settings{Model: u.set.model}}) // the name is from our table
	return u.set.model != "" && d.Snapshot().Parity == parity
}

// profile returns a script of opening settings and comments.
func (u unit) profile() string {
	var out strings.Builder
	out.WriteString("# A display, as its owner described it to vfdemu identify. Use it with --profile.\n")
	if u.set != nil {
		u.writeSettings(&out)
	} else if u.lineFound {
		fmt.Fprintf(&out, "# It shows text at %s.\nbaud %d\n", u.line.Describe(), u.line.Baud)
	}
	if len(u.notes) > 0 {
		out.WriteString("\n# " + strings.Join(u.notes, "\n# ") + "\n")
	}
	return out.String()
}

func (u unit) writeSettings(out *strings.Builder) {
	setting := func(name, value string) {
		if value != "" {
			fmt.Fprintln(out, name, value)
		}
	}
	parity := fmt.Sprintf("%c-%d-1", u.line.Parity, u.line.DataBits)
	if u.isItsModel(parity) {
		setting("model", u.set.model)
	} else if u.line.Baud != 0 && parity != "N-8-1" {
		out.WriteString(script.EEPROMStatement(&eeprom.Image{Parity: parity}))
	}
	setting("emulation", u.set.String())
	if u.line.Baud != 0 {
		setting("baud", fmt.Sprint(u.line.Baud))
	}
	setting("charset", u.national)
	if u.page != "" {
		setting("codepage", u.device().Charset().Page.String())
	}
	setting("scroll-step", u.step)
	for _, quirk := range u.quirksWhere(true) {
		setting("quirk", quirk)
	}
	list := func(title string, quirks []string) {
		if len(quirks) > 0 {
			fmt.Fprintf(out, "# %s: %s\n", title, strings.Join(quirks, ", "))
		}
	}
	list("It does not have", u.quirksWhere(false))
	list("Not settled, or of no effect here", u.openQuirks())
}
