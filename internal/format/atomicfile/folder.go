package atomicfile

import (
	"fmt"
	"os"
	"path/filepath"
)

// MakeFolder makes the folder that path is in, if it is missing.
func MakeFolder(path string) error {
	folder, _ := filepath.Split(path)
	if folder == "" {
		return nil
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %s: %v", folder, Cause(err))
	}
	return nil
}
