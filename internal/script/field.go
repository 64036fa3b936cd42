package script

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/screen"
)

// fieldCheck is a field of the JSON screen, so that whatever that shows can be
// expected.
type fieldCheck struct {
	path    string // such as cursor.visible or marks.1
	written string // as JSON
	want    any    // decoded
	bare    bool   // it was a word without quotes, so letter case is free
	span    span
}

// kindOf names the type of a JSON value.
func kindOf(value string) string {
	switch value[0] {
	case '"':
		return "a word or quoted text"
	case '[':
		return "a list, such as [1, 2]"
	case '{':
		return "a JSON object, or name one of its fields"
	case 't', 'f':
		return "true or false"
	case 'n':
		return "null"
	}
	return "a number"
}

// sampleField returns a value that the field at path may have.
func sampleField(path string) (string, error) {
	// This screen has every field that any can have, and each list at its longest.
	full := device.Snapshot{TwoFaces: true}
	for i := range full.Windows {
		full.Windows[i] = screen.Window{Left: 1}
	}
	for i := range full.Annunciators {
		full.Annunciators[i] = true
	}
	full.Operator = full.Frame
	sample, names := plain.Field(&full, path)
	switch {
	case sample != "":
		return sample, nil
	case len(names) == 0:
		return "", fmt.Errorf("%q goes past the last field: remove its end", notation.Clip(path))
	case !strings.Contains(path, "."):
		others := []string{"frame", "shown", "match", "dots", "reply", "printer-file", "diagnostic"}
		names = append(others, names...)
	}
	return "", fmt.Errorf("%q is nothing that can be expected: use one of %s",
		notation.Clip(path), strings.Join(names, ", "))
}

// fieldCheck reads a path and a value, as in cursor.visible true.
func (r *reader) fieldCheck() (screenCheck, error) {
	c := &fieldCheck{path: strings.ReplaceAll(r.peek(), "-", "_")}
	sample, err := sampleField(c.path)
	if err != nil {
		return nil, r.at.Wrap(err)
	}
	r.skip()

	text := c.readValue(r.rest(), sample)
	err = json.Unmarshal([]byte(asShown(c.written)), &c.want)
	if err != nil || kindOf(c.written) != kindOf(sample) {
		return nil, r.at.errorf("this is no value for %s: give %s", c.path, kindOf(sample))
	}
	c.span = r.take(len(text))
	return c, r.end("expect " + c.path)
}

// readValue notes as JSON the value that rest starts with, and returns the text that
// it takes up. A word needs no quotes where the field's sample is text.
func (c *fieldCheck) readValue(rest, sample string) (text string) {
	text = uncommented(rest)
	switch {
	case text == "":
	case strings.IndexByte(`"[{`, text[0]) >= 0:
		// Only a decoder can tell a comment from a # inside quotes.
		var value json.RawMessage
		if json.NewDecoder(strings.NewReader(rest)).Decode(&value) == nil {
			text = string(value)
			c.written = text
		}
	case sample[0] == '"':
		c.written = strconv.Quote(text)
		c.bare = true
	default:
		c.written = strings.ToLower(text) // a number, true or false
	}
	return text
}

func (c *fieldCheck) holds(s *device.Snapshot) bool {
	text, _ := plain.Field(s, c.path)
	if text == c.written {
		return true
	}
	var got any
	return json.Unmarshal([]byte(text), &got) == nil && c.equal(got, c.want)
}

// equal compares decoded JSON. Spaces at the end of text do not count.
func (c *fieldCheck) equal(got, want any) bool {
	switch got := got.(type) {
	case string:
		want, ok := want.(string)
		got, want = strings.TrimRight(got, " "), strings.TrimRight(want, " ")
		if c.bare {
			return ok && strings.EqualFold(got, want)
		}
		return ok && got == want
	case []any:
		want, ok := want.([]any)
		return ok && slices.EqualFunc(got, want, c.equal)
	case map[string]any:
		want, ok := want.(map[string]any)
		return ok && maps.EqualFunc(got, want, c.equal)
	}
	return got == want
}

func (c *fieldCheck) mismatch(s *device.Snapshot) (string, []Edit) {
	got, _ := plain.Field(s, c.path)
	if got == "" {
		return fmt.Sprintf("this screen has no %s", c.path), nil
	}
	written := got
	word := strings.Trim(got, `"`)
	needsQuotes := word == "" || strings.ContainsAny(word, ` \#[{`)
	if c.bare && !needsQuotes {
		written = word // as the script had it
	}
	return fmt.Sprintf("%s is %s, not %s", c.path, got, c.written), []Edit{{c.span, written}}
}
