// Package catalog describes the commands of a set for people, from the command
// tables: what each is called, its bytes, its arguments, and a line that runs it.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// Entry is one command.
type Entry struct {
	Name      string     `json:"name"`   // move cursor
	Syntax    string     `json:"syntax"` // US $ column row
	Hex       string     `json:"hex"`    // 1F 24 …
	Arguments []Argument `json:"arguments"`
	Limits    []string   `json:"limits"`  // up to 20 characters
	Example   string     `json:"example"` // send US $ 05 02
	// Lasting is set if the command writes the EEPROM, or changes the line's settings.
	Lasting bool `json:"lasting"`

	Command *parser.Command `json:"-"`
}

// Argument is one byte that a command takes.
type Argument struct {
	Name  string `json:"name"`  // column
	Takes string `json:"takes"` // 01 to 14
}

// List returns the commands of a set. They are in the order of their operations,
// which keeps the spellings of one command together.
func List(set parser.Set) []Entry {
	table := set.Commands()
	entries := make([]Entry, len(table))
	for i := range table {
		c := &table[i]
		traits := c.Op.Traits()
		entries[i] = Entry{
			Name:      c.Name,
			Syntax:    explain.Syntax(c),
			Hex:       hex(c),
			Arguments: arguments(c),
			Limits:    limits(c),
			Example:   example(set, c),
			Lasting:   traits.WritesEEPROM || traits.ChangesLine,
			Command:   c,
		}
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return int(a.Command.Op) - int(b.Command.Op) })
	return entries
}

// Matching returns the commands of a set that match query.
func Matching(set parser.Set, query string) []Entry {
	return slices.DeleteFunc(List(set), func(e Entry) bool { return !e.Matches(query) })
}

// Matches reports whether the entry is one that someone who looks for query wants.
// The query is the start of its bytes, as in "ESC Q" or "1b 51", or else words that
// all occur in its name, its arguments or its other names.
func (e *Entry) Matches(query string) bool {
	if e.startsLike(query) {
		return true
	}
	text := e.Name + " " + otherNames[e.Command.Op]
	for _, argument := range e.Arguments {
		text += " " + argument.Name + " " + argument.Takes
	}
	for word := range strings.FieldsSeq(strings.ToLower(query)) {
		if !strings.Contains(strings.ToLower(text), word) {
			return false
		}
	}
	return !isBytes(query)
}

// hexPrefixes lets bytes be looked up as source code has them: 0x1B, 0x40 or \x1B\x40.
var hexPrefixes = strings.NewReplacer(", 0x", " ", ",0x", " ", "0x", " ", `\x`, " ")

// startsLike reports whether query is notation for the start of the command, or for
// the command with its arguments.
func (e *Entry) startsLike(query string) bool {
	parts, err := notation.Parse(hexPrefixes.Replace(query))
	if err != nil || len(parts) != 1 || len(parts[0].Bytes) == 0 {
		return false
	}
	data := string(parts[0].Bytes)
	return strings.HasPrefix(e.Command.Code, data) || strings.HasPrefix(data, e.Command.Code)
}

// isBytes reports whether query is notation that starts with a control. So "US"
// looks for the commands that start with 1F, and not for "user" and "usa".
func isBytes(query string) bool {
	parts, err := notation.Parse(query)
	return err == nil && len(parts[0].Bytes) > 0 && parts[0].Bytes[0] < ' '
}

// otherNames are words that people look for, and the manuals' names lack.
var otherNames = map[parser.Op]string{
	parser.Initialize:    "reset initialise",
	parser.MoveTo:        "position goto",
	parser.MoveToCell:    "position goto",
	parser.ClearScreen:   "erase",
	parser.EraseScreen:   "clear erase",
	parser.Marquee:       "scroll",
	parser.MarqueeOnce:   "scroll",
	parser.MarqueeRight:  "scroll",
	parser.SetBrightness: "dim",
	parser.SetPage:       "codepage encoding euro",
	parser.SetCharset:    "charset codepage code page encoding euro",
	parser.SetCountry:    "charset codepage code page encoding",
	parser.SetNational:   "charset country",
	parser.DefineGlyphs:  "user-defined custom character logo",
	parser.BlinkScreen:   "flash",
	parser.BlinkRow:      "flash",
	parser.Select:        "printer pass-through",
	parser.WriteString:   "write line text",
	parser.WriteRow:      "line text",
}

func hex(c *parser.Command) string {
	text := notation.Hex([]byte(c.Code))
	if len(c.Args) > 0 || c.Body != parser.NoBody {
		text += " …"
	}
	return strings.TrimSpace(text + " " + notation.Hex([]byte(c.End)))
}

// meanings explain the arguments whose numbers do not speak for themselves, by
// operation and name.
var meanings = map[parser.Op]map[string]string{
	parser.Select:       {"device": "1 printer, 2 display"},
	parser.BlinkScreen:  {"interval": "in 50 ms; 00 is steady and FF dark"},
	parser.RunMacro:     {"pause": "after a character, in 50 ms", "rest": "after a pass, in 50 ms"},
	parser.SelectGlyphs: {"on": "bit 0 counts"},
	parser.Annunciator:  {"column": "00 is all"},
	parser.MarkCell:     {"place": "from the right"},
	parser.ShowLayers:   {"mask": "bit 0 is layer 1", "manner": "1 left, 2 up, 3 both in turn"},
	parser.EraseEEPROM:  {"part": "1 everything, 2 the upper message, 3 the lower"},
	parser.LightWord:    {"word": "0 none, 1 Price, 2 Total, 3 Collect, 4 Change"},
}

func arguments(c *parser.Command) []Argument {
	list := make([]Argument, len(c.Args))
	for i := range c.Args {
		arg := &c.Args[i]
		list[i] = Argument{Name: arg.Name, Takes: explain.Takes(arg, true)}
		meaning := meanings[c.Op][arg.Name]
		if _, _, takesMore := arg.Decode(3); takesMore && c.Op == parser.Select {
			meaning += ", 3 both, 4 customer side, 5 operator side"
		}
		if meaning != "" {
			list[i].Takes += " (" + meaning + ")"
		}
	}
	return list
}

// limits returns what else there is to know of a command's form and effect.
func limits(c *parser.Command) []string {
	list := []string{}
	for _, arg := range c.Args {
		if arg.Final {
			list = append(list, "ends after `"+arg.Name+"` if that is 0")
		}
	}
	if c.Mode != "" {
		list = append(list, c.Mode+" mode")
	}
	if c.Rule != "" {
		list = append(list, c.Rule)
	}
	switch {
	case c.Op == parser.ClearField:
		list = append(list, fmt.Sprintf("cells %d to %d", c.Value, c.Value+c.Limit-1))
	case c.Op == parser.WriteRow:
		list = append(list, "shows the first 20 characters")
	case c.Op == parser.ShowNumber:
		list = append(list, "up to 8 digits or minus signs, and points")
	case c.Op == parser.Drop:
		list = append(list, "read, and dropped")
	case c.Body == parser.StringBody && c.Form == "":
		list = append(list, fmt.Sprintf("up to %d characters", c.Limit))
	case c.Body == parser.GlyphBody:
		list = append(list, "for each code, a width of 1 to 5 (or 0, on bixolon) and that many columns")
	case c.Body == parser.SequenceBody:
		list = append(list, "ASCII decimal; 0 or none is 1")
	case c.Op == parser.NotEmulated:
		list = append(list, "read, and not emulated")
	case c.Body == parser.CountedBody:
		list = append(list, "low + 256 × high bytes of data")
	}
	return list
}
