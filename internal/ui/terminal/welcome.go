package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/ui/console"
)

// welcome says how to send a first message. It gives up its empty lines if it would
// not fit in rows.
func (u *ui) welcome(width, rows int) []line {
	advice, command := u.firstStep()
	var lines []line
	for _, sentence := range advice {
		lines = append(lines, wrap(" "+sentence, width, normal)...)
	}
	if command != "" {
		lines = append(lines, line{})
		// It is cut at the edge and not at words, so that it can be pasted whole.
		for part := range slices.Chunk([]rune("   "+plain.Printable(command)), max(width, 1)) {
			lines = append(lines, line{text: string(part), style: bold})
		}
	}
	for _, note := range u.Notes {
		lines = append(lines, line{})
		lines = append(lines, wrap(" "+note, width, normal)...)
	}
	if len(lines) > rows {
		return slices.DeleteFunc(lines, func(l line) bool { return l.text == "" })
	}
	return lines
}

// firstStep returns what to tell the user of this kind of port, and what to paste, if anything.
func (u *ui) firstStep() (advice []string, command string) {
	v := u.view
	if socket, isWebSerial := strings.CutPrefix(v.Port, "ws://"); isWebSerial {
		server, _, _ := strings.Cut(socket, "/")
		advice = []string{"Put this in your till's page, before its own scripts:"}
		return advice, `<script src="http://` + server + `/serial.js"></script>`
	}
	point := fmt.Sprintf("Point your POS software at %s (%d baud, %s).", plain.Printable(v.Port), v.Baud, v.Parity)
	command = console.Greeting(v.Port, v.Emulation)
	switch {
	case u.ReadOnly:
		return []string{point}, command
	case command == "":
		return []string{point, "Or press : to type at the display."}, ""
	}
	return []string{point, "Or press : to type at the display, or paste this into another terminal:"}, command
}
