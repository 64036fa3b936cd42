package eeprom

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	formatName = "vfdemu-eeprom"
	version    = 1
	maxFile    = 1 << 20
)

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// file is version 1 of the format.
type file struct {
	header
	Baud      int                  `json:"baud,omitempty"`
	Parity    string               `json:"parity,omitempty"`
	Emulation string               `json:"emulation,omitempty"`
	Country   string               `json:"country,omitempty"`
	Upper     message              `json:"upper_message,omitempty"`
	Lower     message              `json:"lower_message,omitempty"`
	Glyphs    map[string][]string  `json:"glyphs,omitempty"` // by code, in hex
	Layers    map[string]fileLayer `json:"layers,omitempty"` // by number
}

type fileLayer struct {
	Lines  []string            `json:"lines"`
	Glyphs map[string][]string `json:"glyphs,omitempty"` // by cell, from 1
}

// Encode returns the image as a file.
func (m *Image) Encode() []byte {
	f := file{
		header: header{formatName, version},
		Baud:   m.Baud, Parity: m.Parity, Emulation: m.Emulation, Country: m.Country,
		Upper: widen(m.Messages[0]), Lower: widen(m.Messages[1]),
		Glyphs: map[string][]string{}, Layers: map[string]fileLayer{},
	}
	for code, glyph := range m.Glyphs {
		if glyph.Defined {
			f.Glyphs[fmt.Sprintf("%02X", code)] = glyph.art()
		}
	}
	for i := range m.Layers {
		if m.Layers[i].Saved {
			f.Layers[strconv.Itoa(i+1)] = m.Layers[i].encode()
		}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(f) // strings and numbers, into memory, cannot fail
	return out.Bytes()
}

// Lines returns the text of both rows.
func (l *Layer) Lines() [2]string {
	var lines [2]string
	for i, cell := range l.Cells {
		lines[i/(LayerCells/2)] += string(cell.Rune)
	}
	return lines
}

func (l *Layer) encode() fileLayer {
	lines := l.Lines()
	out := fileLayer{Lines: lines[:], Glyphs: map[string][]string{}}
	for i, cell := range l.Cells {
		if cell.Glyph.Defined {
			out.Glyphs[strconv.Itoa(i+1)] = cell.Glyph.art()
		}
	}
	return out
}

// art draws the glyph as readArt reads it.
func (g Glyph) art() []string {
	rows := make([]string, 7)
	for y := range rows {
		var row [len(g.Columns)]byte
		for x, column := range g.Columns {
			row[x] = ".#"[column>>(6-y)&1]
		}
		rows[y] = string(row[:])
	}
	return rows
}

// Decode reads a file of at most 1 MiB, in UTF-8 or, with a byte-order mark,
// UTF-16. An empty one is a blank EEPROM. The error gives the cause of a
// refusal.
func Decode(r io.Reader) (Image, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFile+1))
	if err != nil {
		return Image{}, err
	}
	if len(data) > maxFile {
		return Image{}, errors.New("it is over 1 MiB, which no EEPROM file is")
	}
	data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil || !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return Image{}, errors.New("it is damaged, or in a legacy encoding: it is not UTF-8 text")
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return Image{}, nil
	}

	var h header
	switch err := json.Unmarshal(data, &h); {
	case err != nil && (h.Format == formatName || !json.Valid(data)):
		return Image{}, damaged(data, err)
	case h.Format != formatName || h.Version < 1:
		return Image{}, fmt.Errorf(`it is no EEPROM file: it lacks "format": %q or its "version"`, formatName)
	case h.Version > version:
		return Image{}, fmt.Errorf(
			"it is version %d, from a newer vfdemu, and this one reads version %d: upgrade vfdemu", h.Version, version)
	}

	var f file
	decoder := json.NewDecoder(bytes.NewReader(data))
	// A field that we passed over would be lost at the next save.
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return Image{}, damaged(data, err)
	}
	if err := checkUnique(json.NewDecoder(bytes.NewReader(data))); err != nil {
		return Image{}, damaged(data, err)
	}
	image, err := f.image()
	if err != nil {
		return Image{}, damaged(data, err)
	}
	return image, nil
}

// damaged returns the error for a file that cannot be read, with the line or field if err has one.
func damaged(data []byte, err error) error {
	var syntax *json.SyntaxError
	var kind *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return fmt.Errorf("it is damaged at line %d: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
	case errors.As(err, &kind):
		return fmt.Errorf("it is damaged: %q cannot be a JSON %s", kind.Field, kind.Value)
	}
	return fmt.Errorf("it is damaged: %w", err)
}
