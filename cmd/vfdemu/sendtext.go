package main

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

// encodeForSend returns the bytes of the line that send was given.
//
// The code of a character depends on the commands before it, and so on the set.
// In ESC t 13 "€" the command is not one of the default set's. Unless the user
// named a set, the line is then read by the sets that know all its commands.
func encodeForSend(text string, settings device.Settings) ([]byte, error) {
	step, err := script.ParseLine(text)
	if err != nil {
		if !strings.Contains(text, `"`) {
			err = fmt.Errorf(`%w. The shell removes one pair of quotes, so write '"text"'`, err)
		}
		return nil, err
	}
	data, err := script.Encode(text, settings)
	hasCharacters := slices.ContainsFunc(step.Parts, func(p notation.Part) bool { return p.Rune != 0 })
	if !hasCharacters || knowsCommands(settings, step.Parts) {
		return data, err
	}

	readings := readingsOf(text, step.Parts, settings)
	agrees := func(r reading) bool { return bytes.Equal(r.data, data) }
	if len(readings) == 0 || err == nil && slices.ContainsFunc(readings, agrees) {
		return data, err
	}
	sets := setNames(readings)
	if settings.Emulation != "" || settings.Model != "" {
		if err != nil {
			err = fmt.Errorf("%w. If the display takes these commands, give --emulation %s", err, sets)
		}
		return data, err
	}
	data = readings[0].data
	if slices.ContainsFunc(readings, func(r reading) bool { return !agrees(r) }) {
		return nil, fmt.Errorf("the codes of these characters depend on the display's command set: "+
			"add --emulation %s", sets)
	}
	say(fmt.Sprintf("the default set does not have these commands, so the text is encoded as for --emulation %s", sets))
	return data, nil
}

// reading is the bytes of a line in one command set.
type reading struct {
	set  string
	data []byte
}

// readingsOf encodes a line in each set that knows its commands and has its characters.
func readingsOf(text string, parts []notation.Part, settings device.Settings) (readings []reading) {
	settings.Model = ""
	for _, set := range parser.Sets() {
		settings.Emulation = set.String()
		data, err := script.Encode(text, settings)
		if err == nil && knowsCommands(settings, parts) {
			readings = append(readings, reading{set.String(), data})
		}
	}
	return readings
}

// knowsCommands says whether a display would take every command among parts. It
// must find one, or aedex, which passes what it does not know to the printer,
// would fit any line.
func knowsCommands(settings device.Settings, parts []notation.Part) bool {
	found, refused := false, false
	display, err := device.New(device.Config{Settings: settings, Observer: func(e *device.Event) {
		found = found || e.Command != nil
		refused = refused || e.Op == parser.Unknown || e.Fault != parser.NoFault
	}})
	if err != nil {
		return false
	}
	for _, part := range parts {
		_, _ = display.Write(part.Bytes) // only a busy printer refuses bytes
		if part.Rune != 0 {
			_, _ = display.Write([]byte("?")) // any character will do in its place
		}
	}
	return found && !refused
}

// setNames returns a list such as "epson or bixolon".
func setNames(readings []reading) string {
	var names []string
	for _, r := range readings {
		names = append(names, r.set)
	}
	return strings.Join(names, " or ")
}
