package port

import (
	"os"
)

func openSpecial(name string) (sink, error) {
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return plainSink{file}, nil
}

func openPTYPrinter(string, Line) (Printer, error) { return nil, errNoPTY }
