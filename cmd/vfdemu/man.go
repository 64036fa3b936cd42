package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// addManFlag lets the help command print a man page. It is hidden, since only
// .ci/release-files needs it.
func addManFlag(help *cobra.Command) {
	asMan := help.Flags().Bool("man", false, "print the help as a man page")
	help.Flags().Lookup("man").Hidden = true
	help.RunE = func(c *cobra.Command, args []string) error {
		topic, _, err := c.Root().Find(args)
		if err != nil {
			return err
		}
		topic.InitDefaultHelpFlag()
		topic.InitDefaultVersionFlag()
		text := helpText(topic)
		if *asMan {
			text = manPage(topic)
		}
		_, err = fmt.Fprint(c.OutOrStdout(), text)
		return err
	}
}

// manName returns "vfdemu-render" for vfdemu render.
func manName(c *cobra.Command) string { return strings.ReplaceAll(c.CommandPath(), " ", "-") }

// manPage returns the help of c in the macros of man(7). It has no date, so that a
// release can be built again to the byte.
func manPage(c *cobra.Command) string {
	page := helpPageOf(c)
	var out strings.Builder
	fmt.Fprintf(&out, ".TH %s 1 \"\" vfdemu\n", roff(strings.ToUpper(manName(c))))
	out.WriteString(".nh\n.ad l\n") // a hyphen would look like a part of a flag
	fmt.Fprintf(&out, ".SH NAME\n%s \\- %s\n", roff(manName(c)), roff(c.Short))
	fmt.Fprintf(&out, ".SH SYNOPSIS\n.nf\n%s\n.fi\n", roff(strings.Join(page.usage, "\n")))
	fmt.Fprintf(&out, ".SH DESCRIPTION\n%s\n", strings.ReplaceAll(roff(page.description), "\n\n", "\n.PP\n"))
	writeManLists(&out, "COMMANDS", page.commands)
	writeManLists(&out, "OPTIONS", page.flags)
	if page.examples != "" {
		examples := strings.ReplaceAll(strings.TrimSpace(page.examples), "\n  ", "\n")
		fmt.Fprintf(&out, ".SH EXAMPLES\n.nf\n%s\n.fi\n", roff(examples))
	}

	var related []string
	if c.HasParent() {
		related = append(related, manName(c.Parent()))
	}
	for _, sub := range c.Commands() {
		if hasManPage(sub) {
			related = append(related, manName(sub))
		}
	}
	fmt.Fprintf(&out, ".SH SEE ALSO\n%s(1)\n", roff(strings.Join(related, "(1), ")))
	fmt.Fprintf(&out, ".PP\n%s. %s\n", roff(strings.Join(page.docs, ", ")), roff(whereDocsAre))
	return out.String()
}

// hasManPage leaves out the commands that cobra adds.
func hasManPage(c *cobra.Command) bool { return c.IsAvailableCommand() && c.Name() != "completion" }

func writeManLists(out *strings.Builder, section string, lists []helpList) {
	if len(lists) == 0 {
		return
	}
	fmt.Fprintf(out, ".SH %s\n", section)
	for _, list := range lists {
		if len(lists) > 1 {
			fmt.Fprintf(out, ".SS %s\n", roff(list.title))
		}
		for _, item := range list.items {
			fmt.Fprintf(out, ".TP\n\\fB%s\\fR\n%s\n", roff(item.label), roff(item.text))
		}
	}
}

// roffEscapes are the ASCII characters that roff would read as its own, or print in
// a typographic form that cannot be pasted into a shell.
var roffEscapes = map[rune]string{
	'\\': `\e`, '-': `\-`, '\'': `\(aq`, '"': `\(dq`, '`': `\(ga`, '^': `\(ha`, '~': `\(ti`,
}

// roff returns text as ASCII that roff prints as it is.
func roff(text string) string {
	var out strings.Builder
	startsLine := true
	for _, r := range text {
		switch {
		case roffEscapes[r] != "":
			out.WriteString(roffEscapes[r])
		case r > '~':
			fmt.Fprintf(&out, `\[u%04X]`, r)
		case r == '.' && startsLine: // it would start a request
			out.WriteString(`\&.`)
		default:
			out.WriteRune(r)
		}
		startsLine = r == '\n'
	}
	return out.String()
}
