package port

import (
	"errors"
	"os"
	"syscall"
	"unsafe"

	"go.bug.st/serial"
	"golang.org/x/sys/windows"
)

const errAddressInUse = windows.WSAEADDRINUSE

// errReset says that a peer broke off a connection.
const errReset = windows.WSAECONNRESET

// readNow reads what is there, or returns errEmpty.
func readNow(s stream, p []byte) (int, error) {
	if !readable(s) {
		return 0, errEmpty
	}
	return s.Read(p)
}

// readable says whether a read or an accept on a socket would return at once.
func readable(c syscall.Conn) (ready bool) {
	const pollRDNORM = 0x0100
	_ = withDescriptor(c, func(fd int) error {
		entry := struct {
			socket          uintptr
			events, revents int16
		}{socket: uintptr(fd), events: pollRDNORM}
		poll := windows.NewLazySystemDLL("ws2_32.dll").NewProc("WSAPoll")
		n, _, _ := poll.Call(uintptr(unsafe.Pointer(&entry)), 1, 0)
		ready = int32(n) > 0
		return nil
	})
	return ready
}

// acknowledge has a socket delay no ACK, for which Nagle's algorithm would hold
// the peer's last write, and says if it could. Wine cannot.
func acknowledge(c syscall.Conn) bool {
	const setAckFrequency = windows.IOC_IN | windows.IOC_VENDOR | 23 // from mstcpip.h
	return withDescriptor(c, func(fd int) error {
		var returned uint32
		everyPacket := uint32(1)
		return windows.WSAIoctl(windows.Handle(fd), setAckFrequency,
			(*byte)(unsafe.Pointer(&everyPacket)), 4, nil, 0, &returned, nil, 0)
	}) == nil
}

// awaitReset does not wait. What a reset loses cannot be counted here, so a peer
// that has finished sending is better taken to have gone.
func awaitReset(syscall.Conn) {}

// hasBroken is false: here a connection's end shows only in a read or a write.
func hasBroken(syscall.Conn) bool { return false }

// unacknowledged is 0: Windows does not say what a socket's peer has received.
func unacknowledged(syscall.Conn) int { return 0 }

// openDevice opens a serial port and makes it raw.
func openDevice(name string, mode *serial.Mode) (*serialDevice, error) {
	port, err := serial.Open(name, mode)
	if err != nil {
		return nil, err
	}
	return &serialDevice{ReadWriteCloser: port, uart: port}, nil
}

// held is 0, since the library's Write returns only when the driver is done.
func (d *serialDevice) held() int { return 0 }

// untranslate has no tty to work on.
func untranslate(*os.File) (restore func()) { return func() {} }

// isPTY says whether a path leads to a pty.
func isPTY(string) bool { return false }

// ptyNameOf finds no pty.
func ptyNameOf(string) ptyName { return ptyName{} }

// isLiveLink finds no link of ours.
func isLiveLink(string) bool { return false }

// openTTY opens a tty, and changes none of its settings.
func openTTY(string) (*os.File, error) { return nil, errNoPTY }

// errNoPTY names what to use instead of a pty.
var errNoPTY = errors.New("there are no ptys on Windows. " +
	"Use TCP with --listen, or --serial with two USB adapters and a null-modem cable")
