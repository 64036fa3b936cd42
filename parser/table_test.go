package parser

import (
	"slices"
	"strings"
	"testing"
)

// The parser takes the first code that matches, so a longer one could never be
// reached.
func TestNoCodeIsAPrefixOfAnother(t *testing.T) {
	for _, set := range Sets() {
		for _, dialect := range []Dialect{0, dialects - 1} {
			rows := set.load(dialect).commands
			for i, a := range rows {
				for j, b := range rows {
					together := a.Mode == b.Mode || a.Mode == "" || b.Mode == ""
					if i != j && together && a.Body != SequenceBody && strings.HasPrefix(b.Code, a.Code) {
						t.Errorf("%s: %q (%s) hides %q (%s)", set, a.Code, a.Name, b.Code, b.Name)
					}
				}
			}
		}
	}
}

func TestEveryCodeFindsItsRow(t *testing.T) {
	for _, set := range Sets() {
		rows := set.Commands()
		for i, c := range rows {
			if got, _ := set.Match([]byte(c.Code + c.End + "x")); got != &rows[i] && (c.Mode != ibmMode || got == nil || got.Op != c.Op) {
				t.Errorf("%s: %q finds %+v, want %s", set, c.Code, got, c.Name)
			}
			if got, partial := set.Match([]byte(c.Code[:len(c.Code)-1])); c.Mode == "" && (got != nil || !partial) {
				t.Errorf("%s: the start of %q is not a partial match", set, c.Code)
			}
		}
	}
}

func TestRowsFitTheParser(t *testing.T) {
	for _, set := range Sets() {
		for _, c := range set.Commands() {
			switch {
			case c.Name == "" || slices.Contains([]Op{Text, Unknown, Passed, Fragment, Unfinished}, c.Op):
				t.Errorf("%s: %q lacks a name or an operation", set, c.Code)
			case len(c.Code)+len(c.Args)+len(c.End) > MaxHead || len(c.Args) > len(Event{}.Values) && c.finish == nil:
				t.Errorf("%s: %s is too long", set, c.Name)
			case c.Body == StringBody && (c.End == "" || c.Limit == 0):
				t.Errorf("%s: the string of %s needs an end and a limit", set, c.Name)
			}
		}
	}
}

func TestNoByteHasTwoMeanings(t *testing.T) {
	for _, set := range Sets() {
		for _, c := range set.Commands() {
			for _, arg := range c.Args {
				for i, a := range arg.Ranges {
					for _, b := range arg.Ranges[:i] {
						if a.Low <= b.High && b.Low <= a.High {
							t.Errorf("%s: the %s of %s has both %+v and %+v", set, arg.Name, c.Name, a, b)
						}
					}
				}
			}
		}
	}
}

func TestParseSet(t *testing.T) {
	names := map[string]Set{"PTC": CD5220, "EscPos": Epson, "emax": AEDEX, "ultimate": UTCStandard}
	for _, set := range Sets() {
		names[strings.ToUpper(set.String())] = set
	}
	for name, want := range names {
		if got, err := ParseSet(name); got != want || err != nil {
			t.Errorf("ParseSet(%q) is %v, %v, want %v", name, got, err, want)
		}
	}
	// The empty name must not match a set that has no alias.
	for _, name := range []string{"", "star"} {
		if _, err := ParseSet(name); err == nil || !strings.Contains(err.Error(), "utc-p, dsp800") {
			t.Errorf("ParseSet(%q) gives %v, want the valid names", name, err)
		}
	}
}
