package suite

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Find returns the files among paths, and the scripts in the folders among them,
// in order and each once. Inside a folder, hidden names are passed over.
func Find(paths []string) ([]string, error) {
	var files []string
	seen := map[string]bool{}
	for _, root := range paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", root, atomicfile.Cause(err))
		}
		if info.IsDir() {
			root += string(filepath.Separator) // so that a link to a folder is followed
		}
		err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			hidden := path != root && strings.HasPrefix(filepath.Base(path), ".")
			switch {
			case err != nil:
				return fmt.Errorf("cannot read %s: %w", path, atomicfile.Cause(err))
			case hidden && entry.IsDir():
				return filepath.SkipDir
			case hidden || entry.IsDir() || path != root && script.FormatOf(path) != script.Script:
				return nil
			}
			if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
				return fmt.Errorf("%s is not a regular file: save the script to one", path)
			}
			// One name for each file, so that two updates never race for it.
			if name := atomicfile.TrueName(path); !seen[name] {
				seen[name] = true
				files = append(files, path)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// RunAll runs scripts in parallel, and calls report for each in their order.
func RunAll(files []string, options *Options, report func(*Result)) {
	results := make([]chan *Result, len(files))
	for i := range results {
		results[i] = make(chan *Result, 1)
	}
	workers := runtime.GOMAXPROCS(0)
	if options.Printer != nil || options.Event != nil {
		workers = 1
	}
	var taken atomic.Int64
	for range workers {
		go func() {
			for i := taken.Add(1) - 1; i < int64(len(files)); i = taken.Add(1) - 1 {
				results[i] <- Run(files[i], options)
			}
		}()
	}
	for _, result := range results {
		report(<-result)
	}
}
