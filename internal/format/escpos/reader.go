package escpos

import "strings"

// Reader tells a receipt's text from its commands, one byte at a time. It keeps
// none of a command's data, so a picture of any size costs no memory.
type Reader struct {
	open []byte // the code and arguments of a command that lacks some

	// These are about the data of the last command.
	layout   *layout
	args     []byte
	blocks   int    // how many have not had their whole header
	header   []byte // of the next block, so far
	skip     int64  // what is left of this block's body
	untilNUL bool
}

// Token is what one byte turned out to be. It is zero for a byte in the middle of
// a command, and for data.
type Token struct {
	// Text says that the byte is in no command. It may be a control, such as LF.
	Text bool
	// Command is set if the byte completed its arguments. Data may still follow.
	Command *Command
	// Args are valid until the next call of Next.
	Args []byte
}

// Next takes the printer's next byte.
func (r *Reader) Next(b byte) Token {
	switch {
	case r.untilNUL:
		r.untilNUL = b != 0
	case r.skip > 0:
		r.skip--
	case r.blocks > 0:
		r.header = append(r.header, b)
		r.beginBody()
	case len(r.open) > 0 || beginsCommand(b):
		r.open = append(r.open, b)
		return r.finishCommand()
	default:
		return Token{Text: true}
	}
	return Token{}
}

func beginsCommand(b byte) bool { return strings.IndexByte(dle+esc+fs+gs, b) >= 0 }

// finishCommand returns the open command if it has all its arguments.
func (r *Reader) finishCommand() Token {
	if len(r.open) < shortestCode {
		return Token{}
	}
	command := lookup(r.open)
	if command == nil {
		r.open = r.open[:0]
		return Token{}
	}
	args := r.open[len(command.Code):]
	if len(args) < command.Args {
		return Token{}
	}
	r.open = r.open[:0]
	if command.data != nil {
		r.beginData(command.data, args)
	}
	return Token{Command: command, Args: args}
}

func (r *Reader) beginData(data *layout, args []byte) {
	if data.body == nil {
		r.untilNUL = true
		return
	}
	r.layout = data
	r.args = args
	r.blocks = 1
	if data.blocks != nil {
		r.blocks = data.blocks(args)
	}
	r.beginBody()
}

// beginBody starts to skip the next block's body, if its header is whole.
func (r *Reader) beginBody() {
	if r.blocks <= 0 || len(r.header) < r.layout.header {
		return
	}
	r.skip = r.layout.body(r.args, r.header)
	r.header = r.header[:0]
	r.blocks--
}

// leastMissing returns how many bytes at least the present command still lacks.
func (r *Reader) leastMissing() int64 {
	if len(r.open) > 0 {
		command := lookup(r.open)
		if command == nil {
			return 1
		}
		return int64(len(command.Code) + command.Args - len(r.open))
	}
	if r.untilNUL {
		return 1
	}
	missing := max(r.skip, 0)
	if r.blocks > 0 {
		missing += int64(r.blocks*r.layout.header - len(r.header))
	}
	return missing
}

// maxSize keeps a size within an int on every system.
const maxSize = 1 << 30

// Match returns the command that data begins with and its size, or nil and 0. Two
// bytes are enough. If data ends inside the command, the size is the least that it
// can be, which is more than len(data).
func Match(data []byte) (*Command, int) {
	command := lookup(data)
	if command == nil {
		return nil, 0
	}
	var r Reader
	for i, b := range data {
		r.Next(b)
		if r.leastMissing() == 0 {
			return command, i + 1
		}
	}
	return command, int(min(int64(len(data))+r.leastMissing(), maxSize))
}
