package detect

import "strings"

// Marks draws what the set makes of each byte, with the letters that TestWhatASetMakesOfEachByte explains.
func (f Fit) Marks() string {
	var out strings.Builder
	for _, m := range f.marks {
		letter := byte('.')
		switch {
		case m.has(lost):
			letter = 'x'
		case m.has(passed):
			letter = 'p'
		case m.has(shown):
			letter = 't'
		case m.has(long) && m.has(sound):
			letter = 'C'
		case m.has(long):
			letter = 'F'
		case m.has(sound):
			letter = 'c'
		case m.has(known):
			letter = 'k'
		}
		out.WriteByte(letter)
	}
	return out.String()
}

// Ignored returns how many sound commands the set does not obey in full.
func (f Fit) Ignored() int { return f.ignored }
