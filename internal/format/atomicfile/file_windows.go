package atomicfile

import (
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// OpenDescriptor returns nil, nil, since Windows has no names for descriptors.
func OpenDescriptor(string) (*os.File, error) { return nil, nil }

// Identify returns the ID of the file at path, and how many hard links it has.
func Identify(path string) (id ID, names int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return ID{}, 0, err
	}
	defer func() { _ = file.Close() }()
	return IdentifyOpen(file)
}

// IdentifyOpen is Identify for a file that is open.
func IdentifyOpen(file *os.File) (id ID, names int, err error) {
	var info windows.ByHandleFileInformation
	if err := windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info); err != nil {
		return ID{}, 0, err
	}
	index := uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)
	return ID{uint64(info.VolumeSerialNumber), index}, int(info.NumberOfLinks), nil
}

// imitate reports whether a new file can stand in for the one at path. It takes
// its access list from the folder.
func imitate(_ *os.File, path string, _ fs.FileInfo) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	_, names, err := IdentifyOpen(file)
	return err != nil || names <= 1
}
