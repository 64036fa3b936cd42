package eeprom

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The format's own vocabulary. It may grow, and must never shrink.
var (
	bauds      = []int{300, 600, 1200, 2400, 4800, 9600, 19200, 38400}
	parities   = []string{"N-8-1", "N-7-1", "E-8-1", "E-7-1", "O-8-1", "O-7-1"}
	emulations = []string{"cd5220", "epson", "adm787", "adm788", "aedex", "utc-s", "utc-p", "dsp800"}
	countries  = []string{
		"usa", "france", "germany", "uk", "denmark-1", "sweden", "italy", "spain", "japan",
		"norway", "denmark-2", "slavonic", "russia", "factory", "user",
	}
)

// checkUnique reads one value, and refuses an object that has a name twice, in
// any letter case. encoding/json would silently keep the last.
func checkUnique(decoder *json.Decoder) error {
	opening, err := decoder.Token()
	if _, nested := opening.(json.Delim); !nested {
		return err
	}
	seen := map[string]bool{}
	for decoder.More() {
		if opening == json.Delim('{') {
			name, err := decoder.Token()
			if err != nil {
				return err
			}
			key := strings.ToLower(fmt.Sprint(name))
			if seen[key] {
				return fmt.Errorf("%q is given twice", name)
			}
			seen[key] = true
		}
		if err := checkUnique(decoder); err != nil {
			return err
		}
	}
	_, err = decoder.Token()
	return err
}

// image checks a file's values, and turns them into an Image.
func (f *file) image() (m Image, err error) {
	m.Baud = f.Baud
	if f.Baud != 0 && !slices.Contains(bauds, f.Baud) {
		return m, fmt.Errorf("baud is %d, not one of %v", f.Baud, bauds)
	}
	if m.Parity, err = choose("parity", f.Parity, parities); err != nil {
		return m, err
	}
	if m.Emulation, err = choose("emulation", f.Emulation, emulations); err != nil {
		return m, err
	}
	if m.Country, err = choose("country", f.Country, countries); err != nil {
		return m, err
	}
	for i, text := range [...]message{f.Upper, f.Lower} {
		if m.Messages[i], err = text.narrow(); err != nil {
			return m, err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(f.Glyphs)) {
		code, err := strconv.ParseUint(key, 16, 8)
		if err != nil || code < ' ' || m.Glyphs[code].Defined {
			return m, fmt.Errorf("glyph %q needs a code of its own, in hex from 20 to FF", key)
		}
		if m.Glyphs[code], err = readArt(key, f.Glyphs[key]); err != nil {
			return m, err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(f.Layers)) {
		n, ok := ordinal(key, len(m.Layers))
		if !ok {
			return m, fmt.Errorf("layer %q is not from 1 to %d", key, len(m.Layers))
		}
		if m.Layers[n-1], err = f.Layers[key].layer(); err != nil {
			return m, fmt.Errorf("layer %d: %w", n, err)
		}
	}
	return m, nil
}

// ordinal reads a number from 1 to last. It refuses "01", which would be a second name for "1".
func ordinal(key string, last int) (n int, ok bool) {
	n, err := strconv.Atoi(key)
	return n, err == nil && 1 <= n && n <= last && key == strconv.Itoa(n)
}

// choose returns the valid spelling of a field's value, which may be empty.
func choose(field, value string, valid []string) (string, error) {
	if value == "" {
		return "", nil
	}
	for _, name := range valid {
		if strings.EqualFold(name, value) {
			return name, nil
		}
	}
	return "", fmt.Errorf("%s is %q, not one of %s", field, value, strings.Join(valid, ", "))
}

// readArt reads a glyph that is drawn in rows of # and full stops. The error calls it key.
func readArt(key string, rows []string) (Glyph, error) {
	glyph := Glyph{Defined: true}
	bad := func(row string) bool { return len(row) != len(glyph.Columns) || strings.Trim(row, ".#") != "" }
	if len(rows) != 7 || slices.ContainsFunc(rows, bad) {
		return glyph, fmt.Errorf("glyph %q is not seven rows of five # or . each", key)
	}
	for y, row := range rows {
		for x := range row {
			if row[x] == '#' {
				glyph.Columns[x] |= 0x40 >> y
			}
		}
	}
	return glyph, nil
}

// layer checks a saved screen, and turns it into a Layer.
func (f fileLayer) layer() (Layer, error) {
	layer := Layer{Saved: true}
	for i, line := range f.Lines {
		f.Lines[i] = norm.NFC.String(line) // an accent saved apart from its letter takes no cell
	}
	bad := func(line string) bool {
		return len([]rune(line)) != LayerCells/2 || strings.ContainsFunc(line, unicode.IsControl)
	}
	if len(f.Lines) != 2 || slices.ContainsFunc(f.Lines, bad) {
		return layer, fmt.Errorf("it needs two lines of %d characters", LayerCells/2)
	}
	for i, r := range []rune(f.Lines[0] + f.Lines[1]) {
		layer.Cells[i].Rune = r
	}
	for _, key := range slices.Sorted(maps.Keys(f.Glyphs)) {
		n, ok := ordinal(key, LayerCells)
		if !ok {
			return layer, fmt.Errorf("glyph %q is not at a cell from 1 to %d", key, LayerCells)
		}
		var err error
		if layer.Cells[n-1].Glyph, err = readArt(key, f.Glyphs[key]); err != nil {
			return layer, err
		}
	}
	return layer, nil
}
