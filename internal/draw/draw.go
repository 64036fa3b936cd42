// Package draw writes a snapshot in an output format. The packages under it each
// draw one kind.
package draw

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
)

// The formats.
const (
	Text = "text"
	JSON = "json"
	Dots = "dots"
	PNG  = "png"
	GIF  = "gif"
)

// FormatOf returns the format that a file's name implies.
func FormatOf(path string) string {
	format := extension(path)
	if slices.Contains([]string{JSON, PNG, GIF}, format) {
		return format
	}
	return Text
}

// IsOtherPicture reports whether a file's name implies a picture that we cannot
// draw.
func IsOtherPicture(path string) bool {
	return slices.Contains([]string{"jpg", "jpeg", "svg", "webp", "bmp", "pdf"}, extension(path))
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// Screen writes one screen in any format but GIF.
func Screen(w io.Writer, s *device.Snapshot, format string, scale int) (err error) {
	switch format {
	case JSON:
		return plain.JSON(w, s)
	case PNG:
		return picture.PNG(w, appearance.SceneOf(s), scale)
	case Dots:
		_, err = io.WriteString(w, plain.Dots(&s.Frame))
	default:
		_, err = io.WriteString(w, plain.Text(s.Lines()))
	}
	return err
}
