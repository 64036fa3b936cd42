package capture

// languageSet is some of the languages that source code may be in.
type languageSet int

const (
	langPython languageSet = 1 << iota
	langJS
	langC // and as much C++ as Arduino's Serial needs
	langCSharp
	langJava
	langPHP
	langBasic
	langDelphi

	likeC       = langC | langCSharp | langJava
	dotNet      = langCSharp | langBasic
	anyLanguage = langDelphi<<1 - 1
	// caseless languages take the names of functions in any letter case.
	caseless = langPHP | langBasic | langDelphi
	// verbatim languages have strings in which a backslash is only a backslash.
	verbatim = langPHP | langBasic | langDelphi
)

// language is how one language writes strings and joins them.
type language struct {
	id     languageSet
	title  string
	joins  string // the marks that join two strings
	quotes []quoting
}

// quoting is one way to write a string.
type quoting struct {
	opens   string // with its prefix, in lower case
	gives   kind
	escapes *escapes // or nil, if a backslash is text
	doubles bool     // two quotes stand for one
	// inserts matches where the string takes in a variable.
	inserts *pattern
}

// escapes are what a backslash may start.
type escapes struct {
	letters        string // those that stand for a control, or for themselves
	minHex, maxHex int    // how many digits \x takes
	octal          bool   // \33
	unicode        bool   // \u001B
	braced         bool   // \u{1B}
	// unknown says what the language makes of any other escape. It is empty where
	// that does not compile.
	unknown string
}

const (
	keepsBackslash = "sends the backslash too"
	dropsBackslash = "sends only the character after the backslash"
)

var (
	pythonText = &escapes{letters: `abfnrtv\'"`, minHex: 2, maxHex: 2, octal: true, unicode: true,
		unknown: keepsBackslash}
	pythonBytes = &escapes{letters: `abfnrtv\'"`, minHex: 2, maxHex: 2, octal: true,
		unknown: keepsBackslash}
	jsText = &escapes{letters: "bfnrtv\\'\"`$/", minHex: 2, maxHex: 2, octal: true, unicode: true, braced: true,
		unknown: dropsBackslash}
	jsTemplate = &escapes{letters: "0bfnrtv\\'\"`$/", minHex: 2, maxHex: 2, unicode: true, braced: true,
		unknown: dropsBackslash}
	cText = &escapes{letters: `abefnrtv\'"?`, minHex: 1, maxHex: maxToken, octal: true, unicode: true,
		unknown: dropsBackslash}
	csharpText = &escapes{letters: `0abefnrtv\'"`, minHex: 1, maxHex: 4, unicode: true}
	javaText   = &escapes{letters: `bfnrt\'"`, octal: true, unicode: true}
	phpText    = &escapes{letters: `efnrtv\"$`, minHex: 1, maxHex: 2, octal: true, braced: true,
		unknown: keepsBackslash}
	loggedText = &escapes{letters: "abefnrtv\\'\"`$/", minHex: 2, maxHex: 2, octal: true, unicode: true, braced: true}
)

var (
	braces        = newPattern(`^[{}]`)                    // f"{total}"
	jsVariable    = newPattern(`^\$\{`)                    // `${total}`
	phpVariable   = newPattern(`^(\$[A-Za-z_{]|\{\$)`)     // "$total", "${total}" and "{$total}"
	insertionMark = byteClass("${}")                       // what those three start with
	stringStart   = newPattern("^[bBrRuUfF@$]{0,2}['\"`]") // b' or "
)

var sourceLanguages = []*language{
	{langPython, "Python", "+", inBothQuotes(
		quoting{opens: "", gives: textKind, escapes: pythonText},
		quoting{opens: "u", gives: textKind, escapes: pythonText},
		quoting{opens: "f", gives: textKind, escapes: pythonText, inserts: braces},
		quoting{opens: "r", gives: textKind},
		quoting{opens: "b", gives: bytesKind, escapes: pythonBytes},
		quoting{opens: "br", gives: bytesKind},
		quoting{opens: "rb", gives: bytesKind},
	)},
	{langJS, "JavaScript", "+", []quoting{
		{opens: `"`, gives: textKind, escapes: jsText},
		{opens: `'`, gives: textKind, escapes: jsText},
		{opens: "`", gives: textKind, escapes: jsTemplate, inserts: jsVariable},
	}},
	{langC, "C", "", []quoting{
		{opens: `"`, gives: textKind, escapes: cText},
		{opens: `'`, gives: characterKind, escapes: cText},
	}},
	{langCSharp, "C#", "+", []quoting{
		{opens: `"`, gives: textKind, escapes: csharpText},
		{opens: `$"`, gives: textKind, escapes: csharpText, inserts: braces},
		{opens: `@"`, gives: textKind, doubles: true},
		{opens: `'`, gives: characterKind, escapes: csharpText},
	}},
	{langJava, "Java", "+", []quoting{
		{opens: `"`, gives: textKind, escapes: javaText},
		{opens: `'`, gives: characterKind, escapes: javaText},
	}},
	{langPHP, "PHP", ".", []quoting{
		{opens: `"`, gives: textKind, escapes: phpText, inserts: phpVariable},
		{opens: `'`, gives: textKind},
	}},
	{langBasic, "Visual Basic", "&+", []quoting{{opens: `"`, gives: textKind, doubles: true}}},
	{langDelphi, "Delphi", "+", []quoting{{opens: `'`, gives: textKind, doubles: true}}},
}

// escapedText is the inside of a string, as a logger prints it with no quotes.
var escapedText = &language{title: "escaped text"}

// inBothQuotes returns each row once with ' after its prefix, and once with ".
func inBothQuotes(rows ...quoting) (both []quoting) {
	for _, row := range rows {
		prefix := row.opens
		for _, quote := range []string{`'`, `"`} {
			row.opens = prefix + quote
			both = append(both, row)
		}
	}
	return both
}

// numberForms are the ways to write a number. The first that fits counts.
var numberForms = []struct {
	in     languageSet
	prefix string // in lower case
	base   int
}{
	{anyLanguage &^ (langBasic | langDelphi), "0x", 16},
	{anyLanguage &^ (langBasic | langDelphi), "0b", 2},
	{langPython | langJS | langPHP, "0o", 8},
	{langBasic, "&h", 16},
	{langDelphi, "$", 16},
	{anyLanguage &^ (dotNet | langDelphi), "0", 8},
	{anyLanguage, "", 10},
}

// basicConstants are the strings that Visual Basic has names for, in lower case.
var basicConstants = map[string]string{
	"vbcr": "\r", "vblf": "\n", "vbcrlf": "\r\n", "vbnewline": "\r\n", "vbtab": "\t", "vbback": "\b",
	"vbformfeed": "\f", "vbverticaltab": "\v", "vbnullchar": "\x00",
}

// controlWords start statements that decide what runs, or that change a value
// with no = sign.
const controlWords = `if|else|elif|elseif|unless|for|foreach|while|do|loop|repeat|until|switch|case|select|` +
	`try|except|catch|finally|with|def|function|procedure|class|return|goto|break|continue|exit|raise|throw|` +
	`del|call|redim`

var (
	// while True:
	controlStart = newPattern(`^(?i:` + controlWords + `)([\s:;({]|$)`)
	// #ifdef EPSON
	conditionalDirective = newPattern(`^#(?i:if|ifdef|ifndef|elif|elseif|else)\b`)
)

const dependsOnRunning = "what this code sends depends on running it: keep only the writes"
