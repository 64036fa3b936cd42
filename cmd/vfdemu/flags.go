package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/script"
)

// flagValue is a pflag.Value made of a function.
type flagValue struct {
	set  func(string) error
	text string // as it was last given
	kind string
}

func (v *flagValue) Set(text string) error {
	v.text = text
	return v.set(text)
}

func (v *flagValue) String() string { return v.text }
func (v *flagValue) Type() string   { return v.kind }

// addFlag adds a flag whose text goes to set. If it takes only some values, its help
// lists them, and a shell completes them.
func addFlag(c *cobra.Command, name, usage string, values []string, set func(string) error) {
	if values != nil {
		usage += ": " + strings.Join(values, ", ")
	}
	c.Flags().Var(&flagValue{set: set, kind: "string"}, name, usage)
	if values != nil {
		completions := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
		_ = c.RegisterFlagCompletionFunc(name, completions) // it fails only for a flag that is missing
	}
}

// choiceFlag adds a flag that takes one of values, in any letter case.
func choiceFlag[T ~string](c *cobra.Command, target *T, name, usage string, values ...string) {
	addFlag(c, name, usage, values, func(text string) error {
		text = strings.ToLower(text)
		if !slices.Contains(values, text) {
			return fmt.Errorf("use one of %s", strings.Join(values, ", "))
		}
		*target = T(text)
		return nil
	})
}

func durationFlag(c *cobra.Command, target *time.Duration, name, usage string) {
	addFlag(c, name, usage, nil, func(text string) (err error) {
		*target, err = setup.Duration(text)
		return err
	})
}

// patternFlag adds a flag that takes a regular expression. An error gets its column.
func patternFlag(c *cobra.Command, name, usage string, set func(string) error) {
	addFlag(c, name, usage, nil, func(text string) error {
		err := set(text)
		if bad, ok := errors.AsType[*frames.MaskError](err); ok {
			return fmt.Errorf("column %d: %w", utf8.RuneCountInString(text[:bad.Index])+1, err)
		}
		return err
	})
}

// choices are the display flags that were given, in order.
type choices []setup.Choice

// add gives c the display flags of these names, or all of them.
func (chosen *choices) add(c *cobra.Command, names ...string) {
	chosen.addProfile(c, names)
	options := setup.Options()
	for i := range options {
		option := &options[i]
		if names != nil && !slices.Contains(names, option.Name) {
			continue
		}
		var values []string
		if option.Values != nil {
			values = option.Values()
		}
		addFlag(c, option.Name, option.Usage, values, func(text string) error {
			choice := setup.Choice{Option: option, Value: text}
			*chosen = append(*chosen, choice)
			return new(setup.Setup).Apply(choice)
		})
		if option.Switch {
			flag := c.Flags().Lookup(option.Name)
			flag.NoOptDefVal = "true"
			flag.Value.(*flagValue).kind = "bool"
		}
	}
}

// over returns base with the flags laid over it.
func (chosen choices) over(base setup.Setup) (setup.Setup, error) {
	err := base.Apply(chosen...)
	return base, err
}

// input is the FILE argument and its --input flag.
type input struct{ format script.Format }

func (in *input) add(c *cobra.Command) {
	choiceFlag(c, &in.format, "input", "read FILE as this `FORMAT`, whatever its name",
		string(script.Raw), string(script.Hex), string(script.Capture), string(script.Script))
}

// open opens the file that args name, or else standard input, and declares it.
func (in *input) open(args []string) (*script.Source, error) {
	path := script.StandardInput
	if len(args) > 0 {
		path = args[0]
	}
	if path == script.StandardInput && isTerminal(os.Stdin) {
		say("reading standard input: end it with Ctrl-D, or name a FILE")
	}
	source, err := script.Open(path, in.format)
	if err != nil {
		return nil, err
	}
	if err := declareSource(source); err != nil {
		source.Close()
		return nil, err
	}
	source.Notice = say
	return source, nil
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
