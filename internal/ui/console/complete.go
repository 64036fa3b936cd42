// Package console is what the terminal and the page both say to a user: the
// completions of a typed line, the first message to try, and the states that
// are worth a word.
package console

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// Completion is one way to go on with a line.
type Completion struct {
	// Line is the whole line, completed. It is the line as it was if only arguments
	// are missing, which Syntax then names.
	Line   string `json:"line"`
	Syntax string `json:"syntax"`
	Name   string `json:"name"`
}

// textStatements are what a line may start with.
var textStatements = []Completion{
	{Line: "show ", Syntax: `show "Tea|2.20" "|Thanks|"`, Name: "the whole screen; | separates left from right"},
	{Line: "send ", Syntax: `send CLR "Tea" 0D 0A`, Name: "commands, text and hex bytes"},
	{Line: "marquee ", Syntax: `marquee "Open until 6"`, Name: "a scrolling row"},
	{Line: "glyph ", Syntax: "glyph 80 .###. #...# …", Name: "a character of your own: 7 rows of 5 dots"},
}

// numericStatements are for a display that shows only a number and a word.
var numericStatements = []Completion{
	{Line: "show ", Syntax: `show "12.50" "Total"`, Name: "the number, and the word to light"},
	{Line: "send ", Syntax: `send ESC Q A "12.50" CR`, Name: "commands, text and hex bytes"},
}

func statementsOf(set parser.Set) []Completion {
	if set.Traits().Numeric {
		return numericStatements
	}
	return textStatements
}

// FirstLine returns a line to try first in a set.
func FirstLine(set parser.Set) string { return statementsOf(set)[0].Syntax }

// Complete returns the ways to go on with the start of a line. It completes "sh" to a
// statement, "ESC Q" to the commands that start so, and "bright" to an example of
// each command with that in its name.
func Complete(set parser.Set, line string) []Completion {
	rest := strings.TrimLeft(line, " ")
	if hasPrefixFold(rest, "send ") {
		return completeCommand(set, line, rest[len("send "):])
	}
	var found []Completion
	for _, statement := range statementsOf(set) {
		switch {
		case hasPrefixFold(rest, statement.Line):
			statement.Line = line
			return []Completion{statement}
		case hasPrefixFold(statement.Line, rest):
			found = append(found, statement)
		}
	}
	if len(found) > 0 {
		return found
	}
	return completeCommand(set, line, rest)
}

// completeCommand completes line, which ends in the notation sent.
func completeCommand(set parser.Set, line, sent string) []Completion {
	commands := catalog.List(set)
	// The command that is being typed is the longest end of the line that starts one.
	ends := endsOf(sent)
	for _, end := range ends {
		if found := byCode(commands, line, end); len(found) > 0 {
			return found
		}
	}
	if len(ends) == 0 || inQuotes(sent) {
		return nil
	}
	return byName(commands, line, ends[len(ends)-1])
}

// byCode finds the commands that typed, the end of line, is the start of.
func byCode(commands []catalog.Entry, line, typed string) (found []Completion) {
	words := strings.Split(typed, " ")
	for _, command := range commands {
		syntax := strings.Fields(command.Syntax)
		code := strings.Fields(notation.CodeOf(command.Command))
		completion := Completion{Line: line, Syntax: command.Syntax, Name: command.Name}
		switch {
		case len(words) > len(syntax) || !startsCode(words, code):
			continue
		case len(words) <= len(code):
			completion.Line = strings.TrimSuffix(line, typed) + strings.Join(code, " ") + " "
		}
		found = append(found, completion)
	}
	return found
}

// startsCode reports whether words agree with a command's code, as far as both go.
// The last word may be unfinished. Letter case counts only in a single letter, since
// ESC l is not ESC L.
func startsCode(words, code []string) bool {
	for i, want := range code[:min(len(code), len(words))] {
		agrees := words[i] == want
		switch unfinished := i == len(words)-1; {
		case unfinished && (len(want) > 1 || words[i] == ""):
			agrees = hasPrefixFold(want, words[i])
		case len(want) > 1:
			agrees = strings.EqualFold(want, words[i])
		}
		if !agrees {
			return false
		}
	}
	return true
}

// byName offers the example of each command that word, the end of line, names.
func byName(commands []catalog.Entry, line, word string) (found []Completion) {
	const shortestWord = 3 // two letters may be a byte in hex
	isWord := !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) })
	if len(word) < shortestWord || !isWord {
		return nil
	}
	for _, command := range commands {
		if command.Matches(word) {
			example := strings.TrimPrefix(command.Example, "send ")
			found = append(found, Completion{strings.TrimSuffix(line, word) + example, command.Syntax, command.Name})
		}
	}
	return found
}

// endsOf returns the ends of text that start at a word outside quotes, longest first.
// For "CR ESC Q", that is all of it, "ESC Q" and "Q". None has more words than a
// command's syntax may.
func endsOf(text string) (ends []string) {
	const mostWords = 12
	for i := len(text) - 1; i >= 0 && len(ends) < mostWords; i-- {
		startsWord := text[i] != ' ' && (i == 0 || text[i-1] == ' ')
		if startsWord && !inQuotes(text[:i]) {
			ends = append(ends, text[i:])
		}
	}
	slices.Reverse(ends)
	return ends
}

// inQuotes reports whether line ends inside a quoted text.
func inQuotes(line string) (open bool) {
	for i := 0; i < len(line); i++ {
		switch {
		case line[i] == '\\' && open:
			i++
		case line[i] == '"':
			open = !open
		}
	}
	return open
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}
