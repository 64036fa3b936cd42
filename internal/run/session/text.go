package session

import (
	"os"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/ui/headless"
)

// textOutput prints screens and messages on the standard streams. A message may hold a
// path from the command line, which it keeps to one line.
type textOutput struct{ *headless.Printer }

// newTextOutput returns one that calls stop if standard output fails.
func newTextOutput(stop func()) textOutput {
	return textOutput{headless.New(os.Stdout, os.Stderr, stop)}
}

func (t textOutput) Say(text string)        { t.Printer.Say(plain.PrintableWith(text, os.Args...)) }
func (t textOutput) Message(m live.Message) { t.Say(m.String()) }
