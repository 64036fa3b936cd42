package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/run/guard"
)

// reportFlags say where the results of a check go. They are the value of --junit, so
// that withdrawReport can find them.
type reportFlags struct {
	suite.Report
	isClosed bool
}

func (r *reportFlags) String() string { return r.JUnitFile }
func (r *reportFlags) Type() string   { return "string" }

func (r *reportFlags) Set(path string) error {
	r.JUnitFile = path
	return nil
}

func (r *reportFlags) add(c *cobra.Command) {
	c.Flags().Var(r, "junit", "write a JUnit XML report to `FILE`")
	c.Flags().StringVar(&r.Artifacts, "artifacts", "", "save a PNG of each failure's actual screen in `DIR`")
	r.MayWrite = func(path string) error {
		return files.Declare(guard.File{Path: path, Use: guard.Result, NamedBy: "--artifacts"})
	}
}

// begin is called before anything that takes time.
func (r *reportFlags) begin(name string) error {
	return r.Withdraw(name, errors.New("the run did not finish"))
}

// finish writes the report of a run, which an error may have ended.
func (r *reportFlags) finish(name string, ended error) error {
	r.isClosed = true
	return r.Close(name, ended)
}

// withdrawReport is for a command that was refused before it ran. It puts the cause
// in the place of an earlier report, unless the trouble is with that very file.
func withdrawReport(c *cobra.Command, cause error) error {
	flag := c.Flags().Lookup("junit")
	if flag == nil {
		return nil
	}
	if conflict, ok := errors.AsType[*guard.Conflict](cause); ok && conflict.Involves("--junit") {
		return nil
	}
	report := flag.Value.(*reportFlags)
	if report.isClosed {
		return nil
	}
	return report.Withdraw(c.CommandPath(), cause)
}
