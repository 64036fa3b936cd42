package script

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/emulator/eepromfile"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

const (
	// Version is the newest version of the script format.
	Version      = 2
	exactVersion = 2
)

// Header is what a script's opening says beside the display's settings.
type Header struct {
	Version int
	Masks   frames.Masks
	Comment string // the lines above the first statement, without their #
	Printer string // the target, as it is written
	// LastLine is the number of the line on which the opening ends.
	LastLine int
}

// IsExact reports whether the script lists every frame, printer byte and reply of
// its run.
func (h Header) IsExact() bool { return h.Version >= exactVersion }

// Header returns the script's header, which for any other input is empty.
func (s *Source) Header() Header {
	if s.script == nil {
		return Header{}
	}
	return s.script.Header
}

// header reads the settings that open a script.
func (r *reader) header(s *setup.Setup) error {
	for {
		if err := r.line(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		keyword := r.peek()
		r.skip()
		var err error
		switch option := setup.Find(keyword); {
		case keyword == "version":
			if n, bad := strconv.Atoi(r.value()); bad != nil || n < 1 {
				err = fmt.Errorf("%q is not a version: write version %d", notation.Clip(r.value()), Version)
			} else if n > Version {
				err = fmt.Errorf("this script is version %d, and this vfdemu reads up to %d: upgrade vfdemu", n, Version)
			} else {
				r.Version = n
			}
		case keyword == "mask":
			if err := r.mask(); err != nil {
				return err
			}
		case keyword == "eeprom-data":
			s.Image = new(eeprom.Image)
			if *s.Image, err = eeprom.Decode(strings.NewReader(r.rest())); err != nil {
				err = fmt.Errorf("cannot use this EEPROM: %w", err)
			}
		case keyword == "eeprom":
			// Only read, so that the script gives the same result every time.
			path, bad := r.path()
			if bad != nil {
				return bad
			}
			s.Image = new(eeprom.Image)
			*s.Image, err = eepromfile.Read(path)
		case option == nil || keyword == "printer" && r.isControl():
			r.unread = true
			return nil
		case keyword == "printer":
			r.Printer = r.rest()
			s.Printer, err = r.printerTarget()
		default:
			err = s.Apply(r.choice(option))
		}
		if err != nil {
			return r.at.wrap(err)
		}
		r.LastLine = r.at.Line
	}
}

// Config returns the display that the opening settings ask for, with nothing attached.
func (s *Source) Config() device.Config {
	config := device.Config{Settings: s.Setup.Settings}
	if s.Setup.Image != nil {
		config.EEPROM = *s.Setup.Image
	}
	return config
}

func (r *reader) choice(option *setup.Option) setup.Choice {
	if option.Switch && r.value() == "" {
		return setup.Choice{Option: option, Value: "true"}
	}
	return setup.Choice{Option: option, Value: r.value()}
}
