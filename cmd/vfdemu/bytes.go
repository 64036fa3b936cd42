package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/snippet"
	"github.com/vfdemu/vfdemu/internal/format/textfile"
	"github.com/vfdemu/vfdemu/internal/script"
)

// maxLinesInput bounds what bytes reads from standard input.
const maxLinesInput = 1 << 20

func bytesCommand() *cobra.Command {
	var chosen choices
	form := snippet.Names()[0]
	c := &cobra.Command{
		Use:   "bytes [--as FORM] LINE...",
		Short: "Print the bytes of script lines, as hex or as code",
		Long: `Print the bytes that some script lines send to a display that has just been
switched on. A LINE is a show, marquee, glyph or send statement, or bare notation.

The shell removes one pair of quotes, so put single quotes around each LINE.
With - as the only LINE, they are read from standard input.`,
		Example: `  vfdemu bytes 'show "Tea|2.20" "|Thank you|"'
  vfdemu bytes --emulation epson --as csharp 'show "Käse|3,50 €"'
  vfdemu bytes --as printf 'ESC @' 'marquee "Welcome"'`,
		Args: arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) error {
			lines, err := linesOf(args)
			if err != nil {
				return err
			}
			display, err := chosen.display()
			if err != nil {
				return err
			}
			data, err := encodeLines(lines, display)
			if err != nil {
				return err
			}
			code, err := snippet.Write(form, data)
			if err != nil {
				return err
			}
			_, err = fmt.Println(code)
			return err
		},
	}
	choiceFlag(c, &form, "as", "print them in this `FORM` (default hex)", snippet.Names()...)
	chosen.add(c, "model", "emulation", "dip", "charset", "codepage", "quirk")
	return c
}

// display returns a display with these flags that has just been switched on.
func (chosen choices) display() (*device.Device, error) {
	s, err := chosen.over(setup.Setup{})
	if err != nil {
		return nil, err
	}
	return device.New(device.Config{Settings: s.Settings})
}

// linesOf returns the lines that the arguments hold, or those of standard input.
// A comment is returned as an empty line.
func linesOf(args []string) ([]string, error) {
	text := strings.Join(args, "\n")
	fromInput := text == "-"
	if fromInput {
		var err error
		if text, err = readInput(); err != nil {
			return nil, err
		}
	}
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	for i, line := range lines {
		isByte := !fromInput && line == "#" // as in: vfdemu bytes US '#' 01 03
		if !isByte && strings.HasPrefix(strings.TrimSpace(line), "#") {
			lines[i] = ""
		}
	}
	return lines, nil
}

func readInput() (string, error) {
	input, _ := textfile.Open(os.Stdin)
	data, err := io.ReadAll(io.LimitReader(input, maxLinesInput+1))
	if err != nil {
		return "", fmt.Errorf("cannot read standard input: %w", err)
	}
	if len(data) > maxLinesInput {
		return "", errors.New("the lines are over the limit of 1 MiB: give them in parts")
	}
	return strings.TrimPrefix(string(data), textfile.BOM), nil
}

// encodeLines returns the bytes of lines. Each is for the display as the ones before
// it have left it.
func encodeLines(lines []string, display *device.Device) ([]byte, error) {
	hasQuotes := slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, `"`) })
	var all []byte
	for i, line := range lines {
		if strings.TrimSpace(line) == "" {
			continue
		}
		data, err := encodeLine(line, display)
		if err != nil && !hasQuotes && needsQuotes(err) {
			err = fmt.Errorf(`%w. The shell removes one pair of quotes, so write 'show "text"'`, err)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d, %w", i+1, err)
		}
		all = append(all, data...)
	}
	if len(all) == 0 {
		return nil, errors.New(`these lines send nothing: give one such as 'show "Tea|2.20"'`)
	}
	return all, nil
}

// needsQuotes reports whether an error's fix has text in quotes.
func needsQuotes(err error) bool {
	return strings.Contains(err.Error(), "quotes") || strings.Contains(err.Error(), "as in show") ||
		strings.Contains(err.Error(), "as in marquee")
}

func encodeLine(line string, display *device.Device) ([]byte, error) {
	step, err := script.ParseLine(line)
	if err != nil {
		return nil, err
	}
	data, err := step.Bytes(display)
	if err != nil {
		return nil, err
	}
	_, err = display.Write(data)
	return data, err
}
