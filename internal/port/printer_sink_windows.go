package printer

import (
	"os"

	"github.com/vfdemu/vfdemu/internal/port"
)

func openSpecial(name string) (sink, error) {
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return plainSink{file}, nil
}

func openPTYPrinter(string, port.Line) (port.Printer, error) { return nil, port.ErrNoPTY }
