package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const helpWidth = 100

// group is some commands or flags that serve one job, in the order that help has them.
type group struct {
	title string
	names []string
}

// commandGroups place the commands. Those in no group come first, under "Commands".
var commandGroups = []group{
	{"Show something", []string{"demo", "play", "send"}},
	{"Write the right bytes", []string{"bytes", "commands"}},
	{"Learn why a screen is wrong", []string{"render", "trace", "detect"}},
	{"Test a program", []string{"exec", "fixture", "test"}},
	{"Match a real display", []string{"portable", "identify", "eeprom"}},
	{"Other commands", []string{"completion", "help"}},
}

// flagGroups place the flags that several commands share. A command's own flags are
// in no group, and come first.
var flagGroups = []group{
	{"Flags for the port that a till opens", []string{
		"link", "listen", "serial", "rfc2217", "web-serial", "modem-lines", "pace", "mirror",
	}},
	{"Flags for recording and checking", []string{
		"record", "overwrite", "mask", "loops", "timing", "expect", "update", "strict", "junit", "artifacts",
	}},
	{"Flags for the output", []string{"format", "output", "scale"}},
	{"Flags for the display", []string{
		"model", "emulation", "codepage", "charset", "baud", "dip", "interface", "scroll-step", "eeprom",
		"quirk", "profile",
	}},
	{"Flags for the terminal and the page", []string{"stage", "graphics", "headless", "http", "read-only"}},
	{"Flags for the printer behind the display", []string{"printer", "printer-baud", "printer-busy", "flow"}},
	{"Other flags", []string{"help", "version"}},
}

// docPages name the pages in docs/ that say more of a command. Any other has cli.md.
var docPages = map[string][]string{
	"vfdemu":   {"tutorials/first-screen.md", "terminal.md", "ports.md", "cli.md"},
	"bytes":    {"bytes.md", "scripts.md"},
	"commands": {"bytes.md", "commands.md"},
	"demo":     {"tutorials/your-own-show.md", "scripts.md"},
	"detect":   {"troubleshooting.md", "captures.md"},
	"eeprom":   {"eeprom.md"},
	"exec":     {"ci.md"},
	"fixture":  {"ci.md"},
	"identify": {"units.md"},
	"play":     {"scripts.md", "terminal.md"},
	"portable": {"units.md"},
	"render":   {"cli.md", "captures.md"},
	"send":     {"scripts.md", "ports.md"},
	"test":     {"scripts.md", "ci.md"},
	"trace":    {"troubleshooting.md", "captures.md"},
}

const whereDocsAre = "The docs folder comes with the source and each package. A .deb has it in /usr/share/doc/vfdemu."

// helpPage is what there is to say of a command, for --help and for its man page.
type helpPage struct {
	description string
	usage       []string
	examples    string
	commands    []helpList
	flags       []helpList
	docs        []string
}

// helpList is some commands or flags under a title.
type helpList struct {
	title string
	items []helpItem
}

type helpItem struct {
	name  string // output
	label string // -o, --output FILE
	text  string // write to FILE
}

func helpPageOf(c *cobra.Command) helpPage {
	page := helpPage{
		description: strings.TrimSpace(cmp.Or(c.Long, c.Short+".")),
		examples:    c.Example,
		commands:    listsOf(commandItems(c), commandGroups, "Commands"),
		flags:       listsOf(flagItems(c), flagGroups, "Flags"),
		docs:        docsOf(c),
	}
	if !c.HasParent() || !c.HasSubCommands() {
		page.usage = append(page.usage, c.UseLine())
	}
	if c.HasSubCommands() {
		page.usage = append(page.usage, c.CommandPath()+" COMMAND ...")
	}
	return page
}

func commandItems(c *cobra.Command) (items []helpItem) {
	for _, sub := range c.Commands() {
		if !sub.Hidden {
			items = append(items, helpItem{name: sub.Name(), label: sub.Name(), text: sub.Short})
		}
	}
	return items
}

func flagItems(c *cobra.Command) (items []helpItem) {
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		value, text := pflag.UnquoteUsage(flag)
		label := strings.TrimSpace("--" + flag.Name + " " + value)
		if flag.Shorthand != "" {
			label = "-" + flag.Shorthand + ", " + label
		}
		if !slices.Contains([]string{"", "false", "0", "[]"}, flag.DefValue) {
			text += " (default " + flag.DefValue + ")"
		}
		items = append(items, helpItem{name: flag.Name, label: label, text: text})
	})
	return items
}

// listsOf sorts items into their groups. Those of no group come first, under restTitle.
func listsOf(items []helpItem, groups []group, restTitle string) []helpList {
	var lists []helpList
	for _, g := range groups {
		list := helpList{title: g.title}
		for _, name := range g.names {
			if i := slices.IndexFunc(items, func(item helpItem) bool { return item.name == name }); i >= 0 {
				list.items = append(list.items, items[i])
				items = slices.Delete(items, i, i+1)
			}
		}
		lists = append(lists, list)
	}
	lists = slices.Insert(lists, 0, helpList{title: restTitle, items: items})
	lists = slices.DeleteFunc(lists, func(list helpList) bool { return len(list.items) == 0 })
	if len(lists) == 1 {
		lists[0].title = restTitle
	}
	return lists
}

// docsOf returns the pages for c. "vfdemu eeprom show" has those of "vfdemu eeprom".
func docsOf(c *cobra.Command) (paths []string) {
	for c.HasParent() && c.Parent().HasParent() {
		c = c.Parent()
	}
	names := docPages[c.Name()]
	if names == nil {
		names = []string{"cli.md"}
	}
	for _, name := range names {
		paths = append(paths, "docs/"+name)
	}
	return paths
}

// printHelp is the help function of every command.
func printHelp(c *cobra.Command, _ []string) {
	_, _ = fmt.Fprint(c.OutOrStdout(), helpText(c)) // cobra takes no error from it
}

func helpText(c *cobra.Command) string {
	page := helpPageOf(c)
	var out strings.Builder
	fmt.Fprintf(&out, "%s\n\nUsage:\n  %s\n", page.description, strings.Join(page.usage, "\n  "))
	if page.examples != "" {
		fmt.Fprintf(&out, "\nExamples:\n%s\n", page.examples)
	}
	writeLists(&out, page.commands)
	writeLists(&out, page.flags)
	out.WriteString("\nLearn more:\n")
	if c.HasSubCommands() {
		fmt.Fprintf(&out, "  %s COMMAND --help\n", c.CommandPath())
	}
	fmt.Fprintf(&out, "  %s\n  %s\n", strings.Join(page.docs, ", "), whereDocsAre)
	return out.String()
}

// writeLists writes lists with their texts in one column.
func writeLists(out *strings.Builder, lists []helpList) {
	const indent, gap = "  ", "   "
	labelWidth := 0
	for _, list := range lists {
		for _, item := range list.items {
			labelWidth = max(labelWidth, len(item.label))
		}
	}
	for _, list := range lists {
		fmt.Fprintf(out, "\n%s:\n", list.title)
		for _, item := range list.items {
			label := item.label
			for _, line := range wrapWords(item.text, helpWidth-len(indent)-labelWidth-len(gap)) {
				fmt.Fprintf(out, "%s%-*s%s%s\n", indent, labelWidth, label, gap, line)
				label = ""
			}
		}
	}
}

// wrapWords breaks text at spaces, into lines of at most width characters.
func wrapWords(text string, width int) (lines []string) {
	line := ""
	for word := range strings.FieldsSeq(text) {
		longer := strings.TrimSpace(line + " " + word)
		if line != "" && utf8.RuneCountInString(longer) > width {
			lines = append(lines, line)
			longer = word
		}
		line = longer
	}
	return append(lines, line)
}
