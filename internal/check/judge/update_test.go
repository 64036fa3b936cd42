package judge_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/script"
)

// prepare does what exec --update does, and returns its last step.
func prepare(t *testing.T, path string, header script.Header, r run) func() (string, error) {
	t.Helper()
	j, err := judge.FollowForUpdate(path, nil)
	testkit.Must(t, err)
	if j != nil {
		t.Cleanup(j.Close)
		hold(t, j, r)
	}
	file := recordedFile(t, epson, header, r)
	t.Cleanup(func() { _ = file.Close() })
	return func() (string, error) {
		report, err := j.Update(path, file)
		return strings.Join(report, "\n"), err
	}
}

func update(t *testing.T, path string, header script.Header, r run) string {
	t.Helper()
	report, err := prepare(t, path, header, r)()
	testkit.Must(t, err)
	testkit.Equal(t, "the verdict after the update", verdict(t, path, r), "")
	testkit.Equal(t, "the test after the update", suite.Run(path, &suite.Options{}).Detail(), "")
	return report
}

// screens returns a run that shows each word for a moment.
func screens(t *testing.T, words string) run {
	return spelled(t, `CLR "`+strings.ReplaceAll(words, " ", `" ~80 CLR "`)+`"`)
}

func TestAnUpdateCountsWhatItChanged(t *testing.T) {
	var many string
	for i := range 100 {
		many += fmt.Sprint(" x", i)
	}
	for _, c := range [][3]string{
		{"a b c", "a B c", "1 frame changed, 0 added, 0 removed"},
		{"a b c", "a b x y c z", "0 frames changed, 3 added, 0 removed"},
		{"a b c d e", "b e", "0 frames changed, 0 added, 3 removed"},
		{"a b c", "x", "1 frame changed, 0 added, 2 removed"},
		{"a" + many + " b c", "a b C", "1 frame changed, 0 added, 100 removed"},
	} {
		path := save(t, recording(t, epson, script.Header{}, screens(t, c[0])))
		testkit.Equal(t, "the report", update(t, path, script.Header{}, screens(t, c[1])), "updated "+path+": "+c[2])
	}
}

func TestAnUpdateKeepsOrNamesEachCheck(t *testing.T) {
	text := recording(t, epson, script.Header{}, screens(t, "Tea Jam Pie"))
	for word, check := range map[string]string{"Tea": "expect /Tea/\nexpect diagnostic none", "Jam": "expect cursor 4 1"} {
		text = strings.Replace(text, word+"\"\n", word+"\"\n"+check+"\n", 1)
	}
	path := save(t, text)
	report := update(t, path, script.Header{}, screens(t, "Tea Jams Pie"))
	says(t, report, "dropped this check, since the run around it has changed: expect cursor 4 1")
	testkit.Equal(t, "the lines of the report", strings.Count(report, "\n"), 1)
	says(t, read(t, path), "send CLR \"Tea\"\nexpect /Tea/\nexpect frame", "\nexpect diagnostic none\n")
	says(t, verdict(t, path, spelled(t, `CLR "Tea" CLR "Jams" CLR "Pie" US $ 63 63`)), "no diagnostic was expected")
}

func TestAnUpdateKeepsTheEncodingAndTellsOfComments(t *testing.T) {
	wide := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	saved := func(text string) string {
		text, err := wide.String(strings.ReplaceAll(text, "\n", "\r\n"))
		testkit.Must(t, err)
		return text
	}
	text := recording(t, epson, script.Header{}, screens(t, "Tea Jam"))
	text = strings.Replace(text, `send CLR "Tea"`, "# Stays.\n"+`send CLR "Tea"`, 1)
	path := save(t, saved(strings.Replace(text, "wait", "# Goes.\nwait", 1)))
	says(t, update(t, path, script.Header{}, screens(t, "Tea Pie")), "dropped 1 comment line")
	testkit.Equal(t, "the file", read(t, path), saved(strings.ReplaceAll(text, "Jam", "Pie")))
}

func TestAnUpdateSaysWhatItReplacedAndFolded(t *testing.T) {
	path := save(t, "send \"Tea\"\nexpect\n|Tea|\n||\nexpect brightness 4\n")
	report := update(t, path, script.Header{Loops: true}, screens(t, "Tea Total Tea Total Bye"))
	says(t, report, `a round of 2 frames, from "Tea" on`, ":5: dropped this check", "replace its 1 expectation\n")
}

func TestAnUpdateKeepsTheTimingTrue(t *testing.T) {
	timed := script.Header{Timing: true}
	path := save(t, recording(t, epson, timed, spelled(t, `CLR "Tea" ~50 CLR "Jam" ~50 CLR "Pie"`)))
	says(t, update(t, path, timed, spelled(t, `CLR "Tee" ~700 CLR "Jam" ~50 CLR "Pie"`)), "1 frame changed")
}

func TestAnUpdateTakesOnlyAScriptThatItUnderstood(t *testing.T) {
	good := atOnce(t, sale)
	for name, c := range map[string][2]string{
		"till.sh":    {"#!/bin/sh\nprintf Tea >$1\n", "till.sh:2:1"},
		"notes.txt":  {"Buy milk\n", "notes.txt:1:1"},
		"notes.md":   {"# Notes\n", "is no recording"},
		"slip.vfd":   {strings.Replace(good, "emulation", "emulaton", 1), `slip.vfd:4:1: "emulaton" is not a statement`},
		"merged.vfd": {strings.Replace(good, "model", "<<<<<<< HEAD\nmodel", 1), "merged.vfd:3:1"},
		"late.vfd":   {good + "=======\n", "stays as it is"},
	} {
		path := filepath.Join(t.TempDir(), name)
		testkit.Must(t, os.WriteFile(path, []byte(c[0]), 0o600))
		_, err := judge.FollowForUpdate(path, nil)
		says(t, fmt.Sprint(err), c[1])
	}
}

func TestAnUpdateSparesWhatWasSavedMeanwhile(t *testing.T) {
	for _, path := range []string{save(t, atOnce(t, sale)), filepath.Join(t.TempDir(), "new.vfd")} {
		finish := prepare(t, path, script.Header{}, sending("Jam"))
		testkit.Must(t, os.WriteFile(path, []byte("# Mine.\n"), 0o600))
		_, err := finish()
		says(t, fmt.Sprint(err), "it changed while this ran")
		testkit.Equal(t, "the file", read(t, path), "# Mine.\n")
	}
}

func TestOfUpdatesAtOnceOneWins(t *testing.T) {
	path := save(t, atOnce(t, sale))
	errs := make([]error, 8)
	finishes := make([]func() (string, error), len(errs))
	for i := range finishes {
		finishes[i] = prepare(t, path, script.Header{}, sending(fmt.Sprint("Run ", i)))
	}
	var all sync.WaitGroup
	for i, finish := range finishes {
		all.Go(func() { _, errs[i] = finish() })
	}
	all.Wait()

	winners := 0
	for i, err := range errs {
		if err == nil {
			winners++
			testkit.Equal(t, "the file", read(t, path), atOnce(t, fmt.Sprint("Run ", i)))
		} else {
			says(t, err.Error(), "it changed while this ran")
		}
	}
	testkit.Equal(t, "the number of winners", winners, 1)
	left, err := os.ReadDir(filepath.Dir(path))
	testkit.Must(t, err)
	testkit.Equal(t, "the number of files", len(left), 1)
}
