// Command vfdemu emulates the 2×20 customer displays of shop counters.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
)

// version is set by release builds.
var version string

// status is an exit status whose cause has already been told.
type status int

const (
	failed   status = 1
	badUsage status = 2
)

func (s status) Error() string { return fmt.Sprint("exit status ", int(s)) }

func main() { os.Exit(run()) }

func run() int {
	// vfdemu may be started from Explorer like any console program.
	cobra.MousetrapHelpText = ""
	root := rootCommand(os.Args[1:])
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.PersistentPreRunE = declareFlags
	root.SetFlagErrorFunc(flagError)
	root.SetHelpFunc(printHelp)

	c, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	if code, ok := errors.AsType[status](err); ok {
		return int(code)
	}
	say(errors.Join(err, withdrawReport(c, err)).Error())
	return int(badUsage)
}

// rootCommand builds no more of the tree than args need, since CI jobs start
// vfdemu thousands of times. For the same reason it sets no cobra template, which
// would keep the linker from dropping unused methods.
func rootCommand(args []string) *cobra.Command {
	commands := map[string]func() *cobra.Command{
		"bytes":    bytesCommand,
		"commands": commandsCommand,
		"demo":     demoCommand,
		"detect":   detectCommand,
		"eeprom":   eepromCommand,
		"exec":     execCommand,
		"fixture":  fixtureCommand,
		"identify": identifyCommand,
		"play":     playCommand,
		"portable": portableCommand,
		"render":   renderCommand,
		"send":     sendCommand,
		"test":     testCommand,
		"trace":    traceCommand,
	}
	if len(args) > 0 && commands[args[0]] != nil {
		root := &cobra.Command{Use: "vfdemu", CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true}}
		root.AddCommand(commands[args[0]]())
		return root
	}
	root := liveCommand()
	for _, build := range commands {
		root.AddCommand(build())
	}
	root.Version = buildVersion()
	root.Args = noUnknownCommand
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	finishBuiltIns(root)
	return root
}

func flagError(c *cobra.Command, err error) error {
	text := err.Error()
	if bad, ok := errors.AsType[*strconv.NumError](err); ok {
		fix := "give a number"
		if bad.Func == "ParseBool" {
			fix = "use true or false"
		}
		text = strings.Replace(text, bad.Error(), fix, 1)
	}
	return fmt.Errorf("%s (see %s --help)", text, c.CommandPath())
}

// noUnknownCommand refuses any argument, for a command that takes only others.
func noUnknownCommand(c *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, sub := range c.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	return fmt.Errorf("unknown command %q: use one of %s (see %s --help)",
		args[0], strings.Join(names, ", "), c.CommandPath())
}

// finishBuiltIns gives examples to the commands that cobra adds, and has them
// refuse a wrong name, which they would answer with help and success.
func finishBuiltIns(root *cobra.Command) {
	for _, c := range root.Commands() {
		switch c.Name() {
		case "help":
			c.Example = "  vfdemu help render"
			addManFlag(c)
			c.Args = func(_ *cobra.Command, args []string) error {
				if topic, rest, err := root.Find(args); err != nil || topic.HasSubCommands() {
					return cmp.Or(err, noUnknownCommand(topic, rest))
				}
				return nil
			}
		case "completion":
			c.Example = "  source <(vfdemu completion bash)"
			c.Args = noUnknownCommand
			c.RunE = func(c *cobra.Command, _ []string) error { return c.Help() }
			for _, shell := range c.Commands() {
				shell.Example = "  vfdemu completion " + shell.Name() + " > vfdemu." + shell.Name()
			}
		}
	}
}

func buildVersion() string {
	info, found := debug.ReadBuildInfo()
	if version != "" || !found {
		return version
	}
	return strings.TrimPrefix(info.Main.Version, "v")
}

// userPaths are the names from outside that a message may hold.
var userPaths = slices.Clone(os.Args[1:])

// say writes a message to standard error.
func say(text string) {
	for line := range strings.Lines(plain.PrintableWith(text, userPaths...)) {
		fmt.Fprintln(os.Stderr, "vfdemu:", strings.TrimSuffix(line, "\n"))
	}
}

// arguments checks how many a command has, and shows its form if that is wrong.
// A most of -1 is no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("wrong number of arguments: use %s (see %s --help)", c.UseLine(), c.CommandPath())
		}
		return nil
	}
}
