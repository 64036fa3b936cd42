package port

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// OpenPrinter opens any target that ParseTarget reads, but for RFC 2217.
//
// A TCP printer that does not answer, or a FIFO that nobody reads yet, starts
// not Ready and is retried. Any other target that cannot be opened is an error.
func OpenPrinter(spelling string, line Line) (Printer, error) {
	target, err := ParseTarget(spelling)
	if err != nil {
		return nil, fmt.Errorf("cannot open the printer: %w", err)
	}
	switch target.Kind {
	case KindSerial:
		return openSerialPrinter(target.Place, line, deviceOpener(target.Place))
	case KindPTY:
		return openPTYPrinter(target.Place, line)
	case KindTCP:
		return openTCPPrinter(target.Place)
	case KindRFC2217:
		return nil, fmt.Errorf("the printer %s cannot be an RFC 2217 port. Set the server to raw TCP, and give tcp:%s",
			target, target.Place)
	default:
		return openPath(target.Place)
	}
}

// openPath opens a file, which it empties, or a FIFO or a device.
func openPath(target string) (Printer, error) {
	info, err := os.Stat(target)
	if err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return openSpecialPrinter(target, info.Mode()&fs.ModeNamedPipe != 0)
	}
	// Root could make a file there, which would take the receipt and the device's place.
	if folder := filepath.Dir(target); err != nil && (folder == "/dev" || folder == "/dev/usb") {
		return nil, fmt.Errorf("cannot open the printer %s: %w. Check the name, and that the printer is plugged in",
			target, bareCause(err))
	}
	file, err := atomicfile.OpenDescriptor(target)
	if file == nil && err == nil {
		file, err = os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	}
	if err != nil {
		return nil, printerFileError(target, err)
	}
	return newFilePrinter(target, file), nil
}

func printerFileError(name string, err error) error {
	return fmt.Errorf("cannot open the printer %s: %w. "+
		"Give a file that you can write to, serial:DEVICE, tcp:HOST:PORT or pty:LINK", name, bareCause(err))
}

// openSpecialPrinter opens a FIFO or a device, either of which may block.
func openSpecialPrinter(name string, fifo bool) (Printer, error) {
	port := printerPort{
		name: name,
		path: name,
		fix:  "Check the device, or the program that reads it",
		open: func(context.Context) (sink, error) { return openSpecial(name) },
	}
	first, err := openSpecial(name)
	if fifo && errors.Is(err, syscall.ENXIO) {
		err = errors.New("nothing is reading it")
	} else if err != nil {
		return nil, printerFileError(name, err)
	}
	return startSpool(port, first, err), nil
}

func openTCPPrinter(addr string) (Printer, error) {
	open := func(ctx context.Context) (sink, error) {
		conn, err := dial(ctx, addr)
		if err != nil {
			return nil, err
		}
		// Left alone, the kernel would hide megabytes of a stall.
		_ = conn.SetWriteBuffer(128 << 10)
		return &tcpSink{trackedConn: track(conn)}, nil
	}
	first, err := open(context.Background())
	if isUnknownHost(err) {
		return nil, dialError(addr, err)
	}
	port := printerPort{name: "tcp:" + addr, fix: "Check that it is on, and listening at that address", open: open}
	return startSpool(port, first, err), nil
}
