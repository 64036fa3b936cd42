package port

import (
	"errors"
	"io"
	"net"
	"os"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// errStaleLink is the refusal of a link whose pty may now be anyone's terminal.
var errStaleLink = errors.New("it is the link of a vfdemu that was killed, and may now lead to another terminal")

// bareCause strips the operation and the name from an OS error, since our
// messages give both in the user's terms.
func bareCause(err error) error {
	if e, ok := errors.AsType[*net.OpError](err); ok {
		err = e.Err
	}
	err = atomicfile.Cause(err)
	if e, ok := errors.AsType[*os.SyscallError](err); ok {
		err = e.Err
	}
	return err
}

// plainCause is the cause of a failed read or write, in plainer words than "EOF".
func plainCause(err error) error {
	if errors.Is(err, io.EOF) {
		return errors.New("the other end has gone")
	}
	return bareCause(err)
}
