package plain

import "strings"

// Name makes a file's name safe for a terminal, and keeps it to one line.
func Name(path string) string { return Printable(strings.ReplaceAll(path, "\n", `\n`)) }

// PrintableWith is Printable for a text in which some paths may stand, whole or in
// part. A line break in one of those is written as \n, so that a file's name cannot
// pass for a line of ours.
func PrintableWith(text string, paths ...string) string {
	isSeparator := func(r rune) bool { return r == '/' || r == '=' } // as in --junit=a/b.xml
	for _, path := range paths {
		if !strings.Contains(path, "\n") {
			continue
		}
		text = strings.ReplaceAll(text, path, Name(path))
		for part := range strings.FieldsFuncSeq(path, isSeparator) {
			text = strings.ReplaceAll(text, part, Name(part))
		}
	}
	return Printable(text)
}
