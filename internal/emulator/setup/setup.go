// Package setup declares the display's options once, for flags, scripts and
// recordings alike.
package setup

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// Setup is all that is needed to make a display.
type Setup struct {
	device.Settings
	EEPROM  string        // a file that the display reads and saves
	Image   *eeprom.Image // what it starts with if there is no such file
	Printer string
}

// Option is a flag, and the script statement of the same name.
type Option struct {
	Name  string
	Usage string // with the value's name in back quotes
	// Values lists what it takes, if that is a list.
	Values func() []string
	Switch bool // it needs no value
	Fixed  bool // it cannot change while the display runs

	set func(*Setup, string) error
	get func(*Setup) string
}

// Options returns every option.
func Options() []Option { return options() }

var options = sync.OnceValue(func() []Option {
	const printerUsage = "send printer bytes to `TARGET`: a file, serial:DEVICE, tcp:HOST:PORT or pty:LINK"
	flows := func() []string { return []string{"hold", "drop"} }
	interfaces := func() []string { return []string{"serial", "parallel"} }
	return []Option{
		text("model", "display `MODEL`", device.Models, func(s *Setup) *string { return &s.Model }),
		text("emulation", "command `SET`", names(parser.Sets), func(s *Setup) *string { return &s.Emulation }),
		text("dip", "DIP `SWITCHES`: eight of 0 or 1, SW1 first", nil, func(s *Setup) *string { return &s.DIP }),
		text("charset", "national `SET`", names(font.Nationals), func(s *Setup) *string { return &s.Charset }),
		text("codepage", "code `PAGE`", names(font.Pages), func(s *Setup) *string { return &s.CodePage }),
		rate("baud", "baud `RATE`, 300 to 38400 (default 9600, or 2400 on led8)",
			func(s *Setup) *int { return &s.Baud }),
		{
			Name: "quirk", Usage: "a real unit's `QUIRK`, one or more of", Values: device.Quirks,
			set: addQuirks,
			get: func(s *Setup) string { return strings.Join(s.Quirks, ",") },
		},
		{
			Name: "scroll-step", Usage: "`TIME` of a marquee's step (default 250ms)",
			set: setScrollStep,
			get: func(s *Setup) string { return unless(s.ScrollStep == 0, s.ScrollStep.String()) },
		},
		fixed(text("eeprom", "keep the EEPROM in `FILE`", nil, func(s *Setup) *string { return &s.EEPROM })),
		fixed(text("printer", printerUsage, nil, func(s *Setup) *string { return &s.Printer })),
		rate("printer-baud", "slow the printer to this baud `RATE`", func(s *Setup) *int { return &s.PrinterBaud }),
		{
			Name: "printer-busy", Usage: "start with the printer busy", Switch: true, Fixed: true,
			set: setPrinterBusy,
			get: func(s *Setup) string { return unless(!s.PrinterBusy, "true") },
		},
		text("flow", "`POLICY` when the printer buffer is full", flows, func(s *Setup) *string { return &s.Flow }),
		text("interface", "the host's `PORT`", interfaces, func(s *Setup) *string { return &s.Interface }),
	}
})

// addQuirks adds those of a list that s does not have yet. So s stays short, however
// often a script repeats a quirk.
func addQuirks(s *Setup, list string) error {
	quirks := strings.Fields(strings.ReplaceAll(list, ",", " "))
	if len(quirks) == 0 {
		return fmt.Errorf("%q names no quirk: use one of %s", list, strings.Join(device.Quirks(), ", "))
	}
	for _, quirk := range quirks {
		if slices.ContainsFunc(s.Quirks, func(old string) bool { return strings.EqualFold(old, quirk) }) {
			continue
		}
		// Copies of a Setup share the list, so it must not grow in place.
		s.Quirks = append(slices.Clip(s.Quirks), quirk)
		// A wrong name ends a long list at once.
		if err := s.Check(); err != nil {
			return err
		}
	}
	return nil
}

func setScrollStep(s *Setup, value string) (err error) {
	s.ScrollStep, err = Duration(value)
	if err == nil && s.ScrollStep == 0 {
		return errors.New("a scroll step of 0 would never move: use 10ms to 1m")
	}
	return err
}

func setPrinterBusy(s *Setup, value string) (err error) {
	if s.PrinterBusy, err = strconv.ParseBool(strings.ToLower(value)); err != nil {
		return fmt.Errorf("%q is not a truth value: use true or false", value)
	}
	return nil
}

// Find returns the option of that name, or nil.
func Find(name string) *Option {
	all := Options()
	if i := slices.IndexFunc(all, func(o Option) bool { return o.Name == name }); i >= 0 {
		return &all[i]
	}
	return nil
}

// Get returns the option's value in s, or "" if it is not set.
func (o *Option) Get(s *Setup) string { return o.get(s) }

// Choice is an option with a value.
type Choice struct {
	Option *Option
	Value  string
}

// Choices returns what would give another Setup all that s has.
func (s *Setup) Choices() (choices []Choice) {
	all := Options()
	for i := range all {
		if value := all[i].Get(s); value != "" {
			choices = append(choices, Choice{&all[i], value})
		}
	}
	if image := s.Image; image != nil {
		giveImage := func(other *Setup, _ string) error {
			other.Image = image
			return nil
		}
		choices = append(choices, Choice{&Option{Name: "eeprom", set: giveImage}, "as read"})
	}
	return choices
}

// Apply makes choices in turn. The error for a bad one lists the valid values.
func (s *Setup) Apply(choices ...Choice) error {
	for _, c := range choices {
		if c.Value == "" && c.Option.Values != nil {
			return fmt.Errorf("%s needs a value: use one of %s", c.Option.Name, strings.Join(c.Option.Values(), ", "))
		}
		if c.Value == "" {
			return fmt.Errorf("%s needs a value: add one after it", c.Option.Name)
		}
		if err := c.Option.set(s, c.Value); err != nil {
			return err
		}
		if err := s.Check(); err != nil {
			return err
		}
	}
	return nil
}

// MaxWait bounds a time that a user gives, and all the waits of a script.
const MaxWait = 400 * 24 * time.Hour

// Duration reads a time such as 250ms, 1.5s or 24h, in any letter case.
func Duration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(joinUnits(strings.ToLower(text)))
	text = notation.Clip(text)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%q is not a time up to 9600h: give a number and a unit, as in 250ms, 1.5s, 10m or 24h",
			text)
	case d < 0:
		return 0, fmt.Errorf("%s is negative, and time only goes forward: remove the minus", text)
	case d > MaxWait:
		return 0, fmt.Errorf("%s is past the limit of 400 days: give at most 9600h", text)
	}
	return d, nil
}

// joinUnits takes out the spaces beside the units of a time, so that "1 m 5 s" is
// "1m5s". One between two numbers stays, since "1 5s" must not become "15s". For
// text that is longer than any time it returns "".
func joinUnits(text string) string {
	const longestTime = 64
	joined := ""
	for word := range strings.FieldsSeq(text) {
		betweenNumbers := joined != "" && joined[len(joined)-1] <= '9' && word[0] <= '9'
		if betweenNumbers {
			joined += " "
		}
		joined += word
		if len(joined) > longestTime {
			return ""
		}
	}
	return joined
}

// text is an option that is kept as it was given.
func text(name, usage string, values func() []string, field func(*Setup) *string) Option {
	return Option{
		Name: name, Usage: usage, Values: values,
		set: func(s *Setup, value string) error {
			*field(s) = value
			return nil
		},
		get: func(s *Setup) string { return *field(s) },
	}
}

// rate is an option that is a baud rate.
func rate(name, usage string, field func(*Setup) *int) Option {
	return Option{
		Name: name, Usage: usage,
		set: func(s *Setup, value string) (err error) {
			*field(s), err = strconv.Atoi(value)
			if err != nil || *field(s) <= 0 {
				const usual = "300, 600, 1200, 2400, 4800, 9600, 19200, 38400"
				return fmt.Errorf("%q is not a baud rate: use one such as %s", value, usual)
			}
			return nil
		},
		get: func(s *Setup) string { return unless(*field(s) == 0, strconv.Itoa(*field(s))) },
	}
}

func fixed(o Option) Option {
	o.Fixed = true
	return o
}

func names[T fmt.Stringer](all func() []T) func() []string {
	return func() (list []string) {
		for _, item := range all() {
			list = append(list, item.String())
		}
		return list
	}
}

// unless returns value, or "" for an option that is not set.
func unless(unset bool, value string) string {
	if unset {
		return ""
	}
	return value
}
