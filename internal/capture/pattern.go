package capture

import (
	"regexp"
	"strconv"
	"sync"
)

// pattern is a regexp that is compiled when it is first used. Most runs of the
// program read no capture, and should not wait for a hundred of them.
type pattern struct {
	source string
	once   sync.Once
	regexp *regexp.Regexp
}

func newPattern(source string) *pattern { return &pattern{source: source} }

func (p *pattern) compiled() *regexp.Regexp {
	p.once.Do(func() { p.regexp = regexp.MustCompile(p.source) })
	return p.regexp
}

func (p *pattern) matches(text string) bool { return p.compiled().MatchString(text) }

// firstMatch returns the part of text that matches, or "".
func (p *pattern) firstMatch(text string) string { return p.compiled().FindString(text) }

// match is what a pattern with named groups found.
type match struct {
	regexp *regexp.Regexp
	groups []string
}

func find(p *pattern, text string) (match, bool) {
	groups := p.compiled().FindStringSubmatch(text)
	return match{p.regexp, groups}, groups != nil
}

// text returns all that was matched.
func (m match) text() string { return m.groups[0] }

// group returns what a group matched, or "" if the pattern has no such group.
func (m match) group(name string) string {
	if i := m.regexp.SubexpIndex(name); i >= 0 {
		return m.groups[i]
	}
	return ""
}

// number returns what a group of digits matched.
func (m match) number(name string) int {
	n, _ := strconv.Atoi(m.group(name))
	return n
}
