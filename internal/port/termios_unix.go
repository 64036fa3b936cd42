//go:build unix

package port

import (
	"os"

	"golang.org/x/sys/unix"
)

// termiosOf reads a tty's settings.
func termiosOf(tty *os.File) (s unix.Termios, err error) {
	err = withDescriptor(tty, func(fd int) error {
		got, err := getTermios(fd)
		if err == nil {
			s = *got
		}
		return err
	})
	return s, err
}

// editTermios changes a tty's settings. It can undo what another program sets
// at the same moment, so it is kept for when there is a need.
func editTermios(tty *os.File, edit func(*unix.Termios)) error {
	s, err := termiosOf(tty)
	if err != nil {
		return err
	}
	edit(&s)
	return withDescriptor(tty, func(fd int) error { return setTermios(fd, &s) })
}

// untranslate makes what is written to a tty all that leaves it, byte for byte,
// until restore is called. Its line settings stay. Other files are left alone,
// and so is our own terminal, which a person reads and types on.
func untranslate(f *os.File) (restore func()) {
	// An answer would be echoed into the stream, or be taken for Ctrl-C and flush it.
	const answers = unix.ECHO | unix.ECHONL | unix.ISIG
	was, err := termiosOf(f)
	outputFlags := was.Oflag & unix.OPOST
	localFlags := was.Lflag & answers
	if err != nil || outputFlags|localFlags == 0 || isOurTerminal(f) {
		return func() {}
	}
	_ = editTermios(f, func(s *unix.Termios) {
		s.Oflag &^= outputFlags
		s.Lflag &^= localFlags
	})
	return func() {
		_ = editTermios(f, func(s *unix.Termios) {
			s.Oflag |= outputFlags
			s.Lflag |= localFlags
		})
	}
}

// isOurTerminal says whether f is our controlling terminal. No other tells its
// foreground process group.
func isOurTerminal(f *os.File) bool {
	err := withDescriptor(f, func(fd int) error {
		_, err := unix.IoctlGetInt(fd, unix.TIOCGPGRP)
		return err
	})
	return err == nil
}
