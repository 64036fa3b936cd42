package child

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/format/textfile"
)

// startError says why a program could not be started, and what to do. The system's own
// error often misleads: for a missing interpreter it is "no such file".
func startError(name string, err error) error {
	return fmt.Errorf("cannot run %q: %s", name, whyNotStarted(name, err))
}

func whyNotStarted(name string, err error) string {
	path := name
	if isBareName := filepath.Base(name) == name; isBareName {
		found, lookErr := exec.LookPath(name)
		if lookErr != nil {
			return whyNotInPath(name, lookErr)
		}
		path = found
	}

	info, statErr := os.Stat(path)
	switch {
	case errors.Is(statErr, fs.ErrNotExist):
		return "there is no such file: " + adviceOnName(name, "check its name")
	case statErr != nil:
		return fmt.Sprintf("%v: check its name, and the folders on its way", atomicfile.Cause(statErr))
	case info.IsDir():
		return "it is a folder: name the program in it"
	case runtime.GOOS == "windows":
		return fmt.Sprintf("%v: if it is a script, name its interpreter first, as in python %s", innermost(err), name)
	case info.Mode()&0o111 == 0:
		return "it is not executable: run chmod +x " + path + ", or name its interpreter first"
	}
	return whyRefused(path, err)
}

// whyNotInPath is for a name without a folder, which the search did not find.
func whyNotInPath(name string, err error) string {
	if info, statErr := os.Stat(name); errors.Is(err, exec.ErrDot) || statErr == nil && !info.IsDir() {
		return "it is in the current folder, where programs are not looked for: write ." +
			string(filepath.Separator) + name
	}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		path := filepath.Join(folder, name)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path + " is not executable: run chmod +x on it"
		}
	}
	return "it is in no folder of PATH: " + adviceOnName(name, "check its name, and PATH")
}

// adviceOnName knows "python3 till.py" in one pair of quotes, and "PRICE=2 ./till".
func adviceOnName(name, otherwise string) string {
	switch {
	case strings.Contains(name, " "):
		return "give the program and each argument as a word of its own, or use sh -c"
	case strings.Contains(name, "="):
		return "to set a variable, put env before it"
	}
	return otherwise
}

// whyRefused is for an executable file that the system would not run.
func whyRefused(path string, err error) string {
	line := firstLine(path)
	command, hasInterpreter := strings.CutPrefix(line, "#!")
	interpreter, _, _ := strings.Cut(strings.Trim(command, " \t"), " ")
	isMissing := errors.Is(err, fs.ErrNotExist)
	isUnknownFormat := errors.Is(err, syscall.ENOEXEC)

	switch {
	case isMissing && hasInterpreter && strings.HasSuffix(interpreter, "\r"):
		return "its #! line ends in CR LF, as on Windows: save it with LF line endings"
	case isMissing && hasInterpreter:
		return "its #! line names " + interpreter + ", which does not exist: mend that line"
	case isMissing:
		return "the loader that it was linked with is missing: build it for this system"
	case isUnknownFormat && strings.HasPrefix(line, textfile.BOM+"#!"):
		return "a byte-order mark stands before its #! line: save it without one"
	case isUnknownFormat && strings.Contains(line, "\x00"):
		return "it is no program for this system: build it for " + runtime.GOOS + "/" + runtime.GOARCH
	case isUnknownFormat && !hasInterpreter:
		return "it has no #! line: begin it with one such as #!/bin/sh, or name its interpreter first"
	case errors.Is(err, fs.ErrPermission):
		return "permission denied: check its mode, that of its interpreter, and that its disk is not mounted noexec"
	}
	return innermost(err).Error()
}

// firstLine returns the start of a file up to its first LF, or "" if it cannot be read.
func firstLine(path string) string {
	if atomicfile.IsStream(path) { // a FIFO would block
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 256))
	line, _, _ := bytes.Cut(head, []byte("\n"))
	return string(line)
}

// innermost strips the operation and the name from an error of os/exec.
func innermost(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
