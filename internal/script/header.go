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

// The versions of the script format.
const (
	// exactVersion lists every frame, as cut by its bytes alone.
	exactVersion = 2
	// pausesVersion also cuts frames at pauses, and may have loops and timing.
	pausesVersion = 3
	// Version is the newest.
	Version = pausesVersion
)

// Header is what a script's opening says beside the display's settings.
type Header struct {
	Version int
	Masks   frames.Masks
	Loops   bool   // a scroll or a round is recorded once
	Timing  bool   // how long a screen stays is checked
	Comment string // the lines above the first statement, without their #
	Printer string // the target, as it is written
	// LastLine is the number of the line on which the opening ends.
	LastLine int
}

// IsExact reports whether the script lists every frame, printer byte and reply of
// its run.
func (h Header) IsExact() bool { return h.Version >= exactVersion }

// Rule returns how the script's frames were cut.
func (h Header) Rule() frames.Rule {
	if h.Version == exactVersion {
		return frames.ByBytes
	}
	return frames.ByPauses
}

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
		err := r.line()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		keyword := r.peek()
		r.skip()
		option := setup.Find(keyword)
		switch {
		case keyword == "version":
			err = r.at.Wrap(r.version())
		case keyword == "mask":
			err = r.mask()
		case keyword == "loops":
			r.Loops = true
			err = r.openingSwitch(keyword)
		case keyword == "timing":
			r.Timing = true
			err = r.openingSwitch(keyword)
		case keyword == "eeprom-data":
			s.Image, err = r.eepromData()
		case keyword == "eeprom":
			s.Image, err = r.eepromFile()
		case option == nil || keyword == "printer" && r.isControl():
			r.unread = true
			return nil
		case keyword == "printer":
			r.Printer = r.rest()
			s.Printer, err = r.printerTarget()
			err = r.at.Wrap(err)
		default:
			err = r.at.Wrap(s.Apply(r.choice(option)))
		}
		if err != nil {
			return err
		}
		r.LastLine = r.at.Line
	}
}

func (r *reader) version() error {
	n, err := strconv.Atoi(r.value())
	if err != nil || n < 1 {
		return fmt.Errorf("%q is not a version: write version %d", notation.Clip(r.value()), Version)
	}
	if n > Version {
		return fmt.Errorf("this script is version %d, and this vfdemu reads up to %d: upgrade vfdemu", n, Version)
	}
	r.Version = n
	return nil
}

// openingSwitch reads the rest of a line that switches a check on.
func (r *reader) openingSwitch(keyword string) error {
	if r.Version < pausesVersion {
		return r.at.errorf("%s is part of version %d: write version %[2]d above this line", keyword, pausesVersion)
	}
	return r.end(keyword)
}

func (r *reader) eepromData() (*eeprom.Image, error) {
	image, err := eeprom.Decode(strings.NewReader(r.rest()))
	if err != nil {
		return nil, r.at.errorf("cannot use this EEPROM: %w", err)
	}
	return &image, nil
}

// eepromFile only reads the file, so that the script gives the same result every time.
func (r *reader) eepromFile() (*eeprom.Image, error) {
	path, err := r.path()
	if err != nil {
		return nil, err
	}
	image, err := eepromfile.Read(path)
	return &image, r.at.Wrap(err)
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
